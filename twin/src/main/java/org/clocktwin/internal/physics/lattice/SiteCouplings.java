package org.clocktwin.internal.physics.lattice;

import java.util.Arrays;

/** How the atoms of one site differ. Each number is relative to its thermal mean; the diagonals are zero. */
public final class SiteCouplings {
    /** A function of two different atoms. */
    @FunctionalInterface
    public interface OfPair {
        double between(int atom, int other);
    }

    public final double[][] pWave;
    public final double[][] sWave;
    public final double[] rabi;

    /** With one atom for each Rabi frequency. */
    public SiteCouplings(OfPair pWave, OfPair sWave, double[] rabi) {
        this.pWave = symmetric(pWave, rabi.length);
        this.sWave = symmetric(sWave, rabi.length);
        this.rabi = rabi.clone();
    }

    /** Atoms that all feel the same pulse. */
    public static SiteCouplings evenlyDriven(int atoms, OfPair pWave, OfPair sWave) {
        double[] rabi = new double[atoms];
        Arrays.fill(rabi, 1);
        return new SiteCouplings(pWave, sWave, rabi);
    }

    /** Atoms that all collide alike, and differ only in their Rabi frequencies. */
    public static SiteCouplings collective(double[] rabi) {
        return new SiteCouplings((atom, other) -> 1, (atom, other) -> 1, rabi);
    }

    public int atoms() {
        return rabi.length;
    }

    /** The p-wave overlap of two atoms. */
    public double pWave(int atom, int other) {
        return pWave[atom][other];
    }

    /** The largest sum of one atom's absolute overlaps, divided by the number of atoms. */
    public static double strongestRow(double[][] overlaps) {
        double strongest = 0;
        for (double[] row : overlaps) {
            double sum = 0;
            for (double overlap : row) {
                sum += Math.abs(overlap);
            }
            strongest = Math.max(strongest, sum);
        }
        return strongest / overlaps.length;
    }

    private static double[][] symmetric(OfPair value, int atoms) {
        double[][] matrix = new double[atoms][atoms];
        for (int j = 0; j < atoms; j++) {
            for (int k = 0; k < j; k++) {
                matrix[j][k] = matrix[k][j] = value.between(j, k);
            }
        }
        return matrix;
    }
}
