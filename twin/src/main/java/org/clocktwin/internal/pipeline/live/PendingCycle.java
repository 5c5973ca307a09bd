package org.clocktwin.internal.pipeline.live;

import static java.util.Objects.requireNonNull;

import java.util.function.BooleanSupplier;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.pipeline.chain.ActiveProfile;
import org.clocktwin.internal.pipeline.chain.AdmittedCycle;
import org.clocktwin.internal.pipeline.chain.ChainItem;
import org.clocktwin.internal.pipeline.port.Journal;
import org.jspecify.annotations.Nullable;

/** A cycle between its arrival and its result. It is assessed while it waits for the journal. */
final class PendingCycle implements JournalTask {
    private final long digest;
    private final long arrivalNanos = System.nanoTime();
    private final BooleanSupplier isStale;
    private AdmittedCycle<LiveClock> admitted;
    private @Nullable PendingReply reply;
    private long number;

    private PendingCycle(
            AdmittedCycle<LiveClock> admitted, long digest, BooleanSupplier isStale, @Nullable PendingReply reply) {
        this.isStale = isStale;
        this.admitted = admitted;
        this.digest = digest;
        this.reply = reply;
    }

    /** The digest is of the cycle as it was sent: a time of arrival is no part of its identity. */
    static PendingCycle arrived(ChainItem.Admitted<LiveClock> item, PendingReply reply) {
        return new PendingCycle(
                item.cycle(), CycleDigest.of(item.sent()), item.record().isStale(), reply);
    }

    /** A cycle that an earlier process stored and did not finish. */
    static PendingCycle restored(LiveClock clock, Journal.StoredCycle stored, ActiveProfile profile) {
        PendingCycle cycle =
                new PendingCycle(new AdmittedCycle<>(clock, stored.cycle(), profile), 0, () -> false, null);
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
        return isStale.getAsBoolean();
    }

    long arrivalNanos() {
        return arrivalNanos;
    }

    /** Whether it is in the journal without a result, and its sender has been told so. */
    boolean isStored() {
        return reply == null;
    }

    /** Only until it is stored. */
    PendingReply reply() {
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
