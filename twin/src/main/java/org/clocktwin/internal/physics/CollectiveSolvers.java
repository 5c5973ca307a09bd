package org.clocktwin.internal.physics;

/** The solvers that treat each site as one large spin. Each picks the cheapest method that is right for a sequence. */
final class CollectiveSolvers {
    private CollectiveSolvers() {}

    static Solver exact() {
        return problem -> {
            IdealPulses pulses = idealPulses(problem);
            return new IdealRamseyResponse(problem, pulses, new ExactDarkTime(Rates.of(problem), pulses));
        };
    }

    static Solver semiclassical(Ordering ordering) {
        return problem -> {
            IdealPulses pulses = idealPulses(problem);
            return new IdealRamseyResponse(
                    problem, pulses, new SemiclassicalDarkTime(Rates.of(problem), pulses, ordering));
        };
    }

    static Solver analytic() {
        return problem -> {
            AnalyticDarkTime.requireSolvable(problem);
            IdealPulses pulses = idealPulses(problem);
            return new IdealRamseyResponse(problem, pulses, new AnalyticDarkTime(Rates.of(problem), pulses));
        };
    }

    private static IdealPulses idealPulses(Problem problem) {
        if (problem.detection().equals(Detection.IDEAL)
                && problem.sequence() instanceof PulseSequence.Ramsey ramsey
                && ramsey.pulseSeconds() == 0) {
            return IdealPulses.of(ramsey);
        }
        throw new BeyondModelException("This model treats only ideal Ramsey pulses and ideal detection.");
    }
}
