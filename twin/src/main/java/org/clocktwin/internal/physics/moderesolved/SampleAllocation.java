package org.clocktwin.internal.physics.moderesolved;

import java.util.Arrays;
import org.clocktwin.internal.physics.lattice.Occupancy;
import org.clocktwin.internal.physics.lattice.SiteSizeSubsampling;

/**
 * How many layers of samples a loading takes of each size of site.
 *
 * <p>Sizes that hold more of its atoms get more layers. The last layer has a fractional weight, so that the result is
 * continuous in the atom number. The fullest sites cost the most and matter the least, so the rare ones get one thin
 * layer.
 */
final class SampleAllocation {
    static final int FULL_LAYERS = 4;

    /** The index of the thin layer, which comes after the full ones. */
    static final int THIN = FULL_LAYERS;

    /** A size that is due up to this many layers gets only the thin one; from twice this many, only full ones. */
    private static final double THIN_DEPTH = 0.25;

    private final double[] depths;

    /** In proportion to a size's own fraction of the atoms, and at least one up to the commonest size. */
    SampleAllocation(Occupancy occupancy, SiteSizeSubsampling subsampling) {
        depths = new double[occupancy.maxSiteAtoms() + 1];
        Arrays.setAll(depths, n -> occupancy.sitesPerAtom(n) * n / Math.max(1, subsampling.factor(n)));
        if (depths.length > 2 && depths[2] > 0) {
            // The shift of a thin lattice comes from its pairs, however many more of its atoms are alone.
            depths[1] = Math.min(depths[1], depths[2]);
        }
        double most = Arrays.stream(depths).max().orElseThrow();
        double fuller = 0;
        for (int n = depths.length - 1; n >= 0; n--) {
            double fraction = depths[n] / most;
            fuller = Math.max(fuller, fraction);
            depths[n] = Math.max(fuller, FULL_LAYERS * fraction);
        }
    }

    /** A layer's fraction in the mean of its size. The fractions add up to 1. */
    double weight(int atoms, int layer) {
        double depth = atoms < depths.length ? depths[atoms] : 0;
        double thin = Math.max(0, Math.min(1, 2 - depth / THIN_DEPTH));
        double full = Math.max(1, depth);
        return layer == THIN ? thin : (1 - thin) * Math.max(0, Math.min(1, full - layer)) / full;
    }
}
