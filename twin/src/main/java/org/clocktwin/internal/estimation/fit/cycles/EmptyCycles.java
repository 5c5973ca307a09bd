package org.clocktwin.internal.estimation.fit.cycles;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.clocktwin.internal.estimation.correction.Medians;
import org.clocktwin.internal.profile.values.Uncertain;
import org.jspecify.annotations.Nullable;

/**
 * What the cycles without loading say of the detector's offset.
 *
 * @param offset in the detector's unit; null if there are too few cycles to judge their scatter
 */
public record EmptyCycles(long used, @Nullable Uncertain offset) {
    private static final int MIN_CYCLES = 4;
    private static final int BATCHES = 12;
    private static final double OUTLIER_SIGMAS = 6;

    /** The counts are in their order of arrival. */
    static EmptyCycles of(double[] counts, SetAside setAside) {
        if (counts.length < MIN_CYCLES) {
            setAside.add("empty, and too few to estimate their scatter", counts.length);
            return new EmptyCycles(0, null);
        }
        double median = Medians.of(counts);
        // Rounded counts can be mostly equal, so the nearest other value sets a floor on the scatter.
        double[] distances =
                Arrays.stream(counts).map(count -> Math.abs(count - median)).toArray();
        double resolution =
                Arrays.stream(distances).filter(distance -> distance > 0).min().orElse(0);
        double limit = OUTLIER_SIGMAS * Math.max(resolution, Medians.of(distances) / Medians.OF_ABSOLUTE_NORMAL);
        double[] kept = Arrays.stream(counts)
                .filter(count -> Math.abs(count - median) <= limit)
                .toArray();
        setAside.add("outlier", counts.length - kept.length);
        // An offset that drifts shows in the means of batches, and not in the scatter of single cycles.
        double sigma = Math.max(errorOfMean(kept), kept.length < 2 * BATCHES ? 0 : errorOfMean(batchMeans(kept)));
        return new EmptyCycles(kept.length, new Uncertain(StatUtils.mean(kept), sigma));
    }

    private static double[] batchMeans(double[] values) {
        int length = values.length / BATCHES;
        return IntStream.range(0, BATCHES)
                .mapToDouble(batch -> StatUtils.mean(values, batch * length, length))
                .toArray();
    }

    private static double errorOfMean(double[] values) {
        return Math.sqrt(StatUtils.variance(values) / values.length);
    }
}
