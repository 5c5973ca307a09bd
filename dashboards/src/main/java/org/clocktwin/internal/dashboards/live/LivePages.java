package org.clocktwin.internal.dashboards.live;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.dashboards.figures.BudgetTable;
import org.clocktwin.internal.dashboards.figures.LockPoint;
import org.clocktwin.internal.dashboards.figures.ResidualFigure;
import org.clocktwin.internal.dashboards.figures.ShiftFigure;
import org.clocktwin.internal.dashboards.figures.TrendFigures;
import org.clocktwin.internal.dashboards.html.Figure;
import org.clocktwin.internal.dashboards.stability.StabilityFigure;
import org.clocktwin.internal.dashboards.survey.Survey;
import org.clocktwin.internal.estimation.Twin;
import org.clocktwin.internal.pipeline.live.LiveTwin;
import org.clocktwin.internal.pipeline.port.ClockView;
import org.clocktwin.internal.pipeline.port.History;
import org.clocktwin.internal.pipeline.port.Pages;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.text.InputException;
import org.clocktwin.internal.trend.Sample;
import org.clocktwin.internal.trend.Trends;

/** The live page and its data. The routes under {@code /api/v1/page/} serve this page alone, and change with it. */
public final class LivePages implements Pages {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int RECENT_RESULTS = 256;
    /** Bounds the memory and the time of one request. A report analyses a run of any length. */
    private static final int MAX_ANALYSED_CYCLES = 100_000;

    private final LiveTwin live;
    private final History history;
    private final Trends trends;
    private final Function<String, Optional<Profile>> suggestions;
    private final double targetFractional;
    private final TimelineCache timelines;
    private final Calibrations calibrations;
    private final LockColours colours = new LockColours();
    private final StatusPanel status;

    public LivePages(
            LiveTwin live,
            History history,
            Trends trends,
            Function<String, Optional<Profile>> suggestions,
            double targetFractional) {
        this.live = live;
        this.history = history;
        this.trends = trends;
        this.suggestions = suggestions;
        this.targetFractional = targetFractional;
        timelines = new TimelineCache(history, trends);
        calibrations = new Calibrations(history, trends);
        status = new StatusPanel(history, trends, calibrations, colours);
    }

    @Override
    public Optional<Page> get(String path, Map<String, String> query) {
        return switch (path) {
            case "/api/v1/page/present" -> json(present(clockOf(query)));
            case "/api/v1/page/trends" -> json(trends(clockOf(query), query));
            case "/api/v1/page/analysis" -> json(analysis(clockOf(query), query));
            case "/api/v1/page/evaluation" -> json(evaluation(clockOf(query).name()));
            case "/api/v1/page/model" -> json(model(clockOf(query).name()));
            case "/api/v1/page/budget" -> json(budget(clockOf(query).name()));
            default -> Assets.get(path);
        };
    }

    private ClockStatus present(ClockView clock) {
        return status.of(clock, suggestions.apply(clock.name()), Instant.now());
    }

    private ObjectNode trends(ClockView clock, Map<String, String> query) {
        Window window = windowOf(clock.name(), query);
        List<Double> adoptions = trends.adoptionNanos(clock.name()).stream()
                .filter(nanos -> nanos >= window.span().fromNanos())
                .map(nanos -> Math.min(nanos, window.span().toNanos()) / Window.NANOS_PER_SECOND)
                .distinct()
                .toList();
        return answerOf(
                clock.profile(),
                timelines.read(
                        clock.name(),
                        window,
                        query.containsKey("last"),
                        timeline -> new TrendFigures(
                                        timeline,
                                        window.axis(),
                                        window::middleSeconds,
                                        colours.of(clock.name(), timeline.locks()),
                                        clock.profile().detector().unit(),
                                        adoptions)
                                .all()));
    }

    /** Of the profile in force while the plots follow the clock; else of the last one in view. */
    private ObjectNode analysis(ClockView clock, Map<String, String> query) {
        Profile profile = clock.profile();
        List<Sample> inView =
                trends.newest(clock.name(), windowOf(clock.name(), query).span(), MAX_ANALYSED_CYCLES);
        List<Sample> samples = under(
                query.containsKey("last") || inView.isEmpty()
                        ? profile.hash()
                        : inView.get(inView.size() - 1).tags().profile(),
                inView);
        String scope = samples.size() < inView.size()
                ? " Only the cycles since the last change of profile count."
                : samples.size() == MAX_ANALYSED_CYCLES
                        ? " Only the last " + MAX_ANALYSED_CYCLES + " cycles in view count."
                        : "";
        Survey survey = Survey.of(samples::forEach);
        Figure stability = StabilityFigure.of(samples::forEach, survey, profile.species());
        Figure density = ResidualFigure.of(
                samples::forEach,
                survey,
                colours.of(clock.name(), survey.lockNames()),
                profile.detector().unit());
        return answerOf(
                profile,
                Map.of(
                        "stability", new Figure(stability.plot(), stability.caption() + scope),
                        "density", new Figure(density.plot(), density.caption() + scope)));
    }

    private ObjectNode evaluation(String clock) {
        Twin twin = live.twinOf(clock);
        Calibrations.Calibration calibration = calibrations.of(clock, twin.profile());
        Evaluation evaluation = Evaluation.of(twin, calibration, seconds -> cycleAt(clock, seconds), targetFractional);
        return answerOf(twin.profile(), evaluation.figures())
                .put("partial", !calibration.isComplete())
                .putPOJO("readings", evaluation.readings());
    }

    /** A route of its own, so that the budget need not wait while the table is solved along the curve. */
    private ObjectNode model(String clock) {
        Twin twin = live.twinOf(clock);
        List<LockPoint> points = pointsOf(clock, twin);
        List<String> pens =
                colours.of(clock, points.stream().map(LockPoint::lock).toList());
        return answerOf(twin.profile(), Map.of("shift", ShiftFigure.of(twin, points, pens)));
    }

    private ObjectNode budget(String clock) {
        Twin twin = live.twinOf(clock);
        List<BudgetTable.Column> columns =
                pointsOf(clock, twin).stream().map(LockPoint::budget).toList();
        String caption =
                "Of each lock's last round. The rows add in quadrature, and only a longer calibration shrinks its statistics.";
        return answerOf(twin.profile(), Map.of())
                .set(
                        "budget",
                        BudgetTable.of(caption, columns, twin.profile().species())
                                .toJson());
    }

    private List<LockPoint> pointsOf(String clock, Twin twin) {
        return LockPoint.latest(
                twin,
                history.latestResults(clock, RECENT_RESULTS).stream()
                        .map(History.Entry::value)
                        .toList());
    }

    /** A time in a double is good to a microsecond. */
    private Optional<Cycle> cycleAt(String clock, double seconds) {
        Instant time = Instant.EPOCH.plusNanos((long) (seconds * Window.NANOS_PER_SECOND));
        return history.resultsBetween(clock, time.minusNanos(1000), time.plusNanos(1000), 0, 1).stream()
                .map(entry -> entry.value().cycle())
                .findFirst();
    }

    private ClockView clockOf(Map<String, String> query) {
        String clock = query.get("clock");
        if (clock == null) {
            throw new InputException("?clock= is needed: one of " + String.join(", ", live.clocks()));
        }
        return live.viewOf(clock);
    }

    private Window windowOf(String clock, Map<String, String> query) {
        double newest = trends.newest(clock, Trends.Span.ALWAYS, 1).stream()
                .mapToDouble(Sample::seconds)
                .findAny()
                .orElse((double) Instant.now().getEpochSecond());
        OptionalLong first = trends.firstNanos(clock);
        return Window.of(query, first.isPresent() ? first.getAsLong() / Window.NANOS_PER_SECOND : newest, newest);
    }

    /** The unbroken run of samples under this profile with which the list ends. */
    private static List<Sample> under(String profile, List<Sample> samples) {
        int first = samples.size();
        while (first > 0 && samples.get(first - 1).tags().profile().equals(profile)) {
            first--;
        }
        return samples.subList(first, samples.size());
    }

    /** It names its profile, so that the page never shows it beside another. */
    private static ObjectNode answerOf(Profile profile, Map<String, Figure> figures) {
        ObjectNode answer = JSON.createObjectNode().put("profile", profile.hash());
        ObjectNode byName = answer.putObject("figures");
        figures.forEach((name, figure) -> byName.set(name, figure.toJson()));
        return answer;
    }

    private static Optional<Page> json(Object answer) {
        try {
            return Optional.of(new Page("application/json", ByteBuffer.wrap(JSON.writeValueAsBytes(answer))));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
