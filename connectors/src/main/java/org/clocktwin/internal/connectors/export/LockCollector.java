package org.clocktwin.internal.connectors.export;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.clocktwin.internal.connectors.decode.record.Cells;
import org.clocktwin.internal.connectors.decode.record.Notes;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.grouping.RoundCollector;
import org.clocktwin.internal.cycle.result.Advice;
import org.clocktwin.internal.cycle.result.Provenance;
import org.clocktwin.internal.cycle.result.Result;
import org.clocktwin.internal.cycle.result.Tracking;
import org.clocktwin.internal.cycle.result.Verdict;
import org.clocktwin.internal.estimation.checks.DoubtLog;
import org.clocktwin.internal.pipeline.replay.Extrapolations;
import org.clocktwin.internal.pipeline.replay.SettingGroups;
import org.clocktwin.internal.text.InputException;
import org.jspecify.annotations.Nullable;

/** Picks one lock's results out of a run, and gathers them into rounds. */
public final class LockCollector {
    private static final int MAX_LISTED_LOCKS = 100;

    private final @Nullable String wantedClock;
    private final @Nullable String wantedLock;
    private final Set<Key> seen = new LinkedHashSet<>();
    private final Set<String> clocksWithLostLine = new HashSet<>();
    private final Set<Provenance> provenances = new LinkedHashSet<>();
    private final SettingGroups<RoundCollector<Result>> rounds =
            new SettingGroups<>(() -> new RoundCollector<>(this::addRound));
    private final List<Cadence.Round> complete = new ArrayList<>();
    private final Set<Taken> taken = new HashSet<>();
    private final List<Instant> failures = new ArrayList<>();
    private final Extrapolations extrapolated = new Extrapolations();
    private DoubtLog doubts = new DoubtLog();
    private final List<Advice> alarms = new ArrayList<>();
    private @Nullable Key chosen;
    private long repeats;
    private Instant earliest = Instant.MAX;
    private Instant latest = Instant.MIN;

    private record Key(String clock, String lock) {}

    /** What tells a cycle from the others of its lock, even where their times are coarse. */
    private record Taken(Instant time, int rest) {}

    /** A name may be null where the run leaves no choice. */
    public LockCollector(@Nullable String clock, @Nullable String lock) {
        this.wantedClock = clock;
        this.wantedLock = lock;
    }

    /** Gives the header the reason for a doubt. Other advice is ignored. */
    public void add(Advice advice) {
        if (advice.castsDoubt()) {
            alarms.add(advice);
        }
    }

    public void add(Result result) {
        doubts.add(result);
        Key key = new Key(result.clock(), result.cycle().labels().lock());
        if (seen.size() < MAX_LISTED_LOCKS || isWanted(key)) {
            seen.add(key);
        }
        boolean isOffTheLine = isOffTheLine(result);
        if (chosen == null && isWanted(key)) {
            chosen = key;
        }
        if (!key.equals(chosen) || result.cycle().kind() != Cycle.Kind.CLOCK) {
            return;
        }
        provenances.add(result.provenance());
        Instant time = timeOf(result);
        earliest = time.isBefore(earliest) ? time : earliest;
        latest = time.isAfter(latest) ? time : latest;
        Cycle cycle = result.cycle();
        if (!taken.add(new Taken(time, Objects.hash(cycle.id(), cycle.labels(), cycle.readout(), cycle.probe())))) {
            repeats++;
            return;
        }
        if (result.verdict().correction() == null || isOffTheLine) {
            failures.add(time);
        } else {
            extrapolated.add(result);
            rounds.of(result).add(result.cycle(), result);
        }
    }

    /** In place of those of the results that were added, which are only a part of this log's run. */
    public void takeDoubtsFrom(DoubtLog ofWholeRun) {
        doubts = ofWholeRun;
    }

    /** How many of the lock's cycles came a second time, as from inputs that overlap, and were left out. */
    public long repeats() {
        return repeats;
    }

    /**
     * Ends the run.
     *
     * @param interval to average over; null for a row for each round
     * @throws InputException unless exactly one lock was meant, and it has a complete round
     */
    public LockSeries finish(@Nullable Duration interval, boolean isSimulated) {
        if (chosen == null) {
            throw new InputException(
                    seen.isEmpty()
                            ? "there are no results to export"
                            : "the run has no such lock; it has " + list(seen));
        }
        List<Key> candidates = seen.stream().filter(this::isWanted).toList();
        if (candidates.size() > 1) {
            throw new InputException(
                    "interleaved locks differ by hertz, so an export is of one. Choose among " + list(candidates));
        }
        rounds.all().forEach(group -> group.value().finish());
        if (complete.isEmpty()) {
            throw new InputException("lock " + Cells.quote(chosen.lock())
                    + " has no complete round of sides and states with a correction; replay the run to see why");
        }
        if (provenances.stream().map(Provenance::species).distinct().count() > 1) {
            throw new InputException(
                    "clock " + Cells.quote(chosen.clock()) + " has results for two species; export them apart");
        }
        List<DoubtLog.Period> periods = doubts.periodsOf(chosen.clock()).stream()
                .filter(period -> !period.from().isAfter(latest) && !period.to().isBefore(earliest))
                .toList();
        complete.replaceAll(round -> new Cadence.Round(
                round.time(),
                round.first(),
                round.last(),
                round.mean().alsoDoubted(DoubtLog.during(periods, round.first(), round.last()))));
        Cadence cadence = new Cadence(complete, failures);
        Iterable<ExportRow> points = interval == null ? cadence.withGapsMarked() : new Intervals(cadence, interval);
        return new LockSeries(
                chosen.clock(),
                chosen.lock(),
                List.copyOf(provenances),
                isSimulated,
                DoubtLog.inWords(periods, alarms),
                extrapolated.inWords(chosen.lock()),
                Optional.ofNullable(interval),
                points);
    }

    /** The tracker also acquires a line at the start and after a pause, when no lock has been lost. */
    private boolean isOffTheLine(Result result) {
        Tracking tracking = result.tracked().tracking();
        if (tracking == Tracking.OUTLIER) {
            clocksWithLostLine.add(result.clock());
        } else if (tracking == Tracking.USED) {
            clocksWithLostLine.remove(result.clock());
        }
        return tracking == Tracking.OUTLIER
                || (tracking == Tracking.ACQUIRING && clocksWithLostLine.contains(result.clock()));
    }

    private void addRound(List<Result> round) {
        List<Instant> times = round.stream().map(LockCollector::timeOf).sorted().toList();
        int sides = round.stream()
                .map(result -> result.cycle().probe().side())
                .mapToInt(side -> side == null ? 0 : side.sign())
                .sum();
        if (sides != 0) {
            failures.add(times.get(0));
            return;
        }
        Instant first = times.get(0);
        Duration sum = times.stream().map(time -> Duration.between(first, time)).reduce(Duration.ZERO, Duration::plus);
        ExportRow.Mean mean =
                ExportRow.Mean.of(round.stream().map(LockCollector::meanOf).toList());
        complete.add(
                new Cadence.Round(first.plus(sum.dividedBy(times.size())), first, times.get(times.size() - 1), mean));
    }

    private static ExportRow.Mean meanOf(Result result) {
        Verdict.Correction correction = requireNonNull(result.verdict().correction());
        Verdict.Ensemble ensemble = requireNonNull(result.verdict().ensemble());
        return new ExportRow.Mean(
                correction.hertz(),
                correction.sigmaHz(),
                ensemble.detectedAtoms(),
                requireNonNull(result.cycle().readout().atomNumber()),
                ensemble.depthEr(),
                1,
                result.provenance().calibrated(),
                result.doubt());
    }

    private static Instant timeOf(Result result) {
        Instant time = result.cycle().timing().time();
        if (time == null) {
            throw new InputException(
                    "these cycles have no date, so they cannot be exported; give --start, and --cycle-time if they have no times at all");
        }
        return time;
    }

    private boolean isWanted(Key key) {
        return (wantedClock == null || wantedClock.equals(key.clock()))
                && (wantedLock == null || wantedLock.equals(key.lock()));
    }

    private String list(Collection<Key> keys) {
        boolean namesClocks =
                wantedClock != null || seen.stream().map(Key::clock).distinct().count() > 1;
        return Notes.abridged(keys.stream()
                .map(key -> (namesClocks ? "--clock " + Cells.quote(key.clock()) + " " : "") + "--lock "
                        + Cells.quote(key.lock()))
                .toList());
    }
}
