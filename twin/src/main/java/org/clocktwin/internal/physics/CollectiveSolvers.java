package org.clocktwin.internal.physics;

import java.util.Optional;
import java.util.function.Function;
import org.clocktwin.internal.compute.Progress;
import org.clocktwin.internal.physics.dynamics.DarkTimeSolver;
import org.clocktwin.internal.physics.dynamics.IdealPulses;
import org.clocktwin.internal.physics.masterequation.AnalyticDarkTime;
import org.clocktwin.internal.physics.masterequation.ExactDriven;
import org.clocktwin.internal.physics.masterequation.SeriesDarkTime;
import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;
import org.clocktwin.internal.physics.problem.Problem;
import org.clocktwin.internal.physics.problem.PulseSequence;
import org.clocktwin.internal.physics.semiclassical.OperatorOrdering;
import org.clocktwin.internal.physics.semiclassical.SemiclassicalDarkTime;
import org.clocktwin.internal.physics.semiclassical.SemiclassicalDriven;
import org.clocktwin.internal.physics.spectroscopy.DrivenResponse;
import org.clocktwin.internal.physics.spectroscopy.IdealRamseyResponse;
import org.clocktwin.internal.physics.spectroscopy.Response;
import org.clocktwin.internal.physics.spectroscopy.Solver;

/** The solvers that treat each site as one large spin. Each picks the cheapest method that is right for a sequence. */
final class CollectiveSolvers {
    private CollectiveSolvers() {}

    static Solver exact(Progress progress) {
        return problem -> withIdealPulses(
                        problem, pulses -> new SeriesDarkTime(CollectiveHamiltonian.of(problem), pulses))
                .orElseGet(() -> new DrivenResponse(problem, new ExactDriven(problem, progress), progress));
    }

    static Solver semiclassical(OperatorOrdering ordering, Progress progress) {
        return problem -> withIdealPulses(
                        problem,
                        pulses -> new SemiclassicalDarkTime(CollectiveHamiltonian.of(problem), pulses, ordering))
                .orElseGet(() ->
                        new DrivenResponse(problem, new SemiclassicalDriven(problem, ordering, progress), progress));
    }

    static Solver analytic() {
        return problem -> {
            AnalyticDarkTime.requireSolvable(problem);
            return withIdealPulses(problem, pulses -> new AnalyticDarkTime(CollectiveHamiltonian.of(problem), pulses))
                    .orElseThrow();
        };
    }

    /**
     * The closed form, with the master equation as a fallback. A loss of 0 may have a sigma, and the slope by it needs
     * a nearby problem with losses, which the closed form cannot solve.
     */
    static Solver analyticAround(Problem anchor, Progress progress) {
        AnalyticDarkTime.requireSolvable(anchor);
        return problem ->
                (AnalyticDarkTime.obstacle(problem).isEmpty() ? analytic() : exact(progress)).respond(problem);
    }

    private static Optional<Response> withIdealPulses(Problem problem, Function<IdealPulses, DarkTimeSolver> darkTime) {
        if (problem.sequence() instanceof PulseSequence.Ramsey ramsey && ramsey.pulseSeconds() == 0) {
            IdealPulses pulses = IdealPulses.of(ramsey, problem.detection());
            return Optional.of(new IdealRamseyResponse(problem, pulses, darkTime.apply(pulses)));
        }
        return Optional.empty();
    }
}
