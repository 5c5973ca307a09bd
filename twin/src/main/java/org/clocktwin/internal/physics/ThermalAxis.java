package org.clocktwin.internal.physics;

import java.util.Arrays;
import java.util.Locale;

/**
 * The Boltzmann distribution over one axis's modes, as equally likely levels. Tabulating the overlaps of all pairs of
 * levels once costs less than computing them for each sample.
 */
final class ThermalAxis {
    static final int LEVELS = 512;

    private static final double KELVIN_PER_HZ = 4.799243073e-11;
    private static final double HIGHEST_MEAN_MODE = 10_000;
    private static final BoundedCache<Double, ThermalAxis> RECENT = new BoundedCache<>(4, axis -> 1);

    private final int[] modes = new int[LEVELS];
    // Single precision halves the tables, which are read at random.
    private final float[] s = new float[LEVELS * LEVELS];
    private final float[] p = new float[LEVELS * LEVELS];
    private final double meanS;
    private final double meanP;

    private ThermalAxis(double meanMode) {
        double quantum = StrictMath.log1p(1 / meanMode);
        Arrays.setAll(modes, level -> (int) (-StrictMath.log1p(-(level + 0.5) / LEVELS) / quantum));
        Overlaps overlaps = new Overlaps(modes[LEVELS - 1]);
        for (int i = 0; i < LEVELS; i++) {
            for (int j = 0; j <= i; j++) {
                s[i * LEVELS + j] = s[j * LEVELS + i] = (float) overlaps.s(modes[i], modes[j]);
                p[i * LEVELS + j] = p[j * LEVELS + i] = (float) overlaps.p(modes[i], modes[j]);
            }
        }
        meanS = mean(s);
        meanP = mean(p);
    }

    static ThermalAxis of(double meanMode) {
        if (!(meanMode >= 0 && meanMode <= HIGHEST_MEAN_MODE)) {
            throw new BeyondModelException(String.format(
                    Locale.ROOT,
                    "The lattice's temperatures and frequencies give a mean mode number of %.3g, and this model takes"
                            + " up to %.0f: check their units.",
                    meanMode,
                    HIGHEST_MEAN_MODE));
        }
        return RECENT.get(meanMode, ThermalAxis::new);
    }

    static double meanMode(double microkelvin, double frequencyHz) {
        return 1 / StrictMath.expm1(KELVIN_PER_HZ * frequencyHz / (1e-6 * microkelvin));
    }

    /** The level at a quantile between 0 and 1. */
    static int level(double quantile) {
        return Math.min(LEVELS - 1, (int) (quantile * LEVELS));
    }

    double s(int level, int other) {
        return s[level * LEVELS + other];
    }

    double p(int level, int other) {
        return p[level * LEVELS + other];
    }

    double meanS() {
        return meanS;
    }

    double meanP() {
        return meanP;
    }

    /** Each level's Rabi frequency over the thermal mean: Laguerre's polynomial of the squared Lamb–Dicke parameter. */
    double[] rabiShares(double lambDickeSquared) {
        double[] laguerre = new double[modes[LEVELS - 1] + 2];
        laguerre[0] = 1;
        laguerre[1] = 1 - lambDickeSquared;
        for (int n = 1; n + 1 < laguerre.length; n++) {
            laguerre[n + 1] = ((2 * n + 1 - lambDickeSquared) * laguerre[n] - n * laguerre[n - 1]) / (n + 1);
        }
        double mean = Arrays.stream(modes).mapToDouble(mode -> laguerre[mode]).sum() / LEVELS;
        return Arrays.stream(modes).mapToDouble(mode -> laguerre[mode] / mean).toArray();
    }

    private static double mean(float[] table) {
        double sum = 0;
        for (float value : table) {
            sum += value;
        }
        return sum / table.length;
    }
}
