package org.clocktwin.internal.physics.spectroscopy;

import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import org.clocktwin.internal.physics.dynamics.DarkTimeSolver;
import org.clocktwin.internal.physics.dynamics.FringeHarmonics;
import org.clocktwin.internal.physics.dynamics.IdealPulses;
import org.clocktwin.internal.physics.dynamics.SpinTimeSeries;
import org.clocktwin.internal.physics.dynamics.TimeResolution;
import org.clocktwin.internal.physics.lattice.Occupancy;
import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;
import org.clocktwin.internal.physics.problem.Loading;
import org.clocktwin.internal.physics.problem.Problem;
import org.clocktwin.internal.physics.problem.StatePopulations;

/**
 * Ramsey spectroscopy with instant pulses (Rey et al., section III A, Eqs. 24 and 27). With sums over the sites:
 *
 * <pre>
 * shift = arg(Σc)/(2πτ)        contrast = 2|Σc|/Σ(e + g)        z′ = z cos θ₂ + Re(c exp(−iδτ)) sin θ₂
 * </pre>
 */
public final class IdealRamseyResponse implements Response {
    /** A coherence that passes through zero turns fast at any resolution; the fringe is gone by then. */
    private static final int MAX_REFINEMENTS = 2;

    /** Below this amplitude no lock would hold, and the phase stands in for a root that cannot be found. */
    private static final double FAINT_FRINGE = 0.01;

    private final Problem problem;
    private final CollectiveHamiltonian hamiltonian;
    private final IdealPulses pulses;
    private final DarkTimeSolver darkTime;

    public IdealRamseyResponse(Problem problem, IdealPulses pulses, DarkTimeSolver darkTime) {
        this.problem = problem;
        this.hamiltonian = CollectiveHamiltonian.of(problem);
        this.pulses = pulses;
        this.darkTime = darkTime;
    }

    @Override
    public double maxLoadedAtoms() {
        return Occupancy.maxLoadedAtoms(problem.trap(), darkTime.siteLimit());
    }

    @Override
    public Prediction at(Loading loading) {
        Occupancy occupancy = Occupancy.of(problem.trap(), loading, darkTime.siteLimit());
        TimeResolution resolution = TimeResolution.of(occupancy, hamiltonian, pulses.darkSeconds());
        SpinTimeSeries timeSeries = darkTime.timeSeries(occupancy, resolution);
        for (int i = 0; i < MAX_REFINEMENTS && !timeSeries.resolvesPhase(); i++) {
            resolution = resolution.finer();
            timeSeries = darkTime.timeSeries(occupancy, resolution);
        }
        RamseyFringe fringe = new RamseyFringe(
                0.5 + (timeSeries.finalExcitation() - 0.5) * pulses.second().cos(),
                Math.copySign(timeSeries.finalContrast() / 2, pulses.first().sin())
                        * pulses.second().sin(),
                pulses.darkSeconds(),
                problem.detection());
        double phaseHz = timeSeries.phaseGained() / (CollectiveHamiltonian.TWO_PI * pulses.darkSeconds());
        if (problem.detection().delaySeconds() == 0) {
            StatePopulations counts =
                    counts(timeSeries, fringe.atomsAt(problem.sequence().lockHalfWidthHz()));
            return new LockSolution(phaseHz, 0, counts, fringe)
                    .predict(problem, occupancy, timeSeries, timeSeries.finalContrast());
        }
        FringeHarmonics change = darkTime.changeInDelay(occupancy);
        return afterDelay(timeSeries, fringe, phaseHz, change)
                .predict(problem, occupancy, timeSeries, timeSeries.finalContrast());
    }

    /** Dense sites lose more while they wait, and have shifted more, so the delay moves the lock as well. */
    private LockSolution afterDelay(
            SpinTimeSeries timeSeries, RamseyFringe fringe, double phaseHz, FringeHarmonics change) {
        TwoPointLock lock = new TwoPointLock(problem.sequence());
        double radiansPerHz = pulses.second().sin() == 0 ? 0 : CollectiveHamiltonian.TWO_PI * pulses.darkSeconds();
        DoubleFunction<StatePopulations> line =
                hz -> counts(timeSeries, fringe.atomsAt(hz - phaseHz)).plus(1, change.at(radiansPerHz * hz));
        OptionalDouble root = lock.findRoot(line, phaseHz);
        if (root.isEmpty() && Math.abs(fringe.amplitude()) > FAINT_FRINGE) {
            throw TwoPointLock.lockLost();
        }
        double shiftHz = root.orElse(phaseHz);
        return new LockSolution(
                shiftHz, 0, lock.countsAt(line, shiftHz), lock.trace(line, shiftHz, problem.detection()));
    }

    private static StatePopulations counts(SpinTimeSeries timeSeries, double excitation) {
        return new StatePopulations(timeSeries.finalAtoms() * excitation, timeSeries.finalAtoms() * (1 - excitation));
    }
}
