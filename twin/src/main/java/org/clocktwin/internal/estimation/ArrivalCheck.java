package org.clocktwin.internal.estimation;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.Timing;
import org.clocktwin.internal.cycle.result.Advice;
import org.clocktwin.internal.estimation.tracking.LineCentreMeasurement;
import org.clocktwin.internal.text.Remedy;

/** Notices frequencies that have no time but that of their arrival, and arrive faster than a clock can measure them. */
public final class ArrivalCheck {
    /** Shorter intervals are a backlog's times of arrival, not the clock's cycle time. */
    public static final double MIN_CYCLE_SECONDS = 0.05;

    /** A sender may well send a round of sides, states and locks together. */
    private static final int MIN_CYCLES_IN_A_ROW = 16;

    private Instant last = Instant.EPOCH;
    private int inARow;
    private long bunchedCycles;

    /** How many cycles have come too fast. */
    long bunchedCycles() {
        return bunchedCycles;
    }

    /** Gives its warning once. */
    public Optional<Advice> add(Cycle cycle, String clock) {
        Timing timing = cycle.timing();
        if (!timing.isArrival() || timing.goesByElapsed() || !cycle.probe().hasFrequency()) {
            return Optional.empty();
        }
        inARow = LineCentreMeasurement.secondsBetween(last, timing.axis()) < MIN_CYCLE_SECONDS ? inARow + 1 : 1;
        last = timing.axis();
        boolean isFirstBunch = bunchedCycles == 0 && inARow == MIN_CYCLES_IN_A_ROW;
        bunchedCycles += inARow == MIN_CYCLES_IN_A_ROW ? inARow : inARow > MIN_CYCLES_IN_A_ROW ? 1 : 0;
        String text = "Cycles without a time arrive milliseconds apart, so the laser's drift between them is misjudged."
                + " Residuals, alarms and fits of them are wrong: give each cycle a time or elapsed_s, or give ";
        return isFirstBunch
                ? Optional.of(
                        new Advice(last, clock, null, Advice.Kind.CHECK, text + Remedy.CYCLE_TIME + ".", List.of()))
                : Optional.empty();
    }
}
