package org.clocktwin.internal.physics.masterequation;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.math3.complex.Complex;
import org.clocktwin.internal.physics.dynamics.DarkTimeSolver;
import org.clocktwin.internal.physics.dynamics.FringeHarmonics;
import org.clocktwin.internal.physics.dynamics.IdealPulses;
import org.clocktwin.internal.physics.dynamics.SpinTimeSeries;
import org.clocktwin.internal.physics.dynamics.TimeResolution;
import org.clocktwin.internal.physics.lattice.Occupancy;
import org.clocktwin.internal.physics.lattice.SiteSizeGrid;
import org.clocktwin.internal.physics.problem.BeyondModelException;
import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;
import org.clocktwin.internal.physics.problem.Interactions;
import org.clocktwin.internal.physics.problem.Losses;
import org.clocktwin.internal.physics.problem.Problem;
import org.clocktwin.internal.physics.problem.PulseSequence;
import org.clocktwin.internal.physics.problem.StatePopulations;

/**
 * One-axis twisting in closed form, after an ideal pulse of area θ (Rey et al., section III A, Eqs. 18 to 23):
 *
 * <pre>
 * c = (n/2) sin θ · exp(iC(n−1)t − γt) · (cos χt − i cos θ sin χt)^(n−1)
 * </pre>
 */
public final class AnalyticDarkTime implements DarkTimeSolver {
    private final CollectiveHamiltonian hamiltonian;
    private final IdealPulses pulses;

    public AnalyticDarkTime(CollectiveHamiltonian hamiltonian, IdealPulses pulses) {
        this.hamiltonian = hamiltonian;
        this.pulses = pulses;
    }

    public static void requireSolvable(Problem problem) {
        obstacle(problem).ifPresent(reason -> {
            throw new BeyondModelException(reason);
        });
    }

    /** What keeps the closed form from solving a problem, as a sentence. */
    public static Optional<String> obstacle(Problem problem) {
        if (!(problem.sequence() instanceof PulseSequence.Ramsey ramsey)) {
            return Optional.of("The analytic model treats only Ramsey spectroscopy: use exact or twa.");
        }
        Losses losses = problem.losses();
        Interactions.Cubic cubic = problem.interactions().cubic();
        Map<String, Double> mustBeZero = new LinkedHashMap<>();
        mustBeZero.put("sequence.pulse_time_s", ramsey.pulseSeconds());
        mustBeZero.put("interactions.cubic_hz.0", cubic.a0Hz());
        mustBeZero.put("interactions.cubic_hz.1", cubic.a1Hz());
        mustBeZero.put("interactions.cubic_hz.2", cubic.a2Hz());
        mustBeZero.put("interactions.cubic_hz.3", cubic.a3Hz());
        mustBeZero.put("losses.ee_per_s", losses.eePerSecond());
        mustBeZero.put("losses.eg_per_s", losses.egPerSecond());
        mustBeZero.put("losses.e_per_s", losses.ePerSecond());
        mustBeZero.put("losses.g_per_s", losses.gPerSecond());
        mustBeZero.values().removeIf(value -> value == 0);
        if (!mustBeZero.isEmpty()) {
            return Optional.of("The analytic model has no losses, cubic terms or finite pulses: set "
                    + String.join(", ", mustBeZero.keySet()) + " to 0, or use the exact model.");
        }
        return Optional.empty();
    }

    @Override
    public int siteLimit() {
        return new SiteSizeGrid(hamiltonian, pulses.darkSeconds(), SITE_LIMIT).siteLimit();
    }

    @Override
    public SpinTimeSeries timeSeries(Occupancy occupancy, TimeResolution resolution) {
        SpinTimeSeries[] sites = new SpinTimeSeries[occupancy.maxSiteAtoms() + 1];
        Arrays.setAll(sites, atoms -> new SpinTimeSeries(resolution.intervals()));
        for (int sample = 0; sample <= resolution.intervals(); sample++) {
            double seconds = pulses.darkSeconds() * sample / resolution.intervals();
            Complex perNeighbour = perNeighbour(seconds);
            Complex oneAtom = new Complex(pulses.first().sin()
                    / 2
                    * StrictMath.exp(-hamiltonian.losses().dephasingPerSecond() * seconds));
            for (int n = 1; n < sites.length; n++) {
                sites[n].addPopulations(sample, n * pulses.excitation(), n * (1 - pulses.excitation()));
                sites[n].addCoherence(sample, n * oneAtom.getReal(), n * oneAtom.getImaginary());
                oneAtom = oneAtom.multiply(perNeighbour);
            }
        }
        return SpinTimeSeries.sum(occupancy, atoms -> sites[atoms]);
    }

    @Override
    public FringeHarmonics changeInDelay(Occupancy occupancy) {
        return FringeHarmonics.constant(StatePopulations.NONE);
    }

    private Complex perNeighbour(double seconds) {
        double twist = hamiltonian.chi() * seconds;
        double turn = hamiltonian.c() * seconds;
        return new Complex(StrictMath.cos(twist), -pulses.first().cos() * StrictMath.sin(twist))
                .multiply(new Complex(StrictMath.cos(turn), StrictMath.sin(turn)));
    }
}
