package org.clocktwin.internal.profile;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Every number of a profile, by the name under which it is read, overridden, budgeted and fitted. */
public enum Parameter {
    CLOUD_SIGMA("lattice.cloud_sigma_um", Role.PHYSICAL, Range.POSITIVE, null),
    SPACING("lattice.spacing_um", Role.PHYSICAL, Range.POSITIVE, null),
    AXIAL_FREQUENCY("lattice.axial_frequency_hz", Role.PHYSICAL, Range.POSITIVE, null),
    RADIAL_FREQUENCY("lattice.radial_frequency_hz", Role.PHYSICAL, Range.POSITIVE, null),
    AXIAL_TEMPERATURE("lattice.axial_temperature_uk", Role.PHYSICAL, Range.NOT_NEGATIVE, null),
    RADIAL_TEMPERATURE("lattice.radial_temperature_uk", Role.PHYSICAL, Range.NOT_NEGATIVE, null),
    MISALIGNMENT("lattice.misalignment_mrad", Role.PHYSICAL, Range.NOT_NEGATIVE, 0.0),

    PULSE_AREA("sequence.pulse_area_pi", Role.PHYSICAL, Range.AREA, null),
    SECOND_PULSE_AREA("sequence.second_pulse_area_pi", Role.PHYSICAL, Range.AREA, 0.5),
    PULSE_AREA_SCALE("sequence.pulse_area_scale", Role.PHYSICAL, Range.POSITIVE, 1.0),
    PULSE_TIME("sequence.pulse_time_s", Role.PHYSICAL, Range.NOT_NEGATIVE, 0.0),
    DARK_TIME("sequence.dark_time_s", Role.PHYSICAL, Range.NOT_NEGATIVE, 0.0),
    /** 0 stands for the sequence's own half width. */
    LOCK_HALF_WIDTH("sequence.lock_half_width_hz", Role.PHYSICAL, Range.NOT_NEGATIVE, 0.0),

    CHI("interactions.chi_hz", Role.PHYSICAL, Range.ANY, null),
    C("interactions.c_hz", Role.PHYSICAL, Range.ANY, null),
    CUBIC_0("interactions.cubic_hz.0", Role.PHYSICAL, Range.ANY, 0.0),
    CUBIC_1("interactions.cubic_hz.1", Role.PHYSICAL, Range.ANY, 0.0),
    CUBIC_2("interactions.cubic_hz.2", Role.PHYSICAL, Range.ANY, 0.0),
    CUBIC_3("interactions.cubic_hz.3", Role.PHYSICAL, Range.ANY, 0.0),
    V_EG("interactions.v_eg_hz", Role.PHYSICAL, Range.ANY, 0.0),
    U_EG("interactions.u_eg_hz", Role.PHYSICAL, Range.ANY, 0.0),

    LOSS_EE("losses.ee_per_s", Role.PHYSICAL, Range.NOT_NEGATIVE, 0.0),
    LOSS_EG("losses.eg_per_s", Role.PHYSICAL, Range.NOT_NEGATIVE, 0.0),
    LOSS_SINGLET("losses.singlet_per_s", Role.PHYSICAL, Range.NOT_NEGATIVE, 0.0),
    LOSS_E("losses.e_per_s", Role.PHYSICAL, Range.NOT_NEGATIVE, 0.0),
    LOSS_G("losses.g_per_s", Role.PHYSICAL, Range.NOT_NEGATIVE, 0.0),
    DEPHASING("losses.dephasing_per_s", Role.PHYSICAL, Range.NOT_NEGATIVE, 0.0),

    ATOMS_PER_COUNT("detection.atoms_per_count", Role.PHYSICAL, Range.POSITIVE, 1.0),
    DETECTION_DELAY("detection.delay_s", Role.PHYSICAL, Range.NOT_NEGATIVE, 0.0),
    EXCITED_EFFICIENCY("detection.excited_efficiency", Role.PHYSICAL, Range.SHARE, 1.0),
    READOUT_CONTRAST("detection.readout_contrast", Role.PHYSICAL, Range.SHARE, 1.0),
    NOISE_ATOMS("detection.noise_atoms", Role.NOISE, Range.NOT_NEGATIVE, 0.0),
    MINIMUM_ATOMS("detection.minimum_atoms", Role.CONVENTION, Range.NOT_NEGATIVE, 20.0),
    FREQUENCY_FACTOR("detection.frequency_factor", Role.CONVENTION, Range.NOT_ZERO, 1.0),

    LASER_WHITE("laser.white_hz", Role.NOISE, Range.NOT_NEGATIVE, 0.05),
    LASER_WALK("laser.walk_hz_per_sqrt_s", Role.NOISE, Range.NOT_NEGATIVE, 0.005),
    LASER_CORRELATED("laser.correlated_hz", Role.NOISE, Range.NOT_NEGATIVE, 0.0),
    LASER_CORRELATION_TIME("laser.correlation_time_s", Role.NOISE, Range.POSITIVE, 10.0),
    STATE_WALK("laser.state_walk_hz_per_sqrt_s", Role.NOISE, Range.NOT_NEGATIVE, 0.0005);

    /** What a number does. */
    public enum Role {
        /** It can move a prediction, so its sigma enters the budget and it can be fitted. */
        PHYSICAL,
        /** It sets only the scatter. */
        NOISE,
        /** It is a choice, and has no sigma. */
        CONVENTION
    }

    /** The values that a number can have. */
    public enum Range {
        ANY("a number"),
        POSITIVE("above 0"),
        NOT_NEGATIVE("0 or more"),
        NOT_ZERO("other than 0"),
        AREA("above 0 and at most 2 (it is in units of π)"),
        SHARE("above 0 and at most 1");

        private final String inWords;

        Range(String inWords) {
            this.inWords = inWords;
        }

        public boolean holds(double value) {
            return switch (this) {
                case ANY -> true;
                case POSITIVE -> value > 0;
                case NOT_NEGATIVE -> value >= 0;
                case NOT_ZERO -> value != 0;
                case AREA -> value > 0 && value <= 2;
                case SHARE -> value > 0 && value <= 1;
            };
        }

        String inWords() {
            return inWords;
        }
    }

    private final String key;
    private final Role role;
    private final Range range;
    private final @Nullable Double fallback;

    Parameter(String key, Role role, Range range, @Nullable Double fallback) {
        this.key = key;
        this.role = role;
        this.range = range;
        this.fallback = fallback;
    }

    public static Optional<Parameter> byKey(String key) {
        return Arrays.stream(values())
                .filter(parameter -> parameter.key.equals(key))
                .findFirst();
    }

    public String key() {
        return key;
    }

    public Role role() {
        return role;
    }

    public Range range() {
        return range;
    }

    /** The value where a profile gives none; null if it must. */
    @Nullable
    Double fallback() {
        return fallback;
    }

    boolean isOfTrap() {
        return key.startsWith("lattice.");
    }
}
