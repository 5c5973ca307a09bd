package org.clocktwin.internal.physics;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Spectroscopy with real pulses: the shift is the lock's root, followed up from zero density. */
final class DrivenResponse implements Response {
    private static final int MOST_STRIDES = 400;

    /** A prediction, and the parts of its shift's sampling error. */
    record Detailed(Prediction prediction, Deviations deviations) {}

    private final Problem problem;
    private final Timeline timeline;
    private final Lock lock;
    private final DrivenSites sites;

    DrivenResponse(Problem problem, DrivenSites sites) {
        this.problem = problem;
        this.timeline = Timeline.of(problem.sequence());
        this.lock = new Lock(problem.sequence());
        this.sites = sites;
    }

    @Override
    public double mostLoadedAtoms() {
        return Occupancy.mostLoadedAtoms(problem.trap(), sites.siteLimit());
    }

    @Override
    public Prediction at(Loading loading) {
        return inDetail(loading).prediction();
    }

    Detailed inDetail(Loading loading) {
        Occupancy occupancy = occupancy(loading);
        int strides = strides(occupancy);
        Spectrum spectrum = spectrum(occupancy, occupancy);
        if (timeline.isMonitor()) {
            return new Detailed(monitor(occupancy, spectrum), new Deviations());
        }
        prepare(occupancy, 0, problem.sequence().lockHalfWidthHz());
        double shiftHz = followRoot(loading, occupancy, spectrum, strides);
        prepare(occupancy, shiftHz, lock.reachHz());
        ToDoubleFunction<DoubleFunction<Counts>> pull = lock.pull(spectrum, shiftHz);
        Deviations deviations =
                sites.deviations(occupancy, change -> pull.applyAsDouble(hz -> spectrum.countsAt(hz, change)));
        Locked locked = new Locked(
                shiftHz,
                deviations.standardError(),
                lock.countsAt(spectrum, shiftHz),
                lock.trace(spectrum, shiftHz, problem.detection()));
        if (timeline.isRabi()) {
            Spectrum alone = spectrum(occupancy(new Loading.Site(1)), occupancy);
            Course course = spectrum.courseAt(shiftHz, problem.sequence().lockHalfWidthHz());
            double contrast = lock.stiffness(spectrum, shiftHz) / lock.stiffness(alone, 0);
            return new Detailed(locked.predict(problem, occupancy, course, Math.abs(contrast)), deviations);
        }
        Course course = spectrum.atNode(0).course();
        return new Detailed(locked.predict(problem, occupancy, course, course.finalContrast()), deviations);
    }

    /** The course of a Ramsey sequence's dark time. */
    List<Moment> darkTime(Loading loading) {
        Occupancy occupancy = occupancy(loading);
        sites.prepare(new int[] {0}, occupancy);
        Course course = spectrum(occupancy, occupancy).atNode(0).course();
        return IntStream.rangeClosed(0, course.intervals())
                .mapToObj(i -> new Moment(
                        timeline.darkSeconds() * i / course.intervals(), course.atoms(i), course.contrast(i)))
                .toList();
    }

    /** Without a second pulse there is no fringe. The shift is then the phase that one would have shown. */
    private Prediction monitor(Occupancy occupancy, Spectrum spectrum) {
        sites.prepare(new int[] {0}, occupancy);
        Course course = spectrum.atNode(0).course();
        Counts counts = spectrum.atNode(0).counts().at(0);
        double shiftHz = course.phaseGained() / (Rates.TWO_PI * timeline.darkSeconds());
        return new Locked(shiftHz, 0, counts, lock.trace(hz -> counts, 0, problem.detection()))
                .predict(problem, occupancy, course, course.finalContrast());
    }

    /** The number of steps in density, each too small for the lock to slip to another feature. */
    private int strides(Occupancy occupancy) {
        double radians = Rates.of(problem).precessionBound(occupancy.peakAtoms()) * timeline.seconds();
        if (!(radians < MOST_STRIDES)) {
            throw Resolution.tooFast();
        }
        return (int) radians + 1;
    }

    private double followRoot(Loading loading, Occupancy occupancy, Spectrum spectrum, int strides) {
        double shiftHz = 0;
        for (int stride = 1; stride < strides; stride++) {
            Occupancy thinner = occupancy(thinned(loading, (double) stride / strides));
            prepare(occupancy, shiftHz, problem.sequence().lockHalfWidthHz());
            shiftHz = lock.settle(spectrum(thinner, occupancy), shiftHz).orElseThrow(Lock::lost);
        }
        return lock.settle(spectrum, shiftHz).orElseThrow(Lock::lost);
    }

    private static Loading thinned(Loading loading, double share) {
        return loading instanceof Loading.Site site
                ? new Loading.Site(1 + (int) Math.round(share * (site.atoms() - 1)))
                : new Loading.Lattice(share * ((Loading.Lattice) loading).atoms());
    }

    private Spectrum spectrum(Occupancy occupancy, Occupancy fullest) {
        return new Spectrum(sites.grid(), timeline, node -> Outcome.sum(occupancy, sites.outcomes(node, fullest)));
    }

    private void prepare(Occupancy occupancy, double centreHz, double reachHz) {
        sites.prepare(sites.grid().covering(centreHz - reachHz, centreHz + reachHz), occupancy);
    }

    private Occupancy occupancy(Loading loading) {
        return sites.worthSolving(Occupancy.of(problem.trap(), loading, sites.siteLimit()));
    }
}
