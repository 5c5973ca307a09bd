package org.clocktwin.internal.cli.options;

import static org.clocktwin.internal.cli.options.OptionValues.positive;
import static org.clocktwin.internal.cli.options.OptionValues.positiveIfGiven;

import java.util.List;
import org.clocktwin.internal.cycle.Conditions;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.Field;
import org.clocktwin.internal.cycle.FieldValues;
import org.clocktwin.internal.estimation.table.Query;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.text.InputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where one prediction differs from the profile, as a cycle could. */
public final class ConditionOptions {
    @Option(names = "--pulse-area", paramLabel = "PI", description = "The first pulse's nominal area, in units of π.")
    private @Nullable Double pulseAreaPi;

    @Option(
            names = "--excitation",
            paramLabel = "FRACTION",
            description = "The mean excitation over the dark time, from which the pulse area follows.")
    private @Nullable Double meanExcitation;

    @Option(names = "--dark-time", paramLabel = "SECONDS", description = "The time between the Ramsey pulses.")
    private @Nullable Double darkSeconds;

    @Option(names = "--pulse-time", paramLabel = "SECONDS", description = "The length of each pulse.")
    private @Nullable Double pulseSeconds;

    @Option(names = "--initial-state", paramLabel = "g|e", description = "The state before the first pulse.")
    private @Nullable String initialState;

    @Option(names = "--density-scale", paramLabel = "FACTOR", description = "Multiplies the pair terms.")
    private @Nullable Double densityScale;

    @Option(names = "--depth", paramLabel = "ER", description = "The lattice depth, in recoil energies.")
    private @Nullable Double depthEr;

    @Option(
            names = "--lock-width",
            paramLabel = "HZ",
            description = "The lock's half width: how far to each side it probes.")
    private @Nullable Double lockHalfWidthHz;

    public Query query(Profile profile, Query.Atoms atoms) {
        if (pulseAreaPi != null && meanExcitation != null) {
            throw new InputException("give --pulse-area or --excitation, not both: each sets the other");
        }
        if (depthEr != null && !profile.hasDepth()) {
            throw new InputException(
                    "--depth needs a profile with lattice.depth_er, the depth at which its values hold");
        }
        FieldValues fields = new FieldValues();
        fields.number(Field.LATTICE_DEPTH_ER, positiveIfGiven("--depth", depthEr));
        fields.number(Field.LOCK_HALF_WIDTH_HZ, positiveIfGiven("--lock-width", lockHalfWidthHz));
        fields.number(Field.PULSE_AREA_PI, positiveIfGiven("--pulse-area", pulseAreaPi));
        fields.number(Field.DARK_TIME_S, positiveIfGiven("--dark-time", darkSeconds));
        fields.number(
                Field.PULSE_TIME_S,
                pulseSeconds != null && pulseSeconds == 0
                        ? pulseSeconds
                        : positiveIfGiven("--pulse-time", pulseSeconds));
        fields.number(Field.DENSITY_SCALE, positiveIfGiven("--density-scale", densityScale));
        fields.text(Field.INITIAL_STATE, initialState);
        return new Query(atoms, Conditions.readFrom(fields), meanExcitation, Cycle.Kind.CLOCK);
    }

    /** The value of --loaded. */
    public static Query.Loaded loaded(Profile profile, double atoms) {
        if (!profile.detector().isCalibrated()) {
            throw new InputException(
                    "--loaded counts atoms, but the profile's detection.atoms_per_count is unknown; give --atoms in "
                            + profile.detector().unit());
        }
        return new Query.Loaded(positive("--loaded", atoms));
    }

    /** What the model says against these conditions, beyond what it has said against the profile's own. */
    public static List<String> furtherCaveats(Profile profile, Query query) {
        List<String> known = profile.warnings();
        return profile.shiftModel().caveats(query.conditions()).stream()
                .filter(caveat -> !known.contains(caveat))
                .toList();
    }
}
