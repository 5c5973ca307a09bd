package org.clocktwin.internal.physics.masterequation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import org.clocktwin.internal.physics.lattice.Occupancy;
import org.clocktwin.internal.physics.problem.BeyondModelException;

/**
 * Decides where to cut off the {@linkplain BlockBasis#MOMENTS series of moments}, which is one in the density.
 *
 * <p>One order hands over to the next gradually, so that the result stays continuous in every parameter.
 */
final class DensitySeries {
    private static final int[] ORDERS = {4, 6, 8, 10, 12, 16, 20, 24, 32};

    /**
     * The truncation error, relative to the two-body term. An order's weight falls from 1 at this error to 0 at twice
     * it.
     */
    private static final double TOLERANCE = 1.5e-7;

    /** What the highest order may leave out, where no other method can take over. */
    private static final double LAST_RESORT_TOLERANCE = 3e-5;

    /** Terms this much larger than the two-body term cancel, at the cost of too many digits. */
    private static final double MAX_GROWTH = 1e4;

    /** About how far the fullest site may precess and decay before the series diverges, in radians. */
    static final double MAX_RADIANS = 4;

    /** The fraction of a result that comes from the series of one order. */
    record Part(int order, double fraction) {}

    private DensitySeries() {}

    /**
     * The orders that make up a loading's result. If their fractions sum to less than 1, another method gives the rest.
     *
     * @param maxOrder the highest that is cheaper than that method
     * @param magnitudes for an order, the size of the solution in each of its blocks
     */
    static List<Part> parts(Occupancy occupancy, int maxOrder, boolean hasFallback, IntFunction<double[]> magnitudes) {
        List<Part> parts = new ArrayList<>();
        double left = 1;
        for (int i = 0; i < ORDERS.length && ORDERS[i] <= maxOrder && left > 0; i++) {
            double error = relativeError(magnitudes.apply(ORDERS[i]), BlockBasis.MOMENTS.weights(occupancy, ORDERS[i]));
            boolean isLastResort = !hasFallback && i == ORDERS.length - 1;
            if (isLastResort && !(error < LAST_RESORT_TOLERANCE)) {
                throw new BeyondModelException(String.format(
                        Locale.ROOT,
                        "The exact model cannot treat %.0f atoms on one site that interact this strongly: use twa.",
                        occupancy.peakAtoms()));
            }
            double fraction = isLastResort ? left : left * Math.min(1, 2 - error / TOLERANCE);
            if (fraction > 0) {
                parts.add(new Part(ORDERS[i], fraction));
                left -= fraction;
            }
        }
        return parts;
    }

    /** The fraction that the parts leave to another method. */
    static double rest(List<Part> parts) {
        double left = 1;
        for (Part part : parts) {
            left -= part.fraction();
        }
        return left;
    }

    /** Continues the last terms as a geometric series. */
    private static double relativeError(double[] magnitudes, double[] weights) {
        int order = weights.length - 1;
        double[] terms = new double[order + 1];
        Arrays.setAll(terms, k -> magnitudes[k] * weights[k]);
        // Without pair terms, nothing but rounding errors reaches the higher blocks.
        double scale = Math.max(terms[2], 1e-9 * terms[1]);
        if (Math.max(terms[order], terms[order - 1]) <= 1e-4 * TOLERANCE * scale) {
            return 0;
        }
        double ratio = Math.max(terms[order] / terms[order - 1], Math.sqrt(terms[order] / terms[order - 2]));
        boolean converges = ratio < 1 && Arrays.stream(terms, 2, order).max().orElseThrow() < MAX_GROWTH * scale;
        return converges ? terms[order] * ratio / (1 - ratio) / scale : Double.POSITIVE_INFINITY;
    }
}
