package org.clocktwin.internal.connectors.export;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.clocktwin.internal.cycle.result.Advice;
import org.clocktwin.internal.cycle.result.Doubt;
import org.clocktwin.internal.cycle.result.Result;
import org.clocktwin.internal.estimation.checks.SetupChecks;
import org.clocktwin.internal.pipeline.port.Adoption;
import org.clocktwin.internal.pipeline.port.History;

/**
 * Puts the alarms in a store's advice on its results. That marks the results before an alarm even where the exported
 * range ends before it, and it is all there is for results of version 0.1, which carry no doubt. That version did not
 * record the end of an alarm, so its alarms hold for as long as their profile did.
 */
public final class StoredAlarms {
    private static final int PAGE = 2000;

    /** Version 0.1 dated a change up to two blocks late, and a check by the end of its window. */
    private static final int CYCLES_OF_DELAY = 2 * SetupChecks.WINDOW_CYCLES;

    private record Alarm(Advice advice, String profileHash, Doubt doubt, boolean outlastsItsAdvice) {
        boolean covers(Result result) {
            Instant time = result.cycle().timing().axis();
            // Later engines repeat the checks within a window and mark their own results, so an old check does not
            // apply to those.
            boolean stillHolds =
                    outlastsItsAdvice && (doubt.refit() || result.provenance().isOfFirstRelease());
            return !time.isBefore(doubt.since())
                    && (stillHolds || !time.isAfter(timeOf(advice)))
                    && result.clock().equals(advice.clock())
                    && result.provenance().profileHash().equals(profileHash);
        }
    }

    private final List<Alarm> alarms = new ArrayList<>();

    public StoredAlarms(History history, List<Adoption> adoptions) {
        List<History.Entry<Advice>> page = history.adviceAfter(0, PAGE);
        while (!page.isEmpty()) {
            page.stream()
                    .map(History.Entry::value)
                    .filter(advice -> advice.castsDoubt() || isAlarmOfFirstVersion(advice))
                    .forEach(advice -> alarmOf(advice, history, adoptions).ifPresent(alarms::add));
            page = history.adviceAfter(page.get(page.size() - 1).position(), PAGE);
        }
    }

    /** Each says from when it casts doubt. */
    public List<Advice> advice() {
        return alarms.stream().map(Alarm::advice).toList();
    }

    public Result mark(Result result) {
        Doubt doubt = result.doubt();
        for (Alarm alarm : alarms) {
            doubt = alarm.covers(result) ? Doubt.both(doubt, alarm.doubt()) : doubt;
        }
        return new Result(result.cycle(), result.verdict(), result.tracked(), result.provenance(), doubt);
    }

    private static boolean isAlarmOfFirstVersion(Advice advice) {
        return advice.kind() == Advice.Kind.CHECK
                || (advice.kind() == Advice.Kind.REFIT
                        && advice.figure(Advice.SINCE_UNIX_SECONDS).isPresent());
    }

    /** Empty if it is no alarm, or if the results of its profile have all been pruned. */
    private static Optional<Alarm> alarmOf(Advice advice, History history, List<Adoption> adoptions) {
        return firstResultFrom(timeOf(advice), advice.clock(), history)
                .map(History.Entry::value)
                .filter(result -> adoptions.stream().noneMatch(adoption -> liesBetween(adoption, advice, result)))
                // A later engine's check that does not say it casts doubt casts none.
                .filter(result -> advice.castsDoubt()
                        || advice.kind() != Advice.Kind.CHECK
                        || result.provenance().isOfFirstRelease())
                .map(result -> {
                    Advice dated = advice.castsDoubt() ? advice : withSince(advice, history, adoptions);
                    double seconds = dated.figure(Advice.DOUBT_SINCE_SECONDS).orElseThrow();
                    return new Alarm(
                            dated,
                            result.provenance().profileHash(),
                            Doubt.of(advice.kind(), Instant.ofEpochSecond((long) seconds)),
                            !advice.castsDoubt()
                                    && advice.figure(Advice.UNCORRECTED_CYCLES).isEmpty());
                });
    }

    private static boolean liesBetween(Adoption adoption, Advice advice, Result result) {
        return adoption.clock().equals(advice.clock())
                && adoption.time().isAfter(timeOf(advice))
                && adoption.time().isBefore(result.cycle().timing().axis());
    }

    /** Counts back through the results, which the clocks of a store share. */
    private static Advice withSince(Advice advice, History history, List<Adoption> adoptions) {
        Instant stated = advice.figure(Advice.SINCE_UNIX_SECONDS).stream()
                .mapToObj(seconds -> Instant.ofEpochSecond((long) seconds))
                .findFirst()
                .orElse(timeOf(advice));
        long clocks = adoptions.stream().map(Adoption::clock).distinct().count();
        long position = firstResultFrom(stated, advice.clock(), history)
                .map(entry -> Math.max(0, entry.position() - 1 - CYCLES_OF_DELAY * clocks))
                .orElse(0L);
        Instant since = history.resultsBetween(advice.clock(), Instant.EPOCH, stated, position, 1).stream()
                .map(entry -> entry.value().cycle().timing().axis())
                .findFirst()
                .orElse(stated);
        Advice.Figure figure = new Advice.Figure(Advice.DOUBT_SINCE_SECONDS, (double) since.getEpochSecond());
        return new Advice(
                advice.time(),
                advice.clock(),
                advice.lock(),
                advice.kind(),
                advice.text(),
                Stream.concat(advice.figures().stream(), Stream.of(figure)).toList());
    }

    private static Optional<History.Entry<Result>> firstResultFrom(Instant time, String clock, History history) {
        return history.resultsBetween(clock, time, time.plus(Duration.ofDays(3650)), 0, 1).stream()
                .findFirst();
    }

    /** A service gives every cycle a time. */
    private static Instant timeOf(Advice advice) {
        return advice.time() == null ? Instant.EPOCH : advice.time();
    }
}
