package org.clocktwin.internal.physics.dynamics;

import org.clocktwin.internal.physics.lattice.Occupancy;
import org.clocktwin.internal.physics.problem.BeyondModelException;
import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;

/**
 * How finely a loading is solved. It follows from the problem and the loading alone, and takes few values, so that
 * neighbouring loadings share their work and no result depends on what was asked before.
 *
 * @param intervals the number of time samples, less one: a power of two
 * @param phaseIntervals the same for the coherence, where a solver saves work by fewer: 1 if it has no turns to count
 */
public record TimeResolution(int intervals, int phaseIntervals) {
    private static final int MAX_INTERVALS = 2048;
    private static final double RADIANS_PER_INTERVAL = 1;
    private static final double LOSS_PER_INTERVAL = 0.15;

    public static TimeResolution of(Occupancy occupancy, CollectiveHamiltonian hamiltonian, double seconds) {
        double dense = occupancy.peakAtoms() + 1;
        double needed = seconds
                * Math.max(
                        hamiltonian.precessionBound(dense) / RADIANS_PER_INTERVAL,
                        hamiltonian.lossBound(dense) / LOSS_PER_INTERVAL);
        if (!(needed <= MAX_INTERVALS)) {
            throw tooFast();
        }
        int intervals = SpinTimeSeries.PANEL;
        while (intervals < needed) {
            intervals *= 2;
        }
        return new TimeResolution(
                intervals, seconds * hamiltonian.precessionBound(dense) < Math.PI / 2 ? 1 : intervals);
    }

    public static BeyondModelException tooFast() {
        return new BeyondModelException("The atoms precess or are lost too fast to follow over this sequence:"
                + " check the atom number, the times, and the units of the interactions and losses.");
    }

    public TimeResolution finer() {
        return new TimeResolution(2 * intervals, 2 * intervals);
    }
}
