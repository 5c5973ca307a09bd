package org.clocktwin.internal.text;

/** Limits that shrink with Java's heap, and what to tell a user who meets one. */
public final class Heap {
    private static final long BYTES = Runtime.getRuntime().maxMemory();

    private Heap() {}

    /** The wanted bytes, or the heap divided by {@code parts} if that is less. */
    public static long limit(long wantedBytes, int parts) {
        return Math.min(wantedBytes, BYTES / parts);
    }

    /** The error text, to follow a file's name, for a library that ran out of memory on that file. */
    public static String tooSmall() {
        return "needs more than Java's heap of " + (BYTES >> 20) + " MiB; save it as CSV, or give more, as with"
                + " CLOCKTWIN_JAVA_OPTS=-Xmx" + (((4 * BYTES) >> 30) + 1) + "g";
    }
}
