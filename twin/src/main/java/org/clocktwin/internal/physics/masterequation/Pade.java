package org.clocktwin.internal.physics.masterequation;

import java.util.function.IntToDoubleFunction;
import org.clocktwin.internal.physics.dynamics.TimeResolution;
import org.clocktwin.internal.physics.lattice.Occupancy;

/**
 * The exponential as equal steps of Padé's diagonal approximant, exp(z) ≈ Π (p + z)/(p − z) over its poles p.
 *
 * <p>No factor grows where Re z ≤ 0. So a fast state cannot upset the others, and one that is rare may be less exact.
 */
public record Pade(int degree, int steps) {
    private static final double TOLERANCE = 1e-11;
    private static final int MIN_DEGREE = 4;
    private static final int MAX_DEGREE = 12;
    private static final int MAX_STEPS = 1 << 16;

    /** For m = 4, 6, … 12, the zeros of Σ (−p)^k (2m − k)!/(k! (m − k)!) above the real axis. */
    private static final double[][][] POLES = {
        {{5.7924212056407445, 1.7344682578690076}, {4.2075787943592555, 5.314836083713505}},
        {
            {8.496718791726728, 1.7350193464627313},
            {7.47141671265163, 5.252544622894251},
            {5.031864495621643, 8.985345907307885}
        },
        {
            {11.17577208652617, 1.7352288907055728},
            {10.409681581273764, 5.232350305285055},
            {8.736578434404805, 8.828885000943078},
            {5.677967897795261, 12.707822597209754}
        },
        {
            {13.844089810854491, 1.735330390902443},
            {13.23058193095374, 5.22313584160018},
            {11.935056657175572, 8.769894377883864},
            {9.772439133717999, 12.449970964943134},
            {6.217832467298196, 16.465398918147176}
        },
        {
            {16.50684402282416, 1.7353871440195376},
            {15.99454119920287, 5.218133073891597},
            {14.93114248070354, 8.74033918670913},
            {13.222008499912704, 12.34306998607446},
            {10.659417181751659, 16.105813728514065},
            {6.686046615605067, 20.24859361448164}
        },
    };

    /**
     * The cheapest steps for one of several equal intervals, such that the mean error of the atoms stays within the
     * tolerance over them all.
     *
     * @param decay by the atoms on a site, the most that a state of it decays in one interval
     * @param turn likewise, the most that it turns
     */
    static Pade within(Occupancy occupancy, int intervals, IntToDoubleFunction decay, IntToDoubleFunction turn) {
        for (int steps = 1; steps <= MAX_STEPS; steps *= 2) {
            for (int degree = MIN_DEGREE; degree <= MAX_DEGREE; degree += 2) {
                Pade pade = new Pade(degree, steps);
                if (pade.holds(TOLERANCE / intervals, occupancy, decay, turn)) {
                    return pade;
                }
            }
        }
        throw TimeResolution.tooFast();
    }

    /** Each as its real and its imaginary part. Their conjugates are poles too. */
    public double[][] upperPoles() {
        return POLES[(degree - MIN_DEGREE) / 2];
    }

    /** A step errs by (m!)²/((2m)! (2m + 1)!) · |z|^(2m + 1), damped by the state's own decay. */
    private boolean holds(double tolerance, Occupancy occupancy, IntToDoubleFunction decay, IntToDoubleFunction turn) {
        double allowed = tolerance / steps;
        for (int m = 1; m <= degree; m++) {
            allowed *= 4 * (2 * m - 1) * (2 * m + 1);
        }
        for (int atoms = occupancy.maxSiteAtoms(); atoms > 0 && allowed >= 0; atoms--) {
            double fraction = atoms * occupancy.sitesPerAtom(atoms);
            if (fraction > 0) {
                double x = decay.applyAsDouble(atoms) / steps;
                double y = turn.applyAsDouble(atoms) / steps;
                allowed -= fraction * (oddPower(y) + oddPower(Math.sqrt(x * x + y * y)) * damping(x));
            }
        }
        return allowed >= 0;
    }

    private double damping(double decay) {
        double x = Math.min(decay, 4 * degree + 2);
        return StrictMath.exp(-x + x * x / (8 * degree + 4));
    }

    private double oddPower(double size) {
        double power = size;
        for (int m = 0; m < degree; m++) {
            power *= size * size;
        }
        return power;
    }
}
