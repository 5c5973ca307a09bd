package org.clocktwin.internal.physics.lattice;

import java.util.Arrays;
import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;

/**
 * Lets every second, fourth or eighth size of site stand for its neighbours, where sites are full.
 *
 * <p>A sum of smooth terms can be taken in longer strides, as long as nothing aliases. So a stride is used only where
 * it resolves both the phase that each atom adds and the width of Poisson's distribution. It is faded in, so that
 * results stay continuous.
 */
public final class SiteSizeSubsampling {
    /** Emptier sites are cheap. */
    private static final int MIN_ATOMS = 16;

    private static final int MAX_STRIDE = 8;

    /**
     * A stride starts where n·margin² reaches this. Poisson's distribution around n damps the aliased term by
     * exp(−n·margin²/2).
     */
    private static final double ATOMS_AT_UNIT_MARGIN = 30;

    /** A fade over this many radians of the margin errs by about a hundredth of one size's weight. */
    private static final double FADE_RADIANS = 20;

    private final double[] factors;

    /** For sites whose phase grows by at most {@code radiansPerAtom} with each atom. */
    public SiteSizeSubsampling(double radiansPerAtom, int maxSiteAtoms) {
        factors = new double[maxSiteAtoms + 1];
        Arrays.fill(factors, 1);
        double fadedAt = MIN_ATOMS;
        for (int stride = 2;
                stride <= MAX_STRIDE && stride * radiansPerAtom < CollectiveHamiltonian.TWO_PI;
                stride *= 2) {
            double margin = CollectiveHamiltonian.TWO_PI / stride - radiansPerAtom;
            double start = Math.max(fadedAt, ATOMS_AT_UNIT_MARGIN / (margin * margin));
            fadedAt = start + FADE_RADIANS / margin;
            for (int atoms = 0; atoms <= maxSiteAtoms; atoms += stride / 2) {
                double faded = smoothStep((atoms - start) / (fadedAt - start));
                factors[atoms] *= atoms % stride == 0 ? 1 + faded : 1 - faded;
            }
        }
    }

    /** How many sizes this one stands for; 0 if others stand for it. */
    public double factor(int atoms) {
        return factors[atoms];
    }

    private static double smoothStep(double position) {
        double x = Math.max(0, Math.min(1, position));
        return x * x * x * (10 + x * (6 * x - 15));
    }
}
