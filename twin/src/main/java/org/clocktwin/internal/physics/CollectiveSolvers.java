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

    private static Optional<Response> withIdealPulses(Problem problem, Function<IdealPulses, DarkTime> darkTime) {
        if (problem.sequence() instanceof PulseSequence.Ramsey ramsey && ramsey.pulseSeconds() == 0) {
            IdealPulses pulses = IdealPulses.of(ramsey, problem.detection());
            return Optional.of(new IdealRamseyResponse(problem, pulses, darkTime.apply(pulses)));
        }
        return Optional.empty();
    }
}
