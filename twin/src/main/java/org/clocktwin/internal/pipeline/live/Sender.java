package org.clocktwin.internal.pipeline.live;

import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;

/** One stream of records, which are stored in their order and answered off the journal's thread. */
final class Sender {
    private final Executor replies;
    private final AtomicLong records = new AtomicLong();
    private final AtomicLong firstUnavailable = new AtomicLong(Long.MAX_VALUE);
    private volatile long readAtLastFailure;

    Sender(Executor pool) {
        replies = new SerialExecutor(pool);
    }

    Executor replies() {
        return replies;
    }

    /** The number of its next record, from 0. */
    long nextRecord() {
        return records.getAndIncrement();
    }

    /** Notes a record that is to be sent again. */
    void markUnavailable(long record) {
        firstUnavailable.accumulateAndGet(record, Math::min);
    }

    /** Notes a failed commit. The records that wait behind it are to be sent again too, so that they keep their order. */
    void markFailedCommit() {
        readAtLastFailure = records.get();
    }

    /** A sender that has been told of a fault may go on, but a bookmark must never pass a record that is not stored. */
    boolean isBehindUnavailable(long record, boolean hasBookmark) {
        return hasBookmark ? record > firstUnavailable.get() : record < readAtLastFailure;
    }
}
