package org.clocktwin.internal.physics;

/** Complex numbers as two plain arrays, which the hot loops read directly. */
final class ComplexVector {
    final double[] re;
    final double[] im;

    ComplexVector(int size) {
        re = new double[size];
        im = new double[size];
    }

    int size() {
        return re.length;
    }

    ComplexVector copy() {
        ComplexVector copy = new ComplexVector(size());
        copy.set(this);
        return copy;
    }

    void set(ComplexVector other) {
        System.arraycopy(other.re, 0, re, 0, size());
        System.arraycopy(other.im, 0, im, 0, size());
    }

    void add(double weight, ComplexVector other) {
        add(re, weight, other.re);
        add(im, weight, other.im);
    }

    private static void add(double[] sum, double weight, double[] term) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += weight * term[i];
        }
    }
}
