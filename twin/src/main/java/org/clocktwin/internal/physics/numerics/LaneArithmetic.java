package org.clocktwin.internal.physics.numerics;

/**
 * Arithmetic on rows that hold one number for each of many trajectories, a lane each.
 *
 * <p>Java 17 turns a loop into vector instructions only if it indexes every array alike, sums nothing across lanes, and
 * touches at most seven arrays. So each loop here is small: one more term can make it eight times slower. None fuses a multiplication with an
 * addition, so that every processor gives the same result.
 */
public final class LaneArithmetic {
    private LaneArithmetic() {}

    public static void copy(double[][] from, double[][] to) {
        for (int row = 0; row < from.length; row++) {
            System.arraycopy(from[row], 0, to[row], 0, from[row].length);
        }
    }

    /** {@code out = base + factor·row}; {@code out} may be {@code base}. */
    public static void addScaled(double[] out, double[] base, double factor, double[] row) {
        for (int i = 0; i < out.length; i++) {
            out[i] = base[i] + factor * row[i];
        }
    }

    /** {@code out = factor·row + otherFactor·other}. */
    public static void combine(double[] out, double factor, double[] row, double otherFactor, double[] other) {
        for (int i = 0; i < out.length; i++) {
            out[i] = factor * row[i] + otherFactor * other[i];
        }
    }

    /** {@code out += factor·row + otherFactor·other}. */
    public static void addCombination(double[] out, double factor, double[] row, double otherFactor, double[] other) {
        for (int i = 0; i < out.length; i++) {
            out[i] += factor * row[i] + otherFactor * other[i];
        }
    }

    /** {@code out += factor·a·b}. */
    public static void addProduct(double[] out, double factor, double[] a, double[] b) {
        for (int i = 0; i < out.length; i++) {
            out[i] += factor * a[i] * b[i];
        }
    }

    /** {@code out += (x·a + y·b)·row}. */
    public static void addBilinear(double[] out, double[] row, double x, double[] a, double y, double[] b) {
        for (int i = 0; i < out.length; i++) {
            out[i] += (x * a[i] + y * b[i]) * row[i];
        }
    }

    /** {@code out = a·b + c·d + e·f}. */
    public static void setProducts(
            double[] out, double[] a, double[] b, double[] c, double[] d, double[] e, double[] f) {
        for (int i = 0; i < out.length; i++) {
            out[i] = a[i] * b[i] + c[i] * d[i] + e[i] * f[i];
        }
    }

    /** {@code out += a·b + c·d + e·f}. */
    public static void addProducts(
            double[] out, double[] a, double[] b, double[] c, double[] d, double[] e, double[] f) {
        for (int i = 0; i < out.length; i++) {
            out[i] += a[i] * b[i] + c[i] * d[i] + e[i] * f[i];
        }
    }

    /** Summed in order, so that it is the same everywhere, and so not turned into vector instructions. */
    public static double dot(double[] left, double[] right) {
        double sum = 0;
        for (int i = 0; i < left.length; i++) {
            sum += left[i] * right[i];
        }
        return sum;
    }

    /** The largest magnitude in a row. */
    public static double largest(double[] row) {
        double largest = 0;
        for (double value : row) {
            largest = Math.max(largest, Math.abs(value));
        }
        return largest;
    }

    /** Raises {@code largest} to the magnitudes in a row, or to NaN. */
    public static void keepLargest(double[] largest, double[] row) {
        for (int i = 0; i < largest.length; i++) {
            largest[i] = Math.max(largest[i], Math.abs(row[i]));
        }
    }
}
