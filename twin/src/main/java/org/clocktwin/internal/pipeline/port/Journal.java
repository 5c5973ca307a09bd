package org.clocktwin.internal.pipeline.port;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.cycle.Refusal;
import org.clocktwin.internal.cycle.result.Advice;
import org.clocktwin.internal.cycle.result.Result;
import org.jspecify.annotations.Nullable;

/** The durable record of a live twin: what it received, what it computed, and where it stands. */
public interface Journal extends History {
    /**
     * A cycle in the journal.
     *
     * @param number counts the cycles of all clocks in the order in which they were stored; the first is above 0
     */
    record StoredCycle(long number, Cycle cycle) {}

    /**
     * A stored cycle that a new one repeats, or whose id it takes.
     *
     * @param result null while the cycle is pending
     */
    record Earlier(Cycle cycle, long digest, @Nullable Result result) {}

    /**
     * Makes the changes durable, all or none.
     *
     * @throws JournalException if none was made
     */
    void commit(Consumer<Transaction> changes);

    /** Every adoption of every clock, oldest first. */
    List<Adoption> adoptions();

    /** The cycles that have no result yet, oldest first. */
    List<StoredCycle> pendingCycles();

    /** The clock's state after its last result. The bytes may be padded with zeros at their end. */
    Optional<byte[]> state(String clock);

    /** The bookmark of the last record committed from a source. */
    Optional<String> bookmark(String source);

    /** The changes of one commit. A look-up sees those made before it. */
    interface Transaction {
        /** Finds the cycle of this clock with this id or, for a cycle without one, with this time and digest. */
        Optional<Earlier> findEarlier(Cycle cycle, long digest);

        /** Returns the number of the cycle, which must have a clock and a time. */
        long addCycle(Cycle cycle, long digest, Received.Origin origin, Instant arrival);

        void addResult(long cycleNumber, Result result);

        void setPending(long cycleNumber, boolean pending);

        /** Only the newest refusals are kept. */
        void addRefusal(Refusal refusal, Received.Origin origin, Instant arrival);

        void addAdvice(Advice advice);

        void addAdoption(Adoption adoption);

        /** The number of the newest cycle of any clock, or 0. */
        long lastCycleNumber();

        void saveState(String clock, byte[] state);

        void saveBookmark(String source, String bookmark);
    }
}
