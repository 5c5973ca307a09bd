package org.clocktwin.internal.physics.moderesolved;

import java.util.Arrays;
import java.util.List;
import org.clocktwin.internal.physics.lattice.SiteCouplings;
import org.clocktwin.internal.physics.numerics.BlochVectors;
import org.clocktwin.internal.physics.numerics.LaneArithmetic;
import org.clocktwin.internal.physics.numerics.LaneRowPool;

/**
 * One matrix of overlaps for each lane, and its product with the state: each atom's overlap-weighted sum over the
 * others.
 */
final class PairSums {
    private static final int TERMS_PER_PASS = 3;

    /** For each atom, a row for each of the others, and then rows of zeros up to a whole number of passes. */
    private final double[][][] overlaps;

    private final double[] strongestRows;

    PairSums(List<double[][]> matrices, LaneRowPool rows) {
        int atoms = matrices.get(0).length;
        int terms = (Math.max(0, atoms - 2) / TERMS_PER_PASS + 1) * TERMS_PER_PASS;
        double[][] pairs = rows.take(rowsFor(atoms));
        double[] zeros = pairs[pairs.length - 1];
        overlaps = new double[atoms][terms][];
        for (int j = 0, pair = 0; j < atoms; j++) {
            Arrays.fill(overlaps[j], zeros);
            for (int k = 0; k < j; k++, pair++) {
                overlaps[j][k] = overlaps[k][j - 1] = pairs[pair];
            }
        }
        strongestRows = new double[matrices.size()];
        for (int lane = 0; lane < matrices.size(); lane++) {
            double[][] matrix = matrices.get(lane);
            boolean isRepeated = lane > 0 && matrix == matrices.get(lane - 1);
            strongestRows[lane] = isRepeated ? strongestRows[lane - 1] : SiteCouplings.strongestRow(matrix);
            for (int j = 0, pair = 0; j < atoms; j++) {
                for (int k = 0; k < j; k++, pair++) {
                    pairs[pair][lane] = matrix[j][k];
                }
            }
        }
    }

    static int rowsFor(int atoms) {
        return atoms * (atoms - 1) / 2 + 1;
    }

    /** A lane's {@link SiteCouplings#strongestRow}. */
    double strongestRow(int lane) {
        return strongestRows[lane];
    }

    /** Writes the sum over the other atoms of each part of the state, weighted with their overlaps with this atom. */
    void sumOverOthers(int atom, double[][][] state, double[][] neighbourSums) {
        double[][] weights = overlaps[atom];
        for (int k = 0; k < weights.length; k += TERMS_PER_PASS) {
            double[][] a = other(k, atom, state);
            double[][] b = other(k + 1, atom, state);
            double[][] c = other(k + 2, atom, state);
            for (int part = 0; part < BlochVectors.WIDTH; part++) {
                if (k == 0) {
                    LaneArithmetic.setProducts(
                            neighbourSums[part], weights[k], a[part], weights[k + 1], b[part], weights[k + 2], c[part]);
                } else {
                    LaneArithmetic.addProducts(
                            neighbourSums[part], weights[k], a[part], weights[k + 1], b[part], weights[k + 2], c[part]);
                }
            }
        }
    }

    /** Past the last atom the weight is zero, so any atom will do. */
    private static double[][] other(int k, int atom, double[][][] state) {
        return state[Math.min(state.length - 1, k < atom ? k : k + 1)];
    }
}
