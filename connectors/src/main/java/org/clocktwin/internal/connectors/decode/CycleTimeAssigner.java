package org.clocktwin.internal.connectors.decode;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.clocktwin.internal.connectors.decode.mapping.Mapping;
import org.clocktwin.internal.connectors.decode.time.TimeParser;
import org.clocktwin.internal.cycle.BadFieldException;
import org.clocktwin.internal.cycle.Field;
import org.clocktwin.internal.cycle.Timing;
import org.jspecify.annotations.Nullable;

/** Gives times to the cycles of a run that has none, or has only the seconds since its start. */
public final class CycleTimeAssigner {
    /** About 127 years, which nanoseconds in a long can still hold. */
    private static final double MAX_ELAPSED_SECONDS = 4e9;

    private final @Nullable BigDecimal cycleSeconds;
    private final boolean isStartGiven;
    private @Nullable Instant start;
    private long cycles;

    public CycleTimeAssigner(Mapping mapping) {
        this.cycleSeconds = mapping.cycleSeconds();
        this.start = mapping.start();
        this.isStartGiven = start != null;
    }

    /** Begins a file that knows when it started, unless the user has said when the whole run did. */
    public void startAt(Instant ownStart) {
        if (!isStartGiven) {
            start = ownStart;
            cycles = 0;
        }
    }

    /** When the run began, if the user or a file has said. */
    public Optional<Instant> start() {
        return Optional.ofNullable(start);
    }

    /** Goes on after so many cycles, for a live source that is restarted. */
    public void resumeAt(long cyclesBefore) {
        cycles = cyclesBefore;
    }

    /** Goes on after a stored cycle, if its time is one that this count gives. */
    public void resumeAfter(Timing stored) {
        Timing counted = stored.goesByElapsed() ? new Timing(null, stored.elapsedSeconds(), false) : stored;
        if (cycleSeconds != null && !counted.isArrival()) {
            Duration since = Duration.between(start == null ? Instant.EPOCH : start, counted.axis());
            long index = Math.round((since.getSeconds() + since.getNano() / 1e9) / cycleSeconds.doubleValue());
            if (index >= 0 && complete(new Timing(null, null, false), index).equals(counted)) {
                cycles = index + 1;
            }
        }
    }

    /** Counts a cycle. One that is refused took its time too. */
    public synchronized long tick() {
        return cycles++;
    }

    public Timing complete(Timing timing, long index) {
        Double elapsedSeconds = timing.elapsedSeconds();
        if (elapsedSeconds != null && Math.abs(elapsedSeconds) > MAX_ELAPSED_SECONDS) {
            throw new BadFieldException(Field.ELAPSED_S, "is longer than a century: " + elapsedSeconds);
        }
        if (timing.time() != null) {
            return timing;
        }
        if (elapsedSeconds == null && cycleSeconds != null) {
            elapsedSeconds = cycleSeconds.multiply(BigDecimal.valueOf(index)).doubleValue();
        }
        if (elapsedSeconds == null) {
            return timing;
        }
        return start == null
                ? new Timing(null, elapsedSeconds, false)
                : new Timing(TimeParser.requireInRange(start.plusNanos(Math.round(elapsedSeconds * 1e9))), null, false);
    }
}
