package org.clocktwin.internal.estimation.correction;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import org.clocktwin.internal.cycle.BadFieldException;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.Field;
import org.clocktwin.internal.cycle.MeasuredShift;
import org.clocktwin.internal.cycle.Probe;
import org.clocktwin.internal.cycle.Readout;
import org.clocktwin.internal.cycle.result.Status;
import org.clocktwin.internal.cycle.result.Verdict;
import org.clocktwin.internal.estimation.table.Query;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.values.Detector;
import org.clocktwin.internal.profile.values.Parameter;
import org.clocktwin.internal.profile.values.Setup;
import org.clocktwin.internal.text.Figures;
import org.clocktwin.internal.text.Remedy;
import org.jspecify.annotations.Nullable;

/** What can be said of a cycle before any model runs: whether to refuse it, to set it aside, or what to ask. */
public final class Screening {
    /** Noise carries an excitation fraction a little past 0 and 1. Farther out, it is in other units. */
    private static final double FARTHEST_BEYOND = 0.25;

    private static final double LARGEST_FACTOR_HZ = 1e18;

    private Screening() {}

    /** Throws {@link BadFieldException} for a cycle that contradicts its profile. */
    public static void refuseContradictions(Profile profile, Cycle cycle) {
        if (cycle.kind() == Cycle.Kind.EMPTY) {
            return;
        }
        Probe probe = cycle.probe();
        if (meansDarkTime(profile) && (probe.side() != null || probe.probeHz() != null)) {
            throw new BadFieldException(
                    probe.side() != null ? Field.SIDE : Field.PROBE_HZ,
                    "belongs to a lock's readout, but profile " + profile.name()
                            + " takes the excitation as the dark-time mean; a locked clock needs detection.excitation_means: readout");
        }
        if (probe.hasFrequency() && !cycle.timing().isKnown()) {
            throw new BadFieldException(
                    Field.TIME,
                    "is missing, and frequencies cannot be tracked without it; give a time column or "
                            + Remedy.CYCLE_TIME);
        }
        BigDecimal logged = probe.probeHz() == null ? probe.lockHz() : probe.probeHz();
        double factor = Math.abs(profile.value(Parameter.FREQUENCY_FACTOR));
        if (logged != null && factor > 1 && Math.abs(logged.doubleValue()) * factor > LARGEST_FACTOR_HZ) {
            throw new BadFieldException(
                    probe.probeHz() == null ? Field.LOCK_HZ : Field.PROBE_HZ,
                    "times detection.frequency_factor is beyond any optical frequency");
        }
        // This refuses conditions that the profile's sequence cannot have.
        profile.sequence(cycle.conditions(), cycle.kind());
    }

    /** The verdict on a cycle that the model need not see; null for any other. */
    public static @Nullable Verdict setAside(Profile profile, Cycle cycle) {
        Double count = cycle.readout().atomNumber();
        Double excitation = cycle.readout().excitationFraction();
        if (!cycle.valid()) {
            return Verdict.without(Status.INVALID, "the cycle is marked as not valid");
        }
        if (count == null) {
            return Verdict.without(Status.INVALID, "atom_number is empty or not a number");
        }
        if (cycle.kind() == Cycle.Kind.EMPTY) {
            return Verdict.without(Status.EMPTY, "an empty cycle measures the detector's offset, not the line");
        }
        double atoms = profile.detector().atomsOf(count);
        if (atoms <= 0 || atoms < profile.value(Parameter.MINIMUM_ATOMS)) {
            return Verdict.without(Status.FEW_ATOMS, whyTooFew(profile, count));
        }
        if (excitation == null) {
            boolean areaKnown = !meansDarkTime(profile)
                    || cycle.conditions().pulseAreaPi() != null
                    || cycle.readout().meanExcitation() != null;
            boolean needless = cycle.measuredShift() != null && cycle.kind() == Cycle.Kind.CLOCK && areaKnown;
            return needless ? null : Verdict.without(Status.INVALID, "excitation_fraction is empty or not a number");
        }
        double beyond = Math.max(-excitation, excitation - 1);
        if (beyond > FARTHEST_BEYOND && beyond > 5 * profile.value(Parameter.NOISE_ATOMS) / atoms) {
            return Verdict.without(
                    Status.OUT_OF_RANGE,
                    "excitation_fraction " + Figures.of(excitation, 4) + " is far outside 0 to 1"
                            + (excitation > 2 ? "; is it in percent?" : ""));
        }
        return null;
    }

    private static String whyTooFew(Profile profile, double count) {
        Detector detector = profile.detector();
        double minimum = profile.value(Parameter.MINIMUM_ATOMS);
        return detector.describe(count) + " are too few: "
                + (minimum > 0
                        ? "detection.minimum_atoms is " + Figures.of(minimum, 4)
                        : "with no atoms the detector reads " + Figures.of(detector.offset(), 4));
    }

    /** What to ask the model about a cycle that was not set aside. */
    public static Query query(Profile profile, Cycle cycle) {
        Readout readout = cycle.readout();
        Double meanExcitation = readout.meanExcitation();
        if (meanExcitation == null
                && meansDarkTime(profile)
                && cycle.conditions().pulseAreaPi() == null
                && cycle.kind() == Cycle.Kind.CLOCK) {
            meanExcitation = readout.excitationFraction();
        }
        return new Query(
                new Query.Counted(
                        requireNonNull(readout.atomNumber()), profile.setup().atomNumberMeans()),
                cycle.conditions(),
                meanExcitation,
                cycle.kind());
    }

    /**
     * The question about the reference of a measured shift: the same pulse, fewer atoms. Null where the reference is
     * an empty lattice.
     */
    public static @Nullable Query referenceQuery(Query query, MeasuredShift measured) {
        Double count = measured.referenceAtomNumber();
        return count == null || count == 0 || !(query.atoms() instanceof Query.Counted) ? null : query.withCount(count);
    }

    public static boolean meansDarkTime(Profile profile) {
        return profile.setup().excitationMeans() == Setup.ExcitationMeaning.DARK_TIME;
    }
}
