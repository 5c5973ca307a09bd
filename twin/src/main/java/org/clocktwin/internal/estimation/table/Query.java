package org.clocktwin.internal.estimation.table;

import org.clocktwin.internal.cycle.Conditions;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.values.AtomBasis;
import org.jspecify.annotations.Nullable;

/**
 * What is known of the atoms in one cycle.
 *
 * @param meanExcitation if given, it sets the pulse area, and the one in {@code conditions} is not used
 */
public record Query(
        Atoms atoms, Conditions conditions, @Nullable Double meanExcitation, Cycle.Kind kind) {

    /** How many atoms there are. */
    public sealed interface Atoms {}

    /** In the detector's units, so that the uncertainty of its calibration counts. */
    public record Counted(double count, AtomBasis basis) implements Atoms {}

    /** True atoms in the lattice at the start. */
    public record Loaded(double atoms) implements Atoms {}

    /** True atoms on one site at the start. */
    public record OnSite(int atoms) implements Atoms {}

    /** A clock cycle whose atom number is in the units and the sense that the profile's cycles use. */
    public static Query ofCount(Profile profile, double count, Conditions conditions) {
        return new Query(new Counted(count, profile.setup().atomNumberMeans()), conditions, null, Cycle.Kind.CLOCK);
    }

    public Query withAtoms(Atoms other) {
        return new Query(other, conditions, meanExcitation, kind);
    }

    /** For a query of {@link Counted} atoms. */
    public double count() {
        return ((Counted) atoms).count();
    }

    /** For a query of {@link Counted} atoms. */
    public Query withCount(double other) {
        return withAtoms(new Counted(other, ((Counted) atoms).basis()));
    }

    public Query withConditions(Conditions other) {
        return new Query(atoms, other, meanExcitation, kind);
    }

    /** At the pulse area that the conditions or the profile name. */
    public Query atNominalArea() {
        return new Query(atoms, conditions, null, kind);
    }
}
