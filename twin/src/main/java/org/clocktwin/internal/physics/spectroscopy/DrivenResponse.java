package org.clocktwin.internal.physics.spectroscopy;

import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.clocktwin.internal.compute.Progress;
import org.clocktwin.internal.physics.dynamics.DarkTimeSample;
import org.clocktwin.internal.physics.dynamics.DrivenSiteSolver;
import org.clocktwin.internal.physics.dynamics.PulseTimeline;
import org.clocktwin.internal.physics.dynamics.SamplingDeviations;
import org.clocktwin.internal.physics.dynamics.SpinTimeSeries;
import org.clocktwin.internal.physics.dynamics.TimeResolution;
import org.clocktwin.internal.physics.lattice.Occupancy;
import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;
import org.clocktwin.internal.physics.problem.Loading;
import org.clocktwin.internal.physics.problem.Problem;
import org.clocktwin.internal.physics.problem.StatePopulations;

/** Spectroscopy with real pulses: the shift is the lock's root, followed up from zero density. */
public final class DrivenResponse implements Response {
    private static final int MAX_DENSITY_STEPS = 400;

    /** An uncertainty takes a dozen solutions and a fit hundreds, so with one of this length a command takes minutes. */
    private static final double LONG_SECONDS = 10;

    /** A prediction, and the parts of its shift's sampling error. */
    public record Detailed(Prediction prediction, SamplingDeviations deviations) {}

    private final Problem problem;
    private final PulseTimeline timeline;
    private final TwoPointLock lock;
    private final DrivenSiteSolver sites;
    private final Progress progress;

    public DrivenResponse(Problem problem, DrivenSiteSolver sites, Progress progress) {
        this.problem = problem;
        this.timeline = PulseTimeline.of(problem.sequence());
        this.lock = new TwoPointLock(problem.sequence());
        this.sites = sites;
        this.progress = progress;
    }

    @Override
    public double maxLoadedAtoms() {
        return Occupancy.maxLoadedAtoms(problem.trap(), sites.siteLimit());
    }

    @Override
    public double maxQuickAtoms() {
        double peakAtoms = Math.min(sites.maxQuickPeakAtoms(), Occupancy.maxPeakAtoms(sites.siteLimit()));
        return Occupancy.loadedAtoms(problem.trap(), peakAtoms);
    }

    @Override
    public double estimatedSeconds(Loading loading) {
        return sites.grid().covering(-lock.halfRangeHz(), lock.halfRangeHz()).length
                * sites.estimatedSeconds(occupancy(loading));
    }

    @Override
    public Prediction at(Loading loading) {
        return inDetail(loading).prediction();
    }

    public Detailed inDetail(Loading loading) {
        Occupancy occupancy = occupancy(loading);
        int densitySteps = densitySteps(occupancy);
        warnIfLong(loading);
        Spectrum spectrum = spectrum(occupancy, occupancy);
        if (timeline.isMonitor()) {
            return new Detailed(monitor(occupancy, spectrum), new SamplingDeviations());
        }
        prepare(occupancy, 0, problem.sequence().lockHalfWidthHz());
        double shiftHz = followRoot(loading, occupancy, spectrum, densitySteps);
        ToDoubleFunction<DoubleFunction<StatePopulations>> shiftResponse = lock.shiftResponse(spectrum, shiftHz);
        SamplingDeviations deviations =
                sites.deviations(occupancy, change -> shiftResponse.applyAsDouble(hz -> spectrum.countsAt(hz, change)));
        LockSolution locked = new LockSolution(
                shiftHz, deviations.standardError(), lock.countsAt(spectrum, shiftHz), new LazyLineShape(lock, () -> {
                    prepare(occupancy, shiftHz, lock.halfRangeHz());
                    return lock.trace(spectrum, shiftHz, problem.detection());
                }));
        if (timeline.isRabi()) {
            Spectrum alone = spectrum(occupancy(new Loading.Site(1)), occupancy);
            SpinTimeSeries timeSeries =
                    spectrum.timeSeriesAt(shiftHz, problem.sequence().lockHalfWidthHz());
            double contrast = lock.errorSlope(spectrum, shiftHz) / lock.errorSlope(alone, 0);
            return new Detailed(locked.predict(problem, occupancy, timeSeries, Math.abs(contrast)), deviations);
        }
        SpinTimeSeries timeSeries = spectrum.atNode(0).timeSeries();
        return new Detailed(locked.predict(problem, occupancy, timeSeries, timeSeries.finalContrast()), deviations);
    }

    /** The time series over a Ramsey sequence's dark time. */
    public List<DarkTimeSample> darkTime(Loading loading) {
        Occupancy occupancy = occupancy(loading);
        sites.prepare(new int[] {0}, occupancy);
        SpinTimeSeries timeSeries = spectrum(occupancy, occupancy).atNode(0).timeSeries();
        return IntStream.rangeClosed(0, timeSeries.intervals())
                .mapToObj(i -> new DarkTimeSample(
                        timeline.darkSeconds() * i / timeSeries.intervals(),
                        timeSeries.atoms(i),
                        timeSeries.contrast(i)))
                .toList();
    }

    private void warnIfLong(Loading loading) {
        double seconds = estimatedSeconds(loading);
        if (seconds > LONG_SECONDS) {
            progress.warnOfLongWork(String.format(
                    Locale.ROOT,
                    "this may take minutes or more: one solution at this density needs about %.0f s of processor time,"
                            + " and an uncertainty, a scan or a fit needs many. %s",
                    seconds,
                    sites.fasterAlternative()));
        }
    }

    /** Without a second pulse there is no fringe. The shift is then the phase that one would have shown. */
    private Prediction monitor(Occupancy occupancy, Spectrum spectrum) {
        sites.prepare(new int[] {0}, occupancy);
        SpinTimeSeries timeSeries = spectrum.atNode(0).timeSeries();
        StatePopulations counts = spectrum.atNode(0).counts().at(0);
        double shiftHz = timeSeries.phaseGained() / (CollectiveHamiltonian.TWO_PI * timeline.darkSeconds());
        return new LockSolution(shiftHz, 0, counts, lock.trace(hz -> counts, 0, problem.detection()))
                .predict(problem, occupancy, timeSeries, timeSeries.finalContrast());
    }

    /** The number of steps in density, each too small for the lock to slip to another feature. */
    private int densitySteps(Occupancy occupancy) {
        double radians = CollectiveHamiltonian.of(problem).precessionBound(occupancy.peakAtoms()) * timeline.seconds();
        if (!(radians < MAX_DENSITY_STEPS)) {
            throw TimeResolution.tooFast();
        }
        return (int) radians + 1;
    }

    private double followRoot(Loading loading, Occupancy occupancy, Spectrum spectrum, int densitySteps) {
        double shiftHz = 0;
        for (int step = 1; step < densitySteps; step++) {
            Occupancy thinner = occupancy(thinned(loading, (double) step / densitySteps));
            prepare(occupancy, shiftHz, problem.sequence().lockHalfWidthHz());
            shiftHz = lock.findRoot(spectrum(thinner, occupancy), shiftHz).orElseThrow(TwoPointLock::lockLost);
        }
        return lock.findRoot(spectrum, shiftHz).orElseThrow(TwoPointLock::lockLost);
    }

    private static Loading thinned(Loading loading, double fraction) {
        return loading instanceof Loading.Site site
                ? new Loading.Site(1 + (int) Math.round(fraction * (site.atoms() - 1)))
                : new Loading.Lattice(fraction * ((Loading.Lattice) loading).atoms());
    }

    private Spectrum spectrum(Occupancy occupancy, Occupancy fullest) {
        return new Spectrum(sites.grid(), timeline, sites.outcomes(occupancy, fullest));
    }

    private void prepare(Occupancy occupancy, double centreHz, double halfRangeHz) {
        sites.prepare(sites.grid().covering(centreHz - halfRangeHz, centreHz + halfRangeHz), occupancy);
    }

    private Occupancy occupancy(Loading loading) {
        return sites.pruned(Occupancy.of(problem.trap(), loading, sites.siteLimit()));
    }
}
