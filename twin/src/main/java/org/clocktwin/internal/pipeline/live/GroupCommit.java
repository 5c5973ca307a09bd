package org.clocktwin.internal.pipeline.live;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.clocktwin.internal.cycle.Field;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.cycle.Refusal;
import org.clocktwin.internal.cycle.result.Provenance;
import org.clocktwin.internal.cycle.result.Result;
import org.clocktwin.internal.cycle.result.Status;
import org.clocktwin.internal.cycle.result.Tracked;
import org.clocktwin.internal.cycle.result.Verdict;
import org.clocktwin.internal.estimation.ClockState;
import org.clocktwin.internal.estimation.Step;
import org.clocktwin.internal.estimation.Twin;
import org.clocktwin.internal.pipeline.ErrorSignals;
import org.clocktwin.internal.pipeline.chain.ActiveProfile;
import org.clocktwin.internal.pipeline.chain.CorrectionChain;
import org.clocktwin.internal.pipeline.chain.RefusedException;
import org.clocktwin.internal.pipeline.port.ClockUpdate;
import org.clocktwin.internal.pipeline.port.Journal;
import org.clocktwin.internal.pipeline.port.Reply;
import org.clocktwin.internal.profile.Profile;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The work of one transaction. Nothing outside it changes, and nobody is answered, until {@link #takeEffect}; so after
 * a failed commit every clock stands where the journal does.
 */
final class GroupCommit {
    private static final Logger LOG = LoggerFactory.getLogger(GroupCommit.class);

    private final Map<LiveClock, List<Step>> steps = new HashMap<>();
    private final Set<LiveClock> introduced = new HashSet<>();
    private final Map<String, String> bookmarks = new HashMap<>();
    private final List<Runnable> effects = new ArrayList<>();
    private final List<Runnable> answers = new ArrayList<>();
    private final List<QueuedCycle> storedWithoutResult = new ArrayList<>();
    private final LiveCounters counters;
    private boolean hasStoredAdviceOrRefusal;

    GroupCommit(LiveCounters counters) {
        this.counters = counters;
    }

    void write(List<CommitBatchPlanner.Planned> batch, Journal.Transaction journal) {
        for (CommitBatchPlanner.Planned planned : batch) {
            JournalTask task = planned.task();
            if (task instanceof QueuedCycle cycle && cycle.isStored()) {
                finishStored(cycle, journal);
            } else if (task instanceof QueuedCycle cycle) {
                conclude(
                        cycle.reply(),
                        cycle.cycle().id(),
                        () -> receive(cycle, planned.withoutResult(), journal),
                        journal);
            } else if (task instanceof JournalTask.Refuse refuse) {
                conclude(refuse.reply(), refuse.refusal().id(), () -> new Reply.Failed(refuse.refusal()), journal);
            } else if (task instanceof JournalTask.Adopt adopt) {
                adopt(adopt, journal);
            } else if (task instanceof JournalTask.StoreAdvice storing) {
                storing.advice().forEach(journal::addAdvice);
                hasStoredAdviceOrRefusal = true;
                answers.add(() -> storing.stored().complete(true));
            }
        }
        steps.forEach((clock, taken) -> {
            if (!taken.isEmpty()) {
                journal.saveState(clock.name(), stateOf(clock).toBytes());
            }
        });
        bookmarks.forEach(journal::saveBookmark);
    }

    /** False for a group of duplicates, whose commit proves nothing about the disk. */
    boolean hasStored() {
        return hasStoredAdviceOrRefusal || !effects.isEmpty();
    }

    /** Advances the clocks, then answers. */
    List<ClockUpdate> takeEffect() {
        List<ClockUpdate> updates = new ArrayList<>();
        steps.forEach((clock, taken) -> {
            clock.advanceTo(stateOf(clock));
            updates.add(new ClockUpdate(clock.name(), taken));
        });
        effects.forEach(Runnable::run);
        answers.forEach(Runnable::run);
        return updates;
    }

    /** The cycles that this commit has made pending. */
    List<QueuedCycle> storedWithoutResult() {
        return storedWithoutResult;
    }

    private Reply receive(QueuedCycle cycle, boolean withoutResult, Journal.Transaction journal) {
        AwaitedReply reply = cycle.reply();
        if (cycle.isStale()) {
            return reply.unavailable(
                    "a profile that reads voltages or depths differently was adopted meanwhile; send this record again",
                    cycle.cycle().id());
        }
        Optional<Journal.Earlier> earlier =
                cycle.canRepeat() ? journal.findEarlier(cycle.cycle(), cycle.digest()) : Optional.empty();
        if (earlier.isPresent()) {
            return answerRepeat(cycle, earlier.get());
        }
        try {
            return withoutResult ? storeWithoutResult(cycle, journal) : storeWithResult(cycle, journal);
        } catch (RefusedException refused) {
            return new Reply.Failed(refused.toRefusal(cycle.cycle().id(), reply.origin()));
        }
    }

    private Reply storeWithResult(QueuedCycle cycle, Journal.Transaction journal) {
        Step step = step(cycle);
        addResult(cycle.clock(), store(cycle, journal), step, journal);
        return new Reply.Done(step.result(), false);
    }

    private Reply storeWithoutResult(QueuedCycle cycle, Journal.Transaction journal) {
        cycle.clock().admitLock(cycle.cycle().labels().lock());
        long number = store(cycle, journal);
        journal.setPending(number, true);
        storedWithoutResult.add(cycle);
        effects.add(() -> {
            cycle.markStored(number);
            cycle.clock().addPending(1);
        });
        return new Reply.Pending(cycle.cycle(), false);
    }

    private static Reply answerRepeat(QueuedCycle cycle, Journal.Earlier earlier) {
        if (!cycle.hasContentOf(earlier)) {
            String id = cycle.cycle().id();
            String why = "id \"" + id + "\" already names a cycle with other content, of "
                    + earlier.cycle().timing().axis();
            return new Reply.Failed(new Refusal(
                    Refusal.Code.ID_CONFLICT, why, id, cycle.reply().origin().line(), Field.ID.label()));
        }
        return earlier.result() == null
                ? new Reply.Pending(earlier.cycle(), true)
                : new Reply.Done(earlier.result(), true);
    }

    private void conclude(AwaitedReply reply, @Nullable String id, Supplier<Reply> take, Journal.Transaction journal) {
        Reply answer = reply.isBehindUnavailable()
                ? reply.unavailable("an earlier record could not be stored; send that again, and then this one", id)
                : take.get();
        Refusal refusal = answer instanceof Reply.Failed failed ? failed.refusal() : null;
        Received.Origin origin = reply.origin();
        if (refusal == null || !refusal.code().retry()) {
            if (refusal != null) {
                journal.addRefusal(refusal, origin, reply.arrival());
                hasStoredAdviceOrRefusal = true;
            }
            if (origin.bookmark() != null) {
                bookmarks.put(origin.source(), origin.bookmark());
            }
        }
        answers.add(() -> reply.send(answer));
    }

    private long store(QueuedCycle cycle, Journal.Transaction journal) {
        LiveClock clock = cycle.clock();
        ActiveProfile active = cycle.admitted().profile();
        Instant arrival = cycle.reply().arrival();
        if (!clock.isRecorded() && introduced.add(clock)) {
            journal.addAdoption(clock.adoptionOf(active.profile(), journal.lastCycleNumber()));
            effects.add(() -> clock.adopt(active));
        }
        effects.add(() -> clock.setLastArrival(arrival));
        return journal.addCycle(cycle.cycle(), cycle.digest(), cycle.reply().origin(), arrival);
    }

    private void finishStored(QueuedCycle cycle, Journal.Transaction journal) {
        Step step;
        try {
            step = step(cycle);
        } catch (RefusedException tooLateToRefuse) {
            step = withoutCorrection(cycle, String.valueOf(tooLateToRefuse.getMessage()));
        }
        addResult(cycle.clock(), cycle.number(), step, journal);
        journal.setPending(cycle.number(), false);
        effects.add(() -> cycle.clock().addPending(-1));
    }

    /** A fault in the twin costs the cycle its correction, but the cycle and its neighbours are still stored. */
    private Step step(QueuedCycle cycle) {
        try {
            return CorrectionChain.step(cycle.admitted(), stateOf(cycle.clock()));
        } catch (RefusedException refusal) {
            throw refusal;
        } catch (RuntimeException fault) {
            cycle.clock().admitLock(cycle.cycle().labels().lock());
            LOG.warn("{}: a cycle is stored without a correction", cycle.clock().name(), fault);
            Throwable cause = ErrorSignals.causeOf(fault);
            effects.add(() -> counters.noteFailure(cycle.clock().name(), cause));
            return withoutCorrection(cycle, "the twin failed on this cycle: " + cause);
        }
    }

    private Step withoutCorrection(QueuedCycle cycle, String reason) {
        Profile profile = cycle.admitted().profile().profile();
        Provenance provenance = new Provenance(
                profile.hash(), profile.species(), profile.model().label(), Twin.ENGINE, profile.isCalibrated());
        Result result = new Result(cycle.cycle(), Verdict.without(Status.INVALID, reason), Tracked.NONE, provenance);
        return new Step(stateOf(cycle.clock()), result, List.of());
    }

    /** After the steps that this commit has taken so far. */
    private ClockState stateOf(LiveClock clock) {
        List<Step> taken = steps.getOrDefault(clock, List.of());
        return taken.isEmpty() ? clock.state() : taken.get(taken.size() - 1).state();
    }

    private List<Step> stepsOf(LiveClock clock) {
        return steps.computeIfAbsent(clock, first -> new ArrayList<>());
    }

    private void addResult(LiveClock clock, long number, Step step, Journal.Transaction journal) {
        journal.addResult(number, step.result());
        step.advice().forEach(journal::addAdvice);
        stepsOf(clock).add(step);
        effects.add(() -> {
            clock.show(step.result());
            counters.count(step.result());
        });
    }

    private void adopt(JournalTask.Adopt adopt, Journal.Transaction journal) {
        LiveClock clock = adopt.clock();
        boolean expected = adopt.expectedHash() == null
                || adopt.expectedHash().equals(clock.activeProfile().profile().hash());
        if (expected) {
            journal.addAdoption(clock.adoptionOf(adopt.next().profile(), journal.lastCycleNumber()));
            steps.putIfAbsent(clock, new ArrayList<>());
            effects.add(() -> clock.adopt(adopt.next()));
        }
        answers.add(() -> adopt.adopted().complete(expected));
    }
}
