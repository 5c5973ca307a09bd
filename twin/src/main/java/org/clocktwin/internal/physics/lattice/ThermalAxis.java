package org.clocktwin.internal.physics.lattice;

import com.github.benmanes.caffeine.cache.Cache;
import java.util.Arrays;
import java.util.Locale;
import org.clocktwin.internal.compute.Caches;
import org.clocktwin.internal.physics.problem.BeyondModelException;

/**
 * The Boltzmann distribution over one axis's modes, as equally likely levels. Tabulating the overlaps of all pairs of
 * levels once costs less than computing them for each sample.
 */
public final class ThermalAxis {
    static final int LEVELS = 512;

    private static final double KELVIN_PER_HZ = 4.799243073e-11;
    private static final double MAX_MEAN_MODE = 10_000;
    private static final Cache<Double, ThermalAxis> RECENT = Caches.ofEntries(4);

    private final int[] modes = new int[LEVELS];

    // The table is read at random, so it is kept small. Levels of one mode share a place in it, the s-wave and the
    // p-wave overlap of a pair are neighbours, and single precision is enough.
    private final int[] places = new int[LEVELS];
    private final int width;
    private final float[] table;

    private final double meanS;
    private final double meanP;

    private ThermalAxis(double meanMode) {
        double quantum = StrictMath.log1p(1 / meanMode);
        Arrays.setAll(modes, level -> (int) (-StrictMath.log1p(-(level + 0.5) / LEVELS) / quantum));
        ModeOverlaps overlaps = new ModeOverlaps(modes[LEVELS - 1]);
        int[] distinct = Arrays.stream(modes).distinct().toArray();
        Arrays.setAll(places, level -> Arrays.binarySearch(distinct, modes[level]));
        width = distinct.length;
        table = new float[2 * width * width];
        for (int i = 0; i < width; i++) {
            for (int j = 0; j <= i; j++) {
                int below = 2 * (i * width + j);
                int above = 2 * (j * width + i);
                table[below] = table[above] = (float) overlaps.s(distinct[i], distinct[j]);
                table[below + 1] = table[above + 1] = (float) overlaps.p(distinct[i], distinct[j]);
            }
        }
        meanS = mean(this::s);
        meanP = mean(this::p);
    }

    public static ThermalAxis of(double meanMode) {
        if (!(meanMode >= 0 && meanMode <= MAX_MEAN_MODE)) {
            throw new BeyondModelException(String.format(
                    Locale.ROOT,
                    "The lattice's temperatures and frequencies give a mean mode number of %.3g, and this model takes"
                            + " up to %.0f: check their units.",
                    meanMode,
                    MAX_MEAN_MODE));
        }
        return RECENT.get(meanMode, ThermalAxis::new);
    }

    public static double meanMode(double microkelvin, double frequencyHz) {
        return 1 / StrictMath.expm1(KELVIN_PER_HZ * frequencyHz / (1e-6 * microkelvin));
    }

    /** The level at a quantile between 0 and 1. */
    static int level(double quantile) {
        return Math.min(LEVELS - 1, (int) (quantile * LEVELS));
    }

    double s(int level, int other) {
        return table[2 * (places[level] * width + places[other])];
    }

    double p(int level, int other) {
        return table[2 * (places[level] * width + places[other]) + 1];
    }

    public double meanS() {
        return meanS;
    }

    public double meanP() {
        return meanP;
    }

    /** Each level's Rabi frequency over the thermal mean: Laguerre's polynomial of the squared Lamb–Dicke parameter. */
    double[] relativeRabi(double lambDickeSquared) {
        double[] laguerre = new double[modes[LEVELS - 1] + 2];
        laguerre[0] = 1;
        laguerre[1] = 1 - lambDickeSquared;
        for (int n = 1; n + 1 < laguerre.length; n++) {
            laguerre[n + 1] = ((2 * n + 1 - lambDickeSquared) * laguerre[n] - n * laguerre[n - 1]) / (n + 1);
        }
        double mean = Arrays.stream(modes).mapToDouble(mode -> laguerre[mode]).sum() / LEVELS;
        return Arrays.stream(modes).mapToDouble(mode -> laguerre[mode] / mean).toArray();
    }

    private static double mean(SiteCouplings.OfPair overlap) {
        double sum = 0;
        for (int level = 0; level < LEVELS; level++) {
            for (int other = 0; other < LEVELS; other++) {
                sum += overlap.between(level, other);
            }
        }
        return sum / (LEVELS * LEVELS);
    }
}
