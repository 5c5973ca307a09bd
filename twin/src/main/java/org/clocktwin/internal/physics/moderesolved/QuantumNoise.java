package org.clocktwin.internal.physics.moderesolved;

import java.util.Arrays;
import org.apache.commons.math3.special.Erf;
import org.clocktwin.internal.physics.numerics.LatinHypercube;

/** The quantum noise with which the atoms of a site start: a kick to each one's coherence. */
public enum QuantumNoise {
    /** The mean field. */
    NONE,
    /** Each atom has its own kick, (±1 ± i)/2. This is exact for the Ising model. */
    OWN,
    /** All atoms share one Gaussian kick, c = (x + iy)/(2√n), as in Rey et al., section VI B. */
    SHARED;

    /** The real or the imaginary parts. The quantile sets their sum, which is what the collective spin feels. */
    double[] kicks(int atoms, double quantile, LatinHypercube hypercube) {
        double[] kicks = new double[atoms];
        if (this == SHARED) {
            Arrays.fill(kicks, Erf.erfInv(2 * quantile - 1) / Math.sqrt(2.0 * atoms));
        } else if (this == OWN) {
            int positive = heads(atoms, quantile);
            int[] order = hypercube.shuffled(atoms);
            Arrays.setAll(kicks, atom -> order[atom] < positive ? 0.5 : -0.5);
        }
        return kicks;
    }

    /** That quantile of the number of heads among fair coins. */
    private static int heads(int coins, double quantile) {
        double chance = Math.scalb(1.0, -coins);
        double below = chance;
        int heads = 0;
        for (; below < quantile && heads < coins; heads++) {
            chance *= (coins - heads) / (heads + 1.0);
            below += chance;
        }
        return heads;
    }
}
