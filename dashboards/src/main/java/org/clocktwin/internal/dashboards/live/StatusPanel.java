package org.clocktwin.internal.dashboards.live;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.clocktwin.internal.cycle.result.Advice;
import org.clocktwin.internal.cycle.result.Status;
import org.clocktwin.internal.estimation.checks.OpenAlarm;
import org.clocktwin.internal.pipeline.port.ClockView;
import org.clocktwin.internal.pipeline.port.History;
import org.clocktwin.internal.profile.FittedRanges;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.trend.Sample;
import org.clocktwin.internal.trend.Trends;
import org.jspecify.annotations.Nullable;

/** Gathers the top of the page and its advice. It asks nothing of the model, so it is always quick. */
final class StatusPanel {
    private static final int RECENT_CYCLES = 2048;
    private static final int RECENT_ADVICE = 500;

    private final History history;
    private final Trends trends;
    private final Calibrations calibrations;
    private final LockColours colours;

    StatusPanel(History history, Trends trends, Calibrations calibrations, LockColours colours) {
        this.history = history;
        this.trends = trends;
        this.calibrations = calibrations;
        this.colours = colours;
    }

    ClockStatus of(ClockView clock, Optional<Profile> suggested, Instant now) {
        Profile profile = clock.profile();
        String hash = profile.hash();
        List<Sample> recent = trends.newest(clock.name(), Trends.Span.ALWAYS, RECENT_CYCLES);
        Sample last = lastCorrected(recent, hash);
        // The state takes up a new profile only with the next cycle.
        List<OpenAlarm> alarms = last != null ? clock.state().openAlarms() : List.of();
        List<Advice.Kind> alarmKinds =
                alarms.stream().map(OpenAlarm::kind).distinct().toList();
        List<String> doubts = alarmKinds.stream().map(Advice.Kind::label).toList();
        Map<String, List<Sample>> byLock = recent.stream()
                .filter(sample -> sample.tags().status() != Status.EMPTY)
                .collect(Collectors.groupingBy(sample -> sample.tags().lock(), TreeMap::new, Collectors.toList()));
        ShiftVerdict verdict = ShiftVerdict.of(
                clock.state().verification(),
                calibrations.of(clock.name(), profile).under(hash),
                last,
                profile.species());
        return new ClockStatus(
                profile.species().label(),
                profile.species().transitionHz(),
                profile.isRabi() ? "Rabi" : "Ramsey",
                profile.model().label(),
                hash,
                profile.isCalibrated(),
                doubts,
                recent.isEmpty() ? null : Heartbeat.of(recent, now),
                verdict.doubtedBy(alarmKinds),
                Tile.allOf(byLock.values(), profile, colours.of(clock.name(), byLock.keySet()), doubts, now),
                adviceOf(clock, alarms, recent),
                suggested
                        .filter(fitted -> !fitted.hash().equals(hash))
                        .map(fitted -> ClockStatus.Offer.of(profile, fitted))
                        .orElse(null));
    }

    /** The last corrected cycle under this profile, or else its last of any status; null if there is none. */
    private static @Nullable Sample lastCorrected(List<Sample> recent, String profile) {
        return recent.stream()
                .filter(sample -> sample.tags().profile().equals(profile))
                .reduce((earlier, later) ->
                        later.tags().status() == Status.OK || earlier.tags().status() != Status.OK ? later : earlier)
                .orElse(null);
    }

    private List<AdviceLine> adviceOf(ClockView clock, List<OpenAlarm> alarms, List<Sample> recent) {
        String hash = clock.profile().hash();
        List<AdviceLine> lines = new ArrayList<>();
        alarms.forEach(alarm -> lines.add(
                AdviceLine.of(alarm.kind().label(), alarm.text(), alarm.since().toEpochMilli() / 1000.0)));
        List<History.Entry<Advice>> advice = history.latestAdvice(clock.name(), RECENT_ADVICE);
        long adoptedNanos =
                trends.adoptionNanos(clock.name()).stream().reduce(Long.MIN_VALUE, (earlier, later) -> later);
        // Advice to fit an uncalibrated profile opens no alarm, and holds until another profile is adopted.
        if (!clock.profile().isCalibrated() && alarms.stream().noneMatch(alarm -> alarm.kind() == Advice.Kind.REFIT)) {
            advice.stream()
                    .filter(entry ->
                            entry.value().kind() == Advice.Kind.REFIT && entry.pointEpochNanos() >= adoptedNanos)
                    .reduce((earlier, later) -> later)
                    .ifPresent(entry -> lines.add(AdviceLine.of(
                            Advice.Kind.REFIT.label(),
                            entry.value().text(),
                            entry.pointEpochNanos() / Window.NANOS_PER_SECOND)));
        }
        clock.latest().stream()
                .filter(result -> result.provenance().profileHash().equals(hash))
                .map(result -> Objects.toString(result.verdict().reason(), ""))
                .filter(reason -> reason.startsWith(FittedRanges.EXTRAPOLATED))
                .distinct()
                .forEach(reason -> lines.add(AdviceLine.of("profile", "Corrections are " + reason + ".", null)));
        clock.profile().warnings().forEach(warning -> lines.add(AdviceLine.of("profile", warning, null)));
        lines.addAll(AdviceLine.ofLocks(advice, recent, hash));
        return lines;
    }
}
