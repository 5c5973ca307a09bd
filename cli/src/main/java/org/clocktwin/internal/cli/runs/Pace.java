package org.clocktwin.internal.cli.runs;

import java.time.Duration;
import java.time.Instant;
import org.clocktwin.internal.cycle.Timing;
import org.clocktwin.internal.text.InputException;
import org.jspecify.annotations.Nullable;

/** Paces a replay at a multiple of the speed at which it was taken. */
public final class Pace {
    /** A pause, or a wild time stamp, counts for no more than this. */
    private static final Duration MAX_STEP = Duration.ofMinutes(1);

    private final double speed;
    private @Nullable Instant previous;
    private double dueNanos;
    private long startNanos;

    public Pace(double speed) {
        if (!(speed > 0)) {
            throw new InputException("--speed must be above 0, not " + speed);
        }
        this.speed = speed;
    }

    /** How long from now until a cycle is due. Lateness is caught up, so that waits do not add their errors. */
    public Duration untilDue(Timing timing, long nowNanos) {
        if (!timing.isKnown()) {
            throw new InputException("--speed needs cycles with times; give --cycle-time");
        }
        if (previous == null) {
            startNanos = nowNanos;
        } else if (timing.trackingTime().isAfter(previous)) {
            Duration step = Duration.between(previous, timing.trackingTime());
            dueNanos += (step.compareTo(MAX_STEP) > 0 ? MAX_STEP : step).toNanos() / speed;
        }
        previous = timing.trackingTime();
        return Duration.ofNanos(Math.max(0, Math.round(dueNanos) - (nowNanos - startNanos)));
    }
}
