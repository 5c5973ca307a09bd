package org.clocktwin.internal.physics;

import java.util.OptionalDouble;
import java.util.function.DoubleFunction;

/** Ramsey spectroscopy with instant pulses: the shift is the phase of the summed coherence. */
final class IdealRamseyResponse implements Response {
    static final int SITE_LIMIT = 448;

    /** A coherence that passes through zero turns fast at any resolution; the fringe is gone by then. */
    private static final int MOST_REFINEMENTS = 2;

    /** Below this amplitude no lock would hold, and the phase stands in for a root that cannot be found. */
    private static final double FAINT_FRINGE = 0.01;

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
        Course course = darkTime.course(occupancy, resolution);
        for (int i = 0; i < MOST_REFINEMENTS && !course.resolvesPhase(); i++) {
            resolution = resolution.finer();
            course = darkTime.course(occupancy, resolution);
        }
        Fringe fringe = new Fringe(
                0.5 + (course.finalExcitation() - 0.5) * pulses.second().cos(),
                Math.copySign(course.finalContrast() / 2, pulses.first().sin())
                        * pulses.second().sin(),
                pulses.darkSeconds(),
                problem.detection());
        double phaseHz = course.phaseGained() / (Rates.TWO_PI * pulses.darkSeconds());
        if (problem.detection().delaySeconds() == 0) {
            Counts counts = counts(course, fringe.atomsAt(problem.sequence().lockHalfWidthHz()));
            return new Locked(phaseHz, 0, counts, fringe).predict(problem, occupancy, course, course.finalContrast());
        }
        Harmonics change = darkTime.changeInDelay(occupancy);
        return afterDelay(course, fringe, phaseHz, change).predict(problem, occupancy, course, course.finalContrast());
    }

    /** Dense sites lose more while they wait, and have shifted more, so the delay moves the lock as well. */
    private Locked afterDelay(Course course, Fringe fringe, double phaseHz, Harmonics change) {
        Lock lock = new Lock(problem.sequence());
        double radiansPerHz = pulses.second().sin() == 0 ? 0 : Rates.TWO_PI * pulses.darkSeconds();
        DoubleFunction<Counts> line =
                hz -> counts(course, fringe.atomsAt(hz - phaseHz)).plus(1, change.at(radiansPerHz * hz));
        OptionalDouble root = lock.settle(line, phaseHz);
        if (root.isEmpty() && Math.abs(fringe.amplitude()) > FAINT_FRINGE) {
            throw Lock.lost();
        }
        double shiftHz = root.orElse(phaseHz);
        return new Locked(shiftHz, 0, lock.countsAt(line, shiftHz), lock.trace(line, shiftHz, problem.detection()));
    }

    private static Counts counts(Course course, double excitation) {
        return new Counts(course.finalAtoms() * excitation, course.finalAtoms() * (1 - excitation));
    }
}
