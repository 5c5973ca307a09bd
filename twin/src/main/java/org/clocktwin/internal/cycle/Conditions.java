package org.clocktwin.internal.cycle;

import java.util.List;
import org.clocktwin.internal.physics.problem.InitialState;
import org.jspecify.annotations.Nullable;

/**
 * Where a cycle differs from its clock's profile; null where it does not.
 *
 * @param densityScale multiplies the pair terms
 * @param latticeDepthEr not checked here, because a profile without a depth only echoes it
 */
public record Conditions(
        @Nullable Double pulseAreaPi,
        @Nullable Double darkSeconds,
        @Nullable Double pulseSeconds,
        @Nullable InitialState initialState,
        @Nullable Double lockHalfWidthHz,
        @Nullable Double densityScale,
        @Nullable Double latticeDepthEr) {

    public static final Conditions AS_PROFILE = new Conditions(null, null, null, null, null, null, null);

    private static final List<InitialState> STATES = List.of(InitialState.values());

    public Conditions withPulseAreaPi(@Nullable Double areaPi) {
        return new Conditions(
                areaPi, darkSeconds, pulseSeconds, initialState, lockHalfWidthHz, densityScale, latticeDepthEr);
    }

    public Conditions withDarkSeconds(@Nullable Double seconds) {
        return new Conditions(
                pulseAreaPi, seconds, pulseSeconds, initialState, lockHalfWidthHz, densityScale, latticeDepthEr);
    }

    public Conditions withPulseSeconds(@Nullable Double seconds) {
        return new Conditions(
                pulseAreaPi, darkSeconds, seconds, initialState, lockHalfWidthHz, densityScale, latticeDepthEr);
    }

    public Conditions withLockHalfWidthHz(@Nullable Double hertz) {
        return new Conditions(
                pulseAreaPi, darkSeconds, pulseSeconds, initialState, hertz, densityScale, latticeDepthEr);
    }

    public Conditions withLatticeDepthEr(@Nullable Double depthEr) {
        return new Conditions(
                pulseAreaPi, darkSeconds, pulseSeconds, initialState, lockHalfWidthHz, densityScale, depthEr);
    }

    public static Conditions readFrom(FieldReader fields) {
        return new Conditions(
                notNegative(fields, Field.PULSE_AREA_PI),
                positive(fields, Field.DARK_TIME_S),
                notNegative(fields, Field.PULSE_TIME_S),
                fields.choice(Field.INITIAL_STATE, STATES, InitialState::label),
                positive(fields, Field.LOCK_HALF_WIDTH_HZ),
                positive(fields, Field.DENSITY_SCALE),
                fields.number(Field.LATTICE_DEPTH_ER));
    }

    void writeTo(FieldWriter out) {
        out.number(Field.PULSE_AREA_PI, pulseAreaPi);
        out.number(Field.DARK_TIME_S, darkSeconds);
        out.number(Field.PULSE_TIME_S, pulseSeconds);
        out.text(Field.INITIAL_STATE, initialState == null ? null : initialState.label());
        out.number(Field.LOCK_HALF_WIDTH_HZ, lockHalfWidthHz);
        out.number(Field.DENSITY_SCALE, densityScale);
        out.number(Field.LATTICE_DEPTH_ER, latticeDepthEr);
    }

    static @Nullable Double positive(FieldReader fields, Field field) {
        Double value = fields.number(field);
        if (value != null && value <= 0) {
            throw new BadFieldException(field, "must be above 0, not " + value);
        }
        return value;
    }

    static @Nullable Double notNegative(FieldReader fields, Field field) {
        Double value = fields.number(field);
        if (value != null && value < 0) {
            throw new BadFieldException(field, "must not be negative, but is " + value);
        }
        return value;
    }
}
