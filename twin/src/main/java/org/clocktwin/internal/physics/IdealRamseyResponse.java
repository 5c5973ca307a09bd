package org.clocktwin.internal.physics;

import java.util.function.IntFunction;

/** Ramsey spectroscopy with instant pulses: the shift is the phase of the summed coherence. */
final class IdealRamseyResponse implements Response {
    static final int SITE_LIMIT = 448;

    /** A coherence that passes through zero turns fast at any resolution; the fringe is gone by then. */
    private static final int MOST_REFINEMENTS = 2;

    private final Problem problem;
    private final Rates rates;
    private final IdealPulses pulses;
    private final DarkTime darkTime;

    IdealRamseyResponse(Problem problem, IdealPulses pulses, DarkTime darkTime) {
        this.problem = problem;
        this.rates = Rates.of(problem);
        this.pulses = pulses;
        this.darkTime = darkTime;
    }

    @Override
    public double mostLoadedAtoms() {
        return Occupancy.mostLoadedAtoms(problem.trap(), SITE_LIMIT);
    }

    @Override
    public Prediction at(Loading loading) {
        Occupancy occupancy = Occupancy.of(problem.trap(), loading, SITE_LIMIT);
        Resolution resolution = Resolution.of(occupancy, rates, pulses.darkSeconds());
        Course course = sum(occupancy, resolution);
        for (int i = 0; i < MOST_REFINEMENTS && !course.resolvesPhase(); i++) {
            resolution = resolution.finer();
            course = sum(occupancy, resolution);
        }
        Fringe fringe = new Fringe(
                0.5 + (course.finalExcitation() - 0.5) * pulses.cosSecond(),
                Math.copySign(course.finalContrast() / 2, pulses.sinFirst()) * pulses.sinSecond(),
                pulses.darkSeconds());
        return new Prediction(
                occupancy.atoms(),
                occupancy.atoms() * course.finalAtoms(),
                occupancy.atoms() * course.meanAtoms(),
                course.phaseGained() / (Rates.TWO_PI * pulses.darkSeconds()),
                0,
                course.finalContrast(),
                course.meanExcitation(),
                course.finalExcitation(),
                fringe.excitationAt(problem.sequence().lockHalfWidthHz()).orElseThrow(),
                fringe);
    }

    private Course sum(Occupancy occupancy, Resolution resolution) {
        IntFunction<Course> sites = darkTime.sites(resolution);
        Course sum = new Course(resolution.intervals());
        for (int n = 1; n <= occupancy.mostAtoms(); n++) {
            if (occupancy.sitesPerAtom(n) > 0) {
                sum.add(occupancy.sitesPerAtom(n), sites.apply(n));
            }
        }
        return sum;
    }
}
