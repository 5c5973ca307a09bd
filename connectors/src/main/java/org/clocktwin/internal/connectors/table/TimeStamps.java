package org.clocktwin.internal.connectors.table;

import java.time.Instant;
import java.util.function.Function;

/** Spells times exactly as {@link Instant#toString} does, and faster, because most share their minute with the last. */
final class TimeStamps implements Function<Instant, String> {
    private static final int NANOS_PER_SECOND = 1_000_000_000;

    private long minute = Long.MIN_VALUE;
    private String upToSeconds = "";

    @Override
    public String apply(Instant time) {
        if (Math.floorDiv(time.getEpochSecond(), 60) != minute) {
            minute = Math.floorDiv(time.getEpochSecond(), 60);
            String start = Instant.ofEpochSecond(60 * minute).toString();
            upToSeconds = start.substring(0, start.length() - "00Z".length());
        }
        int second = Math.floorMod(time.getEpochSecond(), 60);
        StringBuilder text =
                new StringBuilder(32).append(upToSeconds).append(second / 10).append(second % 10);
        int nanos = time.getNano();
        if (nanos != 0) {
            int point = text.length();
            int unit = nanos % 1_000_000 == 0 ? 1_000_000 : nanos % 1000 == 0 ? 1000 : 1;
            // The added second's digit keeps the leading zeros, and then becomes the point.
            text.append((NANOS_PER_SECOND + nanos) / unit).setCharAt(point, '.');
        }
        return text.append('Z').toString();
    }
}
