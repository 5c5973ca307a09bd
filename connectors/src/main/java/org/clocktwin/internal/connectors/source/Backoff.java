package org.clocktwin.internal.connectors.source;

/** Waits twice as long after each failure in a row, up to a bound. */
final class Backoff {

    private static final long FIRST_MILLIS = 100;
    private static final long LONGEST_MILLIS = 5000;

    private long nextMillis = FIRST_MILLIS;

    void pause() throws InterruptedException {
        Thread.sleep(nextMillis);
        nextMillis = Math.min(2 * nextMillis, LONGEST_MILLIS);
    }

    void reset() {
        nextMillis = FIRST_MILLIS;
    }
}
