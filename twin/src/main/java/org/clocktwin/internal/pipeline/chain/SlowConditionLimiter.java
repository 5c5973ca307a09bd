package org.clocktwin.internal.pipeline.chain;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.clocktwin.internal.cycle.Conditions;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.Refusal;
import org.clocktwin.internal.estimation.Twin;
import org.clocktwin.internal.estimation.correction.Screening;

/**
 * Limits how many conditions that each need a slow solve one clock may bring. It goes by the cycles' order and their own
 * times, so a replay refuses the cycles that the service does.
 */
public final class SlowConditionLimiter {
    /** At a few seconds each, about what two cores solve in {@link #SPAN}. */
    public static final int MAX_CONDITIONS = 1000;

    private static final Duration SPAN = Duration.ofHours(1);

    private final Map<Conditions, Instant> lastSeen = new HashMap<>();

    /** Counts the cycle, or throws {@link RefusedException}. Conditions that are counted already are never refused. */
    void admit(Twin twin, Cycle cycle) {
        if (cycle.kind() == Cycle.Kind.EMPTY) {
            return;
        }
        Conditions slow = twin.predictor().table().slowConditions(cycle.conditions());
        if (slow == null
                || Screening.setAside(twin.profile(), cycle) != null
                || makesRoomFor(slow, cycle.timing().trackingTime())) {
            return;
        }
        throw new RefusedException(
                Refusal.Code.LIMIT,
                "this clock has had " + MAX_CONDITIONS + " different combinations of pulse_area_pi, dark_time_s,"
                        + " pulse_time_s, lock_half_width_hz and density_scale within an hour, and each needs a slow"
                        + " solve; send the programmed values, or round the measured ones",
                null);
    }

    private synchronized boolean makesRoomFor(Conditions conditions, Instant time) {
        if (lastSeen.size() >= MAX_CONDITIONS && !lastSeen.containsKey(conditions)) {
            lastSeen.values()
                    .removeIf(seen -> Duration.between(seen, time).abs().compareTo(SPAN) > 0);
            if (lastSeen.size() >= MAX_CONDITIONS) {
                return false;
            }
        }
        lastSeen.put(conditions, time);
        return true;
    }
}
