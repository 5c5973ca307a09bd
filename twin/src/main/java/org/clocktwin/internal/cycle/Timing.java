package org.clocktwin.internal.cycle;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * When a cycle happened. A file without times may have neither a time nor an elapsed time.
 *
 * @param elapsedSeconds from the start of a run whose date is not known
 * @param isArrival whether the service stamped the time because the sender gave none
 */
public record Timing(@Nullable Instant time, @Nullable Double elapsedSeconds, boolean isArrival) {

    public boolean isKnown() {
        return time != null || elapsedSeconds != null;
    }

    /** Where the cycle is filed and dated; the epoch stands in for an unknown start. */
    public Instant axis() {
        if (time != null) {
            return time;
        }
        return elapsedSeconds == null ? Instant.EPOCH : Instant.EPOCH.plusNanos(Math.round(elapsedSeconds * 1e9));
    }

    /** Whether the time is only a stamp of arrival, beside the sender's own count of seconds. */
    public boolean goesByElapsed() {
        return isArrival && elapsedSeconds != null;
    }

    /**
     * What the intervals between cycles are taken from. A backlog arrives all at once, so the sender's elapsed time goes
     * before a stamp of arrival. Whatever dates a result uses {@link #axis}.
     */
    public Instant trackingTime() {
        return goesByElapsed() ? new Timing(null, elapsedSeconds, false).axis() : axis();
    }

    static Timing readFrom(FieldReader fields) {
        return new Timing(
                fields.time(Field.TIME),
                fields.number(Field.ELAPSED_S),
                Boolean.TRUE.equals(fields.flag(Field.TIME_IS_ARRIVAL)));
    }

    void writeTo(FieldWriter out) {
        out.time(Field.TIME, time);
        out.number(Field.ELAPSED_S, elapsedSeconds);
        out.flag(Field.TIME_IS_ARRIVAL, isArrival ? true : null);
    }
}
