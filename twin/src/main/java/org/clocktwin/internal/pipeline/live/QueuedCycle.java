package org.clocktwin.internal.pipeline.live;

import static java.util.Objects.requireNonNull;

import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.cycle.Timing;
import org.clocktwin.internal.pipeline.chain.ActiveProfile;
import org.clocktwin.internal.pipeline.chain.AdmittedCycle;
import org.clocktwin.internal.pipeline.chain.ChainItem;
import org.clocktwin.internal.pipeline.port.Journal;
import org.jspecify.annotations.Nullable;

/** A cycle between its arrival and its result. It is assessed while it waits for the journal. Once it is stored without a result, it is called pending. */
final class QueuedCycle implements JournalTask {
    /** As it was sent, with its clock named; null for a cycle from before a restart. */
    private final Received.@Nullable Decoded sent;

    private final long digest;
    private final long arrivalNanos = System.nanoTime();

    private AdmittedCycle<LiveClock> admitted;
    private @Nullable AwaitedReply reply;
    private long number;

    private QueuedCycle(
            AdmittedCycle<LiveClock> admitted, Received.@Nullable Decoded sent, @Nullable AwaitedReply reply) {
        this.sent = sent;
        this.admitted = admitted;
        digest = sent == null ? 0 : CycleDigest.of(sent.cycle());
        this.reply = reply;
    }

    /** The digest is of the cycle as it was sent: a time of arrival is no part of its identity. */
    static QueuedCycle arrived(ChainItem.Admitted<LiveClock> item, AwaitedReply reply) {
        return new QueuedCycle(item.cycle(), item.record().with(reply.origin(), item.sent()), reply);
    }

    /** A cycle that an earlier process stored and did not finish. */
    static QueuedCycle restored(LiveClock clock, Journal.StoredCycle stored, ActiveProfile profile) {
        QueuedCycle cycle = new QueuedCycle(new AdmittedCycle<>(clock, stored.cycle(), profile), null, null);
        cycle.markStored(stored.number());
        cycle.admitted.assessOn(clock.backlog().executorFor(0));
        return cycle;
    }

    AdmittedCycle<LiveClock> admitted() {
        return admitted;
    }

    LiveClock clock() {
        return admitted.clock();
    }

    Cycle cycle() {
        return admitted.cycle();
    }

    long digest() {
        return digest;
    }

    /** Whether its record must be decoded again before it is corrected under the profile in force. */
    boolean isStale() {
        return requireNonNull(sent).isStale().getAsBoolean();
    }

    /** Without an id or a time of its own, a cycle repeats no other, even one that is stamped in the same tick. */
    boolean canRepeat() {
        return cycle().id() != null || requireNonNull(sent).cycle().timing().time() != null;
    }

    /** A time that comes from counting cycles is no part of the content either. */
    boolean hasContentOf(Journal.Earlier earlier) {
        Timing then = earlier.cycle().timing();
        Timing counted = then.isArrival() ? new Timing(null, then.elapsedSeconds(), false) : then;
        return earlier.digest() == digest
                || (requireNonNull(sent).hasCountedTime()
                        && earlier.digest() == CycleDigest.of(cycle().withTiming(counted)));
    }

    long arrivalNanos() {
        return arrivalNanos;
    }

    /** Whether it is in the journal without a result, and its sender has been told so. */
    boolean isStored() {
        return reply == null;
    }

    /** Only until it is stored. */
    AwaitedReply reply() {
        return requireNonNull(reply);
    }

    /** Only once it is stored. */
    long number() {
        return number;
    }

    void markStored(long cycleNumber) {
        number = cycleNumber;
        reply = null;
    }

    /** Starts again if the clock has adopted another profile while this cycle waited to be stored. */
    void reassessIfOutdated(Runnable whenAssessed) {
        ActiveProfile active = clock().activeProfile();
        if (!isStored() && !admitted.profile().equals(active)) {
            admitted = new AdmittedCycle<>(clock(), cycle(), active);
            admitted.assessOn(clock().backlog().executorFor(reply().characters()));
            admitted.whenAssessed(whenAssessed);
        }
    }
}
