package org.clocktwin.internal.physics.numerics;

import java.util.Arrays;

/**
 * A pool of rows of zeros for {@link LaneArithmetic}. They are allocated in one go, and each fills whole cache lines,
 * so they all start at the same place in a line. A vector load then seldom straddles two lines. Only the speed depends
 * on that.
 */
public final class LaneRowPool {
    private static final int DOUBLES_PER_CACHE_LINE = 8;
    private static final int DOUBLES_PER_ARRAY_HEADER = 2;

    private final double[][] pool;
    private int taken;

    /** Each row has a few spare lanes. */
    public LaneRowPool(int count, int lanes) {
        pool = new double[count][lanes + Math.floorMod(-lanes - DOUBLES_PER_ARRAY_HEADER, DOUBLES_PER_CACHE_LINE)];
    }

    /** Rows of the same length outside any pool, for code whose speed does not matter. */
    public static double[][] unpooled(int count, int lanes) {
        return new LaneRowPool(count, lanes).pool;
    }

    public double[] one() {
        return pool[taken++];
    }

    public double[][] take(int count) {
        double[][] rows = new double[count][];
        Arrays.setAll(rows, i -> one());
        return rows;
    }

    /** One row for each part of each atom's spin. */
    public double[][][] spins(int atoms) {
        double[][][] spins = new double[atoms][][];
        Arrays.setAll(spins, atom -> take(BlochVectors.WIDTH));
        return spins;
    }
}
