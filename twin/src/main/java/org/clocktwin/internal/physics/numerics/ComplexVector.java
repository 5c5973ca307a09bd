package org.clocktwin.internal.physics.numerics;

/** Complex numbers as two plain arrays, which the hot loops read directly. */
public final class ComplexVector {
    public final double[] re;
    public final double[] im;

    public ComplexVector(int size) {
        re = new double[size];
        im = new double[size];
    }

    public int size() {
        return re.length;
    }

    public ComplexVector copy() {
        ComplexVector copy = new ComplexVector(size());
        copy.set(this);
        return copy;
    }

    /** The elements at these indices. */
    public ComplexVector select(int[] indices) {
        ComplexVector selected = new ComplexVector(indices.length);
        for (int i = 0; i < indices.length; i++) {
            selected.re[i] = re[indices[i]];
            selected.im[i] = im[indices[i]];
        }
        return selected;
    }

    /** Advances the phase of one element. */
    public void turn(int index, Phasor by) {
        double before = re[index];
        re[index] = before * by.cos() - im[index] * by.sin();
        im[index] = im[index] * by.cos() + before * by.sin();
    }

    public boolean hasNonzero() {
        return LaneArithmetic.largest(re) + LaneArithmetic.largest(im) != 0;
    }

    public void set(ComplexVector other) {
        System.arraycopy(other.re, 0, re, 0, size());
        System.arraycopy(other.im, 0, im, 0, size());
    }

    public void add(double weight, ComplexVector other) {
        LaneArithmetic.addScaled(re, re, weight, other.re);
        LaneArithmetic.addScaled(im, im, weight, other.im);
    }
}
