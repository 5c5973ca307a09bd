package org.clocktwin.internal.physics;

import java.util.Optional;
import java.util.function.Function;

/** The solvers that treat each site as one large spin. Each picks the cheapest method that is right for a sequence. */
final class CollectiveSolvers {
    private CollectiveSolvers() {}

    static Solver exact(Progress progress) {
        return problem -> withIdealPulses(problem, pulses -> new ExactDarkTime(Rates.of(problem), pulses))
                .orElseGet(() -> new DrivenResponse(problem, new ExactDriven(problem, progress)));
    }

    static Solver semiclassical(Ordering ordering) {
        return problem -> withIdealPulses(
                        problem, pulses -> new SemiclassicalDarkTime(Rates.of(problem), pulses, ordering))
                .orElseGet(() -> new DrivenResponse(problem, new SemiclassicalDriven(problem, ordering)));
    }

    static Solver analytic() {
        return problem -> {
            AnalyticDarkTime.requireSolvable(problem);
            return withIdealPulses(problem, pulses -> new AnalyticDarkTime(Rates.of(problem), pulses))
                    .orElseThrow();
        };
    }

    /**
     * A loss of 0 still has a sigma, and a sensitivity to it needs a problem beyond the closed form. The master equation,
     * which the closed form solves, takes those.
     */
    static Solver analyticAround(Problem anchor, Progress progress) {
        AnalyticDarkTime.requireSolvable(anchor);
        return problem ->
                (AnalyticDarkTime.obstacle(problem).isEmpty() ? analytic() : exact(progress)).respond(problem);
    }

    private static Optional<Response> withIdealPulses(Problem problem, Function<IdealPulses, DarkTime> darkTime) {
        if (problem.sequence() instanceof PulseSequence.Ramsey ramsey && ramsey.pulseSeconds() == 0) {
            IdealPulses pulses = IdealPulses.of(ramsey, problem.detection());
            return Optional.of(new IdealRamseyResponse(problem, pulses, darkTime.apply(pulses)));
        }
        return Optional.empty();
    }
}
