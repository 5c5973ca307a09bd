package org.clocktwin.internal.pipeline.live;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.clocktwin.internal.pipeline.DaemonThreads;
import org.clocktwin.internal.pipeline.port.ClockUpdate;
import org.clocktwin.internal.pipeline.port.Journal;
import org.clocktwin.internal.pipeline.port.JournalException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The one thread that steps the clocks. Whatever gathers during one commit goes into the next. */
final class JournalWriter implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(JournalWriter.class);
    private static final Duration PAUSE_AFTER_FAILURE = Duration.ofMillis(200);

    private final Journal journal;
    private final Duration replyTimeout;
    private final LiveCounters counters;
    private final Consumer<List<ClockUpdate>> afterCommit;
    private final Thread thread = DaemonThreads.named("clocktwin-journal").newThread(this::run);
    private final CompletableFuture<JournalException> death = new CompletableFuture<>();
    private final List<JournalTask> inbox = new ArrayList<>();

    private List<JournalTask> waiting = new ArrayList<>();
    private boolean closed;
    private volatile @Nullable String fault;

    JournalWriter(
            Journal journal, Duration replyTimeout, LiveCounters counters, Consumer<List<ClockUpdate>> afterCommit) {
        this.journal = journal;
        this.replyTimeout = replyTimeout;
        this.counters = counters;
        this.afterCommit = afterCommit;
    }

    void start() {
        thread.start();
    }

    /** The task is always answered, if only by saying that the service is stopping. */
    void add(JournalTask task) {
        if (!enqueue(task)) {
            answerUnavailable(task, new JournalException("the service is stopping", new IllegalStateException()));
        } else if (task instanceof QueuedCycle cycle) {
            cycle.admitted().whenAssessed(this::wake);
        } else {
            wake();
        }
    }

    /** Why the last commit failed, if it did. */
    Optional<String> fault() {
        return Optional.ofNullable(fault);
    }

    /** Completes if the thread fails outside a commit, which only a restart mends. */
    CompletableFuture<JournalException> death() {
        return death;
    }

    /** Returns once everything that was added is stored or answered as unavailable. Pending cycles wait for the next start. */
    @Override
    public void close() {
        markClosed();
        wake();
        try {
            thread.join();
        } catch (InterruptedException interruption) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized boolean enqueue(JournalTask task) {
        if (closed) {
            return false;
        }
        inbox.add(task);
        return true;
    }

    private void wake() {
        LockSupport.unpark(thread);
    }

    private void run() {
        try {
            commitUntilClosed();
        } catch (RuntimeException | Error failure) {
            JournalException fatal = new JournalException(
                    "the journal's thread has failed, and the service must be restarted: " + failure, failure);
            LOG.error("no more cycles can be stored until the service is restarted", failure);
            fault = fatal.getMessage();
            markClosed();
            collect();
            waiting.forEach(task -> answerUnavailable(task, fatal));
            death.complete(fatal);
        }
    }

    private synchronized void markClosed() {
        closed = true;
    }

    private void commitUntilClosed() {
        while (true) {
            boolean last = collect();
            reassessUnderNewProfiles();
            CommitBatchPlanner plan = new CommitBatchPlanner(waiting, replyTimeout);
            if (!plan.taken().isEmpty()) {
                waiting = plan.left();
                if (!commit(plan.taken())) {
                    if (last && onlyPendingAreLeft()) {
                        return;
                    }
                    LockSupport.parkNanos(PAUSE_AFTER_FAILURE.toNanos());
                }
            } else if (last && onlyPendingAreLeft()) {
                return;
            } else {
                LockSupport.parkNanos(Math.min(plan.idleNanos(), replyTimeout.toNanos()));
            }
        }
    }

    /** Whether these are the last tasks. */
    private synchronized boolean collect() {
        waiting.addAll(inbox);
        inbox.clear();
        return closed;
    }

    private boolean onlyPendingAreLeft() {
        return waiting.stream().allMatch(JournalWriter::isPending);
    }

    private void reassessUnderNewProfiles() {
        for (JournalTask task : waiting) {
            if (task instanceof QueuedCycle cycle) {
                cycle.reassessIfOutdated(this::wake);
            }
        }
    }

    private boolean commit(List<CommitBatchPlanner.Planned> batch) {
        GroupCommit group = new GroupCommit(counters);
        long startNanos = System.nanoTime();
        try {
            journal.commit(transaction -> group.write(batch, transaction));
        } catch (RuntimeException | Error failure) {
            fail(batch, failure);
            return false;
        }
        counters.countCommit(System.nanoTime() - startNanos);
        if (fault != null && group.hasStored()) {
            fault = null;
            LOG.info("the store takes cycles again");
        }
        List<ClockUpdate> updates = group.takeEffect();
        List<QueuedCycle> deferred = group.storedWithoutResult();
        if (!deferred.isEmpty()) {
            // After the older pending cycles, and before every cycle that is not stored yet.
            waiting = Stream.of(
                            waiting.stream().filter(JournalWriter::isPending),
                            deferred.stream(),
                            waiting.stream().filter(task -> !isPending(task)))
                    .<JournalTask>flatMap(part -> part)
                    .collect(Collectors.toCollection(ArrayList::new));
        }
        afterCommit.accept(updates);
        return true;
    }

    private void fail(List<CommitBatchPlanner.Planned> batch, Throwable failure) {
        String cause = failure instanceof JournalException ? failure.getMessage() : failure.toString();
        JournalException told = new JournalException("cannot store: " + cause, failure);
        if (fault == null) {
            LOG.warn("{}; senders are told to send again", told.getMessage());
        }
        fault = told.getMessage();
        List<JournalTask> tasks =
                batch.stream().map(CommitBatchPlanner.Planned::task).toList();
        waiting.addAll(0, tasks.stream().filter(JournalWriter::isPending).toList());
        tasks.forEach(task -> answerUnavailable(task, told));
    }

    private void answerUnavailable(JournalTask task, JournalException why) {
        if (task instanceof QueuedCycle cycle && !cycle.isStored()) {
            answerUnavailable(cycle.reply(), cycle.cycle().id(), why);
        } else if (task instanceof JournalTask.Refuse refuse) {
            answerUnavailable(refuse.reply(), refuse.refusal().id(), why);
        } else if (task instanceof JournalTask.Adopt adopt) {
            adopt.adopted().completeExceptionally(why);
        } else if (task instanceof JournalTask.StoreAdvice storing) {
            storing.stored().completeExceptionally(why);
        }
    }

    private void answerUnavailable(AwaitedReply reply, @Nullable String id, JournalException why) {
        reply.sender().markFailedCommit();
        reply.send(reply.unavailable(String.valueOf(why.getMessage()), id));
    }

    private static boolean isPending(JournalTask task) {
        return task instanceof QueuedCycle cycle && cycle.isStored();
    }
}
