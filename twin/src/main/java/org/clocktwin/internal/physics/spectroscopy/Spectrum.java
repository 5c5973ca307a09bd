package org.clocktwin.internal.physics.spectroscopy;

import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import org.clocktwin.internal.physics.dynamics.DetuningGrid;
import org.clocktwin.internal.physics.dynamics.DetuningOutcome;
import org.clocktwin.internal.physics.dynamics.FringeHarmonics;
import org.clocktwin.internal.physics.dynamics.PulseTimeline;
import org.clocktwin.internal.physics.dynamics.SpinTimeSeries;
import org.clocktwin.internal.physics.numerics.WeightedSum;
import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;
import org.clocktwin.internal.physics.problem.StatePopulations;

/** The outcome of one loading against the laser's detuning, interpolated from a grid. For one thread. */
final class Spectrum implements DoubleFunction<StatePopulations> {
    private final DetuningGrid grid;
    private final double radiansPerHz;
    private final IntFunction<DetuningOutcome> solve;
    private final Map<Integer, DetuningOutcome> nodes = new HashMap<>();

    Spectrum(DetuningGrid grid, PulseTimeline timeline, IntFunction<DetuningOutcome> solve) {
        this.grid = grid;
        this.radiansPerHz = CollectiveHamiltonian.TWO_PI * timeline.darkSeconds();
        this.solve = solve;
    }

    DetuningOutcome atNode(int node) {
        return nodes.computeIfAbsent(node, solve::apply);
    }

    @Override
    public StatePopulations apply(double hz) {
        return countsAt(hz, node -> atNode(node).counts());
    }

    /** Any other counts on the same grid, interpolated alike. */
    StatePopulations countsAt(double hz, IntFunction<FringeHarmonics> byNode) {
        FringeHarmonics counts = new FringeHarmonics(atNode(0).counts().highestOrder());
        grid.around(hz).addUp((weight, node) -> counts.add(weight, byNode.apply(node)));
        return counts.at(radiansPerHz * hz);
    }

    /** The mean time series of the two probes. */
    SpinTimeSeries timeSeriesAt(double centreHz, double halfWidthHz) {
        SpinTimeSeries timeSeries = new SpinTimeSeries(PulseTimeline.INTERVALS);
        WeightedSum<Integer> half =
                (weight, node) -> timeSeries.add(weight / 2, atNode(node).timeSeries());
        grid.around(centreHz - halfWidthHz).addUp(half);
        grid.around(centreHz + halfWidthHz).addUp(half);
        return timeSeries;
    }
}
