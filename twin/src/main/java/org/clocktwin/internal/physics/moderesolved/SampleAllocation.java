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
    private static final double MAX_THIN_LAYER_COUNT = 0.25;

    private final double[] layerCounts;

    /** In proportion to a size's own fraction of the atoms, and at least one up to the commonest size. */
    SampleAllocation(Occupancy occupancy, SiteSizeSubsampling subsampling) {
        layerCounts = new double[occupancy.maxSiteAtoms() + 1];
        Arrays.setAll(layerCounts, n -> occupancy.sitesPerAtom(n) * n / Math.max(1, subsampling.factor(n)));
        if (layerCounts.length > 2 && layerCounts[2] > 0) {
            // The shift of a thin lattice comes from its pairs, however many more of its atoms are alone.
            layerCounts[1] = Math.min(layerCounts[1], layerCounts[2]);
        }
        double most = Arrays.stream(layerCounts).max().orElseThrow();
        double fuller = 0;
        for (int n = layerCounts.length - 1; n >= 0; n--) {
            double fraction = layerCounts[n] / most;
            fuller = Math.max(fuller, fraction);
            layerCounts[n] = Math.max(fuller, FULL_LAYERS * fraction);
        }
    }

    /** A layer's fraction in the mean of its size. The fractions add up to 1. */
    double weight(int atoms, int layer) {
        double layerCount = atoms < layerCounts.length ? layerCounts[atoms] : 0;
        double thin = Math.max(0, Math.min(1, 2 - layerCount / MAX_THIN_LAYER_COUNT));
        double full = Math.max(1, layerCount);
        return layer == THIN ? thin : (1 - thin) * Math.max(0, Math.min(1, full - layer)) / full;
    }
}
