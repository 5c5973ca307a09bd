package org.clocktwin.internal.connectors.virtual;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/**
 * When the cycles of a virtual clock happen, and when they are sent.
 *
 * @param start the virtual time of the first cycle
 * @param speed virtual seconds in a real one; infinite for no pauses
 * @param stopsAtPresent whether the clock slows to real time once it has caught up with it
 */
public record Timetable(Instant start, double speed, boolean stopsAtPresent) {
    private static final double DEFAULT_SPEED = 50;
    private static final Duration HEAD_START = Duration.ofHours(6);

    /**
     * Starts in the past where that keeps time stamps out of the future, in which no dashboard looks.
     *
     * @param speed null for a fast start that ends in real time; 0 for no pauses
     * @param length of the run in virtual time; null for one without end
     */
    public static Timetable of(@Nullable Double speed, @Nullable Duration length, Instant now) {
        double factor = speed == null ? DEFAULT_SPEED : speed == 0 ? Double.POSITIVE_INFINITY : speed;
        Duration lead = length != null
                ? Duration.ofMillis((long) (length.toMillis() * Math.max(0, 1 - 1 / factor)))
                : speed == null ? HEAD_START : Duration.ZERO;
        return new Timetable(now.minus(lead).truncatedTo(ChronoUnit.MILLIS), factor, speed == null && length == null);
    }

    /** For a store that already has cycles, which the new ones must follow. */
    public Timetable notBefore(Instant earliest) {
        return earliest.isAfter(start)
                ? new Timetable(earliest, speed, stopsAtPresent && earliest.isBefore(Instant.now()))
                : this;
    }

    /** When to send the cycle of a virtual time, if the first was sent at {@code began}. */
    Instant due(Instant time, Instant began) {
        Instant paced = began.plusMillis((long) (Duration.between(start, time).toMillis() / speed));
        return stopsAtPresent && time.isAfter(paced) ? time : paced;
    }
}
