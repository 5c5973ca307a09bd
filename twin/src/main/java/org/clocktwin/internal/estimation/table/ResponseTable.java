package org.clocktwin.internal.estimation.table;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import org.clocktwin.internal.cycle.Conditions;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.physics.BeyondModelException;
import org.clocktwin.internal.physics.Loading;
import org.clocktwin.internal.physics.Solver;
import org.clocktwin.internal.profile.Parameter;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.text.Figures;
import org.jspecify.annotations.Nullable;

/**
 * One profile's response to any cycle, interpolated where that is accurate and solved where it is not. It never clamps
 * or extrapolates, and is safe for several threads.
 */
public final class ResponseTable {
    /** The promised agreement with a direct solve is this share of the shift, or {@link #TOLERANCE_HZ} if larger. */
    private static final double RELATIVE_TOLERANCE = 1e-4;

    private static final double TOLERANCE_HZ = 4e-5;

    /** Below this the phase of the coherence means little, and a cycle gets no correction. */
    public static final double LEAST_CONTRAST = 0.1;

    private static final double CONTRAST_TOLERANCE = 1e-4;
    private static final double NODES_PER_PI = 50;
    private static final double ROUND_AREAS_PER_PI = 100;
    private static final double LARGEST_AREA_PI = 2;
    private static final int MOST_SLICES = 192;

    private record Key(Conditions conditions, Cycle.Kind kind) {}

    private final SolvedSlice.Variant variant;

    /** The least recently used slice is dropped, and solved again if it is needed again. */
    private final Map<Key, TabulatedSlice> slices = new LinkedHashMap<>(16, 0.75f, true);

    /** The parameters in {@code varied} are those for which solutions carry slopes. */
    public ResponseTable(Profile profile, Solver solver, List<Parameter> varied) {
        this.variant = new SolvedSlice.Variant(profile, solver, List.copyOf(varied));
    }

    public List<Parameter> varied() {
        return variant.varied();
    }

    /** Throws {@link BeyondModelException} where the model has no answer. */
    public Solution lookUp(Query query) {
        return invert(query).solution(variant.varied());
    }

    /** The shift of {@link #lookUp} alone, which needs no gradients. */
    public double shiftHz(Query query) {
        return invert(query).value(Channels.SHIFT);
    }

    /** Solves without interpolation. */
    public Solution solve(Query query) {
        return invertDirectly(query).solution(variant.varied());
    }

    private Inversion invert(Query query) {
        if (query.atoms() instanceof Query.OnSite) {
            return invertDirectly(query);
        }
        try {
            Inversion inversion = new Inversion(variant.profile(), query, areaPi -> interpolated(query, areaPi));
            if (query.kind() == Cycle.Kind.MONITOR || isAccurate(inversion)) {
                return inversion;
            }
        } catch (BeyondModelException neighbourFailed) {
            // A neighbouring node may lie beyond the model where the point itself does not.
            return invertDirectly(query);
        }
        return invertDirectly(query);
    }

    /** Where the contrast vanishes it has a kink, and the phase turns quickly or jumps. */
    private static boolean isAccurate(Inversion inversion) {
        double allowedHz = Math.max(TOLERANCE_HZ, RELATIVE_TOLERANCE * Math.abs(inversion.value(Channels.SHIFT)));
        return inversion.interpolationError(Channels.SHIFT) <= allowedHz / 2
                && inversion.interpolationError(Channels.CONTRAST) <= CONTRAST_TOLERANCE;
    }

    private Inversion invertDirectly(Query query) {
        DoubleFunction<Loading> loading = query.atoms() instanceof Query.OnSite site
                ? atoms -> new Loading.Site(site.atoms())
                : Loading.Lattice::new;
        return new Inversion(variant.profile(), query, areaPi -> {
            boolean recurs = query.meanExcitation() == null && !(query.atoms() instanceof Query.OnSite);
            return recurs
                    ? tabulated(query, areaPi).solved()
                    : new SolvedSlice(variant, conditions(query, areaPi), query.kind(), loading);
        });
    }

    /** An area that a laboratory set, a round number, recurs and gets a slice of its own. */
    private Slice interpolated(Query query, @Nullable Double areaPi) {
        if (areaPi == null || Math.rint(areaPi * ROUND_AREAS_PER_PI) / ROUND_AREAS_PER_PI == areaPi) {
            return tabulated(query, areaPi);
        }
        Stencil stencil = Stencil.at(areaPi * NODES_PER_PI);
        if (stencil.firstNode() < 1) {
            throw new BeyondModelException("too small a pulse area for the table");
        }
        return new BlendedSlice(stencil, node -> tabulated(query, node / NODES_PER_PI));
    }

    private synchronized TabulatedSlice tabulated(Query query, @Nullable Double areaPi) {
        Key key = new Key(conditions(query, areaPi), query.kind());
        TabulatedSlice slice = slices.get(key);
        if (slice == null) {
            slice = new TabulatedSlice(
                    new SolvedSlice(variant, key.conditions(), key.kind(), Loading.Lattice::new), variant.profile());
            slices.put(key, slice);
            if (slices.size() > MOST_SLICES) {
                slices.remove(slices.keySet().iterator().next());
            }
        }
        return slice;
    }

    private static Conditions conditions(Query query, @Nullable Double areaPi) {
        if (areaPi != null && !(areaPi >= 0 && areaPi <= LARGEST_AREA_PI)) {
            throw new BeyondModelException(
                    "a pulse area of " + Figures.of(areaPi, 6) + "π is outside 0 to 2π; pulse areas are in units of π");
        }
        return query.conditions().withPulseAreaPi(areaPi);
    }
}
