package org.clocktwin.internal.connectors.sqlite;

import java.time.Instant;

/** Times as the store keeps them: nanoseconds since 1970, which reach from 1678 to 2262. */
final class EpochNanos {
    private static final long PER_SECOND = 1_000_000_000L;
    private static final Instant EARLIEST = toInstant(Long.MIN_VALUE + PER_SECOND);
    private static final Instant LATEST = toInstant(Long.MAX_VALUE);

    private EpochNanos() {}

    static long of(Instant time) {
        return Math.addExact(Math.multiplyExact(time.getEpochSecond(), PER_SECOND), time.getNano());
    }

    /** For the end of a range, which may lie beyond any stored time. */
    static long ofBound(Instant time) {
        return time.isBefore(EARLIEST) ? Long.MIN_VALUE : time.isAfter(LATEST) ? Long.MAX_VALUE : of(time);
    }

    static Instant toInstant(long nanos) {
        return Instant.EPOCH.plusNanos(nanos);
    }
}
