package org.clocktwin.internal.pipeline.live;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Decides which of the waiting tasks go into the next commit. Those of one clock keep their order, so that results
 * are those of a replay; those of one sender do too, so that its bookmark never passes a record that is not stored.
 */
final class CommitBatchPlanner {
    private static final int MAX_TASKS = 1024;

    /** Whose later tasks must wait for the next commit, to keep their order. */
    private final Set<LiveClock> waitingClocks = new HashSet<>();

    private final Set<Sender> waitingSenders = new HashSet<>();

    /** Clocks with a cycle that is stored, or about to be, and has no result yet. */
    private final Set<LiveClock> unfinished = new HashSet<>();

    private final List<Planned> taken = new ArrayList<>();
    private final List<JournalTask> left = new ArrayList<>();
    private final long nowNanos = System.nanoTime();
    private final long replyTimeoutNanos;
    private long idleNanos = Long.MAX_VALUE;

    /**
     * A task in the next commit.
     *
     * @param withoutResult for a cycle that is to be stored now and finished later
     */
    record Planned(JournalTask task, boolean withoutResult) {}

    /**
     * Goes through the tasks, oldest first.
     *
     * @param replyTimeout how long a sender waits for an assessment before it is told that its cycle is pending
     */
    CommitBatchPlanner(List<JournalTask> waiting, Duration replyTimeout) {
        replyTimeoutNanos = replyTimeout.toNanos();
        for (JournalTask task : waiting) {
            if (taken.size() >= MAX_TASKS || !take(task)) {
                left.add(task);
            }
        }
    }

    List<Planned> taken() {
        return taken;
    }

    List<JournalTask> left() {
        return left;
    }

    /** How long it is until the first waiting cycle must be stored without its result. */
    long idleNanos() {
        return idleNanos;
    }

    private boolean take(JournalTask task) {
        if (task instanceof QueuedCycle cycle) {
            return cycle.isStored() ? takeStored(cycle) : takeNew(cycle);
        }
        if (task instanceof JournalTask.Refuse refuse
                && waitingSenders.contains(refuse.reply().sender())) {
            return false;
        }
        // The cycles behind an adoption wait for the next commit, to be assessed under whichever profile then holds.
        if (task instanceof JournalTask.Adopt adopt && !waitingClocks.add(adopt.clock())) {
            return false;
        }
        return taken.add(new Planned(task, false));
    }

    private boolean takeStored(QueuedCycle cycle) {
        if (canFinish(cycle)) {
            return taken.add(new Planned(cycle, false));
        }
        unfinished.add(cycle.clock());
        return false;
    }

    private boolean takeNew(QueuedCycle cycle) {
        Sender sender = cycle.reply().sender();
        if (!waitingSenders.contains(sender) && !waitingClocks.contains(cycle.clock())) {
            if (canFinish(cycle)) {
                return taken.add(new Planned(cycle, false));
            }
            long remainingNanos = replyTimeoutNanos - (nowNanos - cycle.arrivalNanos());
            if (remainingNanos <= 0) {
                unfinished.add(cycle.clock());
                return taken.add(new Planned(cycle, true));
            }
            idleNanos = Math.min(idleNanos, remainingNanos);
        }
        waitingSenders.add(sender);
        waitingClocks.add(cycle.clock());
        return false;
    }

    private boolean canFinish(QueuedCycle cycle) {
        return cycle.admitted().isAssessed() && !unfinished.contains(cycle.clock());
    }
}
