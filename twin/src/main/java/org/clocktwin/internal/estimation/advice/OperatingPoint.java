package org.clocktwin.internal.estimation.advice;

import java.time.Instant;
import org.clocktwin.internal.cycle.Conditions;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.estimation.table.Query;
import org.clocktwin.internal.physics.problem.InitialState;
import org.clocktwin.internal.physics.problem.PulseSequence;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.text.Figures;
import org.jspecify.annotations.Nullable;

/**
 * Where one lock works.
 *
 * @param time of its last cycle, if there is one with a date
 * @param query about counted atoms
 */
public record OperatingPoint(
        @Nullable Instant time, String clock, @Nullable String lock, Query query) {

    public double count() {
        return query.count();
    }

    Query withCount(double count) {
        return query.withCount(count);
    }

    Query at(double count, Conditions conditions) {
        return withCount(count).atNominalArea().withConditions(conditions);
    }

    /** As in "600 mV, 15 Er and a 1.3 s Rabi pulse of 1π". */
    static String describe(Profile profile, double count, Conditions conditions, double areaPi) {
        String pulse = profile.sequence(conditions, Cycle.Kind.CLOCK) instanceof PulseSequence.Rabi rabi
                ? Figures.of(rabi.pulseSeconds(), 3) + " s Rabi pulse"
                : "first pulse";
        return profile.detector().describe(count)
                + (profile.hasDepth() ? ", " + Figures.of(profile.depthEr(conditions), 3) + " Er" : "")
                + " and a " + pulse + " of " + Figures.of(areaPi, 3) + "π"
                + (profile.sequence(conditions, Cycle.Kind.CLOCK).initialState() == InitialState.GROUND
                        ? ""
                        : " from e");
    }
}
