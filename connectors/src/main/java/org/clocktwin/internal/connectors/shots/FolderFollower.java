package org.clocktwin.internal.connectors.shots;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clocktwin.internal.connectors.archive.NaturalOrder;
import org.clocktwin.internal.connectors.archive.ShotFiles;
import org.clocktwin.internal.connectors.archive.TimeSorter;
import org.clocktwin.internal.connectors.decode.record.Notes;
import org.clocktwin.internal.connectors.decode.record.Raw;
import org.clocktwin.internal.connectors.shots.ShotCompletionDetector.Observation;
import org.clocktwin.internal.connectors.shots.ShotCompletionDetector.State;
import org.clocktwin.internal.connectors.source.Tap;

/** Follows one folder: which of its shots have been taken, and which are due, in the order in which they ran. */
final class FolderFollower {
    /** The position is stored with every cycle, so it names only so many unfinished shots. */
    private static final int MAX_OVERTAKEN = 100;
    /** A folder's first shot waits this many settling times, since no other shot shows how many files to expect. */
    private static final int SETTLES_OF_A_FIRST_SHOT = 6;
    /** A finished shot waits this many settling times for an earlier one that is still being written. */
    private static final int SETTLES_TO_KEEP_ORDER = 5;

    private final String name;
    private final ShotsOptions options;
    private final ShotCompletionDetector detector;
    private final Notes notes;
    private final Set<String> taken = new HashSet<>();
    private final Set<String> refused = new LinkedHashSet<>();
    private final Map<String, Observation> unfinished = new LinkedHashMap<>();
    private FolderPosition position;
    private boolean hasResumed;
    private int takenAndPresent;

    FolderFollower(
            String name, FolderPosition position, ShotsOptions options, ShotCompletionDetector detector, Notes notes) {
        this.name = name;
        this.position = position;
        this.options = options;
        this.detector = detector;
        this.notes = notes;
    }

    String name() {
        return name;
    }

    String label(ShotFiles shot) {
        return name.isEmpty() ? shot.key() : name + "/" + shot.key();
    }

    /** The shots to take now, out of all that the folder holds. */
    List<Observation> due(List<ShotFiles> shots) {
        updateTaken(shots);
        List<Observation> waiting = TimeSorter.sorted(
                shots.stream()
                        .filter(shot -> !taken.contains(shot.key()))
                        .map(detector::observe)
                        .filter(seen -> seen.state() != State.QUEUED && !passOverIfRestored(seen))
                        .toList(),
                FolderFollower::timeOf);
        int expectedFiles = position.files() > 0
                ? position.files()
                : waiting.stream()
                        .limit(2)
                        .mapToInt(seen -> seen.shot().files().size())
                        .max()
                        .orElse(0);
        int lastFinished = IntStream.range(0, waiting.size())
                .filter(i -> waiting.get(i).state() == State.FINISHED)
                .max()
                .orElse(-1);
        Duration quiet =
                options.settle().multipliedBy(position.files() == 0 && shots.size() == 1 ? SETTLES_OF_A_FIRST_SHOT : 1);
        Duration orderly = options.settle().multipliedBy(SETTLES_TO_KEEP_ORDER);
        List<Observation> due = new ArrayList<>();
        unfinished.clear();
        boolean isAfterBusyShot = false;
        boolean isHeld = false;
        for (int i = 0; i < waiting.size(); i++) {
            Observation seen = waiting.get(i);
            boolean isWhole = seen.state() == State.FINISHED
                    && seen.shot().files().size() >= expectedFiles
                    && detector.isUnchangedFor(seen, quiet);
            isHeld |= isWhole && isAfterBusyShot && !detector.isUnchangedFor(seen, orderly);
            if (!isHeld && (isWhole || isGivenUp(seen, i < lastFinished))) {
                due.add(seen);
                if (isBehind(seen)) {
                    unfinished.put(seen.shot().key(), seen);
                }
            } else {
                unfinished.put(seen.shot().key(), seen);
                // Without a time, only a JSON shot's name says where it belongs.
                isAfterBusyShot |= !detector.isUnchangedFor(seen, orderly)
                        && (seen.time() != null || seen.shot().isJson());
            }
        }
        return due;
    }

    /** Gives the position after a due shot. An incomplete one is refused once, and still taken if it is ever finished. */
    FolderPosition take(Observation seen, Raw record) {
        String key = seen.shot().key();
        if (seen.state() == State.FINISHED) {
            refused.remove(key);
            unfinished.remove(key);
            markTaken(key);
            position = position.after(seen.shot(), record, seen.time());
        } else {
            refused.add(key);
            unfinished.put(key, seen);
            while (refused.size() > MAX_OVERTAKEN) {
                String oldest = refused.iterator().next();
                refused.remove(oldest);
                unfinished.remove(oldest);
                markTaken(oldest);
            }
        }
        Map<String, Boolean> overtaken = new TreeMap<>();
        unfinished.values().stream()
                .filter(other -> refused.contains(other.shot().key()) || isBehind(other))
                .sorted(Comparator.comparing(
                        other -> refused.contains(other.shot().key())))
                .limit(2 * MAX_OVERTAKEN)
                .forEach(other -> overtaken.put(
                        other.shot().key(), refused.contains(other.shot().key())));
        position = position.with(takenAndPresent, overtaken);
        return position;
    }

    /** Describes a shot that was written after this time, and is still incomplete although the patience has run out. */
    Optional<String> whyNoCycleSince(long millis) {
        return unfinished.values().stream()
                .filter(seen -> seen.state() == State.INCOMPLETE && detector.isUnchangedFor(seen, options.patience()))
                .filter(seen -> !refused.contains(seen.shot().key())
                        && seen.shot().changedMillis().anyMatch(time -> time > millis))
                .reduce((first, second) -> second)
                .map(seen -> "shot " + label(seen.shot()) + " gives no cycle yet: " + seen.lack());
    }

    static Optional<Instant> timeOf(Observation seen) {
        return Optional.ofNullable(seen.time()).map(FolderPosition.RunTime::time);
    }

    /** Whether to take a shot as it is, since a later one is finished and it has stopped changing. */
    private boolean isGivenUp(Observation seen, boolean isBeforeFinishedShot) {
        boolean isPassed = seen.time() == null
                ? position.covers(seen.shot()) && !position.precedes(seen.shot())
                : position.latest() != null && !position.ranBefore(seen.time());
        boolean isOpen = seen.state() == State.FINISHED
                || (seen.state() == State.INCOMPLETE
                        && !refused.contains(seen.shot().key()));
        return isOpen
                && (isBeforeFinishedShot || isPassed)
                && detector.isUnchangedFor(seen, options.patience().plus(options.settle()));
    }

    /** Whether the position would count a shot as taken, unless it names it as overtaken. */
    private boolean isBehind(Observation seen) {
        return position.covers(seen.shot()) && !position.ranBefore(seen.time());
    }

    /** Old files that appear behind the position, as from a backup, may have been read before they were removed. */
    private boolean passOverIfRestored(Observation seen) {
        long longBeforeMillis = position.changedMillis() - ShotCompletionDetector.SURELY_SETTLED_MILLIS;
        boolean isRestored = seen.state() == State.FINISHED
                && isBehind(seen)
                && !position.overtaken().containsKey(seen.shot().key())
                && seen.shot().changedMillis().allMatch(time -> time < longBeforeMillis);
        if (isRestored) {
            markTaken(seen.shot().key());
            noteOlderShots();
        }
        return isRestored;
    }

    private void noteOlderShots() {
        notes.say("shots older than those already read have appeared in "
                + options.root().resolve(name) + ", and are not read; replay reads them");
    }

    private void markTaken(String key) {
        takenAndPresent += taken.add(key) ? 1 : 0;
    }

    private void updateTaken(List<ShotFiles> shots) {
        List<ShotFiles> covered = shots.stream().takeWhile(position::covers).toList();
        if (position.isSupersededBy(covered, options.mapping())) {
            position = FolderPosition.NONE;
            taken.clear();
            refused.clear();
        } else if (!hasResumed) {
            resume(covered);
        } else {
            reopenOverwritten(covered);
        }
        hasResumed = true;
        takenAndPresent =
                (int) shots.stream().filter(shot -> taken.contains(shot.key())).count();
        if (taken.size() > 2 * takenAndPresent + Tap.BATCH_RECORDS) {
            taken.retainAll(shots.stream().map(ShotFiles::key).collect(Collectors.toSet()));
        }
    }

    private void resume(List<ShotFiles> covered) {
        ResumedShots resumed = new ResumedShots(position, covered, detector);
        position = resumed.position();
        taken.addAll(resumed.taken());
        position.overtaken().forEach((key, isRefused) -> {
            if (isRefused) {
                refused.add(key);
            }
        });
        if (resumed.uncertain() > 0) {
            noteOlderShots();
        }
    }

    /**
     * A new run may write over the last one's files, from the first on. Only the shots' times tell that from a second
     * analysis of the same shots.
     */
    private void reopenOverwritten(List<ShotFiles> covered) {
        FolderPosition.RunTime latest = position.latest();
        Stream<ShotFiles> afterLatest = covered.stream()
                .dropWhile(shot -> latest == null || NaturalOrder.compare(shot.key(), latest.key()) <= 0);
        Stream.concat(covered.stream().takeWhile(position::precedes), afterLatest.takeWhile(position::precedes))
                .filter(shot -> taken.contains(shot.key()))
                .map(detector::observe)
                .filter(seen -> seen.state() == State.FINISHED)
                .toList()
                .forEach(seen -> {
                    if (position.ranBefore(seen.time())) {
                        taken.remove(seen.shot().key());
                    } else if (seen.time() == null && seen.shot().equals(covered.get(0))) {
                        notes.say(
                                "shot " + label(seen.shot()) + " has been written again, and is not read twice."
                                        + " If a new run counts from the start, give its shots a time, or a folder of their own");
                    }
                });
    }
}
