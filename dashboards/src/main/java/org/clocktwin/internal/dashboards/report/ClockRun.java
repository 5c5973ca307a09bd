package org.clocktwin.internal.dashboards.report;

import java.time.Instant;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Collectors;
import org.clocktwin.internal.cycle.Timing;
import org.clocktwin.internal.cycle.result.Result;
import org.clocktwin.internal.cycle.result.Status;
import org.clocktwin.internal.dashboards.figures.BinnedSeries;
import org.clocktwin.internal.dashboards.figures.LockPoint;
import org.clocktwin.internal.dashboards.figures.ResidualFigure;
import org.clocktwin.internal.dashboards.figures.ShiftFigure;
import org.clocktwin.internal.dashboards.figures.TrendFigures;
import org.clocktwin.internal.dashboards.html.Figure;
import org.clocktwin.internal.dashboards.plot.Axis;
import org.clocktwin.internal.dashboards.stability.StabilityFigure;
import org.clocktwin.internal.dashboards.survey.Reservoir;
import org.clocktwin.internal.dashboards.survey.Samples;
import org.clocktwin.internal.dashboards.survey.Survey;
import org.clocktwin.internal.estimation.Twin;
import org.clocktwin.internal.physics.Model;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.text.Figures;
import org.clocktwin.internal.trend.Bin;
import org.clocktwin.internal.trend.Sample;
import org.jspecify.annotations.Nullable;

/** One clock's results in a report, and their figures. */
final class ClockRun implements AutoCloseable {
    private static final int BINS = 300;
    private static final int MAX_REMEMBERED_LOCKS = 64;

    private final Spool spool = new Spool();
    private final Map<String, Long> cyclesByProfile = new LinkedHashMap<>();
    private final Map<String, Result> lastCorrected = new HashMap<>();
    private final Reservoir<Double> times = new Reservoir<>(1024);
    private final DoubleSummaryStatistics span = new DoubleSummaryStatistics();
    private @Nullable Survey survey;
    private boolean hasTimes = true;
    private boolean hasDates = true;

    void add(Result result) {
        Timing timing = result.cycle().timing();
        hasTimes &= timing.isKnown();
        hasDates &= timing.time() != null && !timing.goesByElapsed();
        Instant time = timing.trackingTime();
        double seconds = time.getEpochSecond() + time.getNano() / 1e9;
        spool.add(Sample.of(result, seconds));
        times.offer(seconds);
        span.accept(seconds);
        cyclesByProfile.merge(result.provenance().profileHash(), 1L, Long::sum);
        String lock = result.cycle().labels().lock();
        if (result.verdict().status() == Status.OK
                && (lastCorrected.size() < MAX_REMEMBERED_LOCKS || lastCorrected.containsKey(lock))) {
            lastCorrected.put(lock, result);
        }
    }

    Samples samples() {
        return spool;
    }

    List<Map.Entry<String, String>> facts() {
        String profiles = cyclesByProfile.entrySet().stream()
                .map(used -> used.getKey() + " (" + used.getValue() + " cycles)")
                .collect(Collectors.joining(", then "));
        String time = hasDates
                ? dateOf(span.getMin()) + " to " + dateOf(span.getMax())
                : hasTimes ? Figures.duration(span.getMax() - span.getMin()) + ", without a date" : "not recorded";
        return List.of(Map.entry("Time", time), Map.entry("Profile", profiles));
    }

    /** Against time, and the residual against atom number. */
    List<Figure> dataFigures(Profile profile) {
        String countUnit = profile.detector().unit();
        Map<String, Figure> trends = trends(survey().lockNames(), countUnit);
        if (profile.model() == Model.LINEAR) {
            // It predicts none.
            trends.remove("contrast");
        }
        List<Figure> figures = new ArrayList<>(trends.values());
        Figure residuals = ResidualFigure.of(spool, survey(), survey().lockNames(), countUnit);
        if (residuals.plot().variesAlongX()) {
            figures.add(2, residuals);
        }
        figures.removeIf(figure -> figure.plot().isEmpty());
        return figures;
    }

    Optional<Figure> stability(Profile profile) {
        return ifShown(StabilityFigure.of(spool, survey(), profile.species()));
    }

    /** The model around each lock's last cycle. */
    Optional<Figure> modelFigure(Twin twin) {
        return ifShown(ShiftFigure.of(twin, LockPoint.latest(twin, lastCorrected.values()), survey().lockNames()));
    }

    @Override
    public void close() {
        spool.close();
    }

    /** To be asked for only after the last result. */
    private Survey survey() {
        if (survey == null) {
            survey = Survey.of(spool);
        }
        return survey;
    }

    private static Optional<Figure> ifShown(Figure figure) {
        return figure.plot().isEmpty() ? Optional.empty() : Optional.of(figure);
    }

    private Map<String, Figure> trends(List<String> colours, String countUnit) {
        // One wild time stamp must not squeeze the run into a single bin.
        double early = Reservoir.quantile(times.values(), 0.01);
        double late = Reservoir.quantile(times.values(), 0.99);
        double slack = span.getCount() < 200 ? Double.POSITIVE_INFINITY : late - early;
        boolean isTimed = hasTimes && late > early;
        DoubleSummaryStatistics shown = new DoubleSummaryStatistics();
        forEachAlong(isTimed, (sample, along) -> {
            if (!isTimed || (along >= early - slack && along <= late + slack)) {
                shown.accept(along);
            }
        });
        double length = Math.max(shown.getMax() - shown.getMin(), 1e-6);
        BinnedSeries timeline = new BinnedSeries();
        forEachAlong(isTimed, (sample, along) -> {
            if (along >= shown.getMin() && along <= shown.getMax()) {
                timeline.add(Bin.of(sample, Math.round((along - shown.getMin()) / length * BINS)));
            }
        });
        double unit = !isTimed ? 1 : length > 3 * 3600 ? 3600 : 60;
        long leftOut = span.getCount() - shown.getCount();
        String label = !isTimed
                ? "cycle"
                : (unit == 3600 ? "hours" : "minutes") + " from " + (hasDates ? dateOf(shown.getMin()) : "the start")
                        + (leftOut == 0 ? "" : "; " + leftOut + " far outside are left out");
        return new TrendFigures(
                        timeline,
                        Axis.linear(label),
                        index -> index * length / BINS / unit,
                        colours,
                        countUnit,
                        List.of())
                .all();
    }

    private void forEachAlong(boolean isTimed, ObjDoubleConsumer<Sample> action) {
        AtomicLong number = new AtomicLong();
        spool.forEach(sample -> action.accept(sample, isTimed ? sample.seconds() : (double) number.getAndIncrement()));
    }

    private static String dateOf(double seconds) {
        return Instant.ofEpochSecond((long) Math.floor(seconds)).toString();
    }
}
