package org.clocktwin.internal.dashboards.survey;

import static org.clocktwin.internal.dashboards.plot.Columns.column;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.clocktwin.internal.trend.Quantity;
import org.clocktwin.internal.trend.Sample;

/**
 * One short measurement of the line at high density minus the line at low density. It owes nothing to the model of the
 * shift, so it can test that model.
 *
 * @param densityStep high minus low
 * @param errorHz what is left of {@code measuredHz} after the correction
 * @param sigmaHz from the cycles' stated noise; NaN if they state none
 * @param seconds the running time that it took; NaN for a shift that the laboratory measured itself
 * @param profile the hash of the one that gave the corrections
 */
public record DensityDifference(
        Level high,
        Level low,
        double densityStep,
        double measuredHz,
        double errorHz,
        double sigmaHz,
        double depthEr,
        double areaPi,
        int cycles,
        double seconds,
        String profile) {

    private static final double MIN_DENSITY_RATIO = 1.3;
    /** With fewer changes between high and low, the laser's drift could pass for a shift. */
    private static final int MIN_ALTERNATIONS = 2;
    /** A step longer than this, and than ten usual ones, is a pause, through which the drift is not linear. */
    private static final double MIN_PAUSE_SECONDS = 60;

    /**
     * The cycles at one of the two densities.
     *
     * @param count their mean atom number, in the detector's unit
     * @param density that less the detector's offset, times {@code density_scale}; of the lowest lock, where several count as low
     * @param lastSeconds the time of the last of them
     */
    public record Level(double count, double density, double lastSeconds) {}

    /** From a cycle that carries the laboratory's own measurement against a reference atom number. */
    static Optional<DensityDifference> ofMeasuredShift(Sample sample, double countOffset) {
        double count = sample.get(Quantity.ATOMS);
        double referenceCount = sample.getOr(Quantity.REFERENCE_ATOMS, 0);
        Level own = new Level(count, densityOf(sample, count, countOffset), sample.seconds());
        Level reference = new Level(
                referenceCount,
                referenceCount == 0 ? 0 : densityOf(sample, referenceCount, countOffset),
                sample.seconds());
        double sign = Math.signum(own.density() - reference.density());
        return sign == 0
                ? Optional.empty()
                : Optional.of(new DensityDifference(
                        sign > 0 ? own : reference,
                        sign > 0 ? reference : own,
                        Math.abs(own.density() - reference.density()),
                        sign * sample.get(Quantity.MEASURED_SHIFT),
                        sign * sample.get(Quantity.RESIDUAL),
                        sample.get(Quantity.RESIDUAL_SIGMA),
                        sample.depthEr(),
                        sample.get(Quantity.PULSE_AREA),
                        1,
                        Double.NaN,
                        sample.tags().profile()));
    }

    /**
     * Fits {@code line = offset(state, side) + drift·t + difference·[density is high]} to consecutive cycles of one
     * group by least squares. Empty unless they alternate between two densities without a pause.
     */
    static Optional<DensityDifference> ofBlock(List<Sample> block, double countOffset) {
        double[] density = column(block, sample -> densityOf(sample, sample.get(Quantity.ATOMS), countOffset));
        double meanDensity = StatUtils.mean(density);
        double[] isHigh =
                Arrays.stream(density).map(one -> one > meanDensity ? 1 : 0).toArray();
        double[] isLow = Arrays.stream(isHigh).map(high -> 1 - high).toArray();
        long alternations = IntStream.range(1, isHigh.length)
                .filter(i -> isHigh[i] != isHigh[i - 1])
                .count();
        // The loading's own scatter would split one density into two that always agree.
        if (alternations < MIN_ALTERNATIONS
                || meanWhere(isHigh, density) < MIN_DENSITY_RATIO * meanWhere(isLow, density)) {
            return Optional.empty();
        }
        double[] seconds = column(block, Sample::seconds);
        double[] weights = weightsOf(block, isHigh, seconds);
        if (hasPause(seconds) || !Double.isFinite(weights[0])) {
            return Optional.empty();
        }
        double[] counts = column(block, sample -> sample.get(Quantity.ATOMS));
        double errorHz =
                dot(weights, lessSlotMeans(block, column(block, sample -> sample.get(Quantity.CORRECTED_LINE))));
        double[] noiseHz =
                MathArrays.ebeMultiply(weights, column(block, sample -> sample.get(Quantity.RESIDUAL_SIGMA)));
        int size = block.size();
        return Optional.of(new DensityDifference(
                new Level(meanWhere(isHigh, counts), meanWhere(isHigh, density), lastWhere(isHigh, seconds)),
                new Level(
                        meanWhere(isLow, counts), lowestLockDensity(block, density, isLow), lastWhere(isLow, seconds)),
                dot(weights, density),
                errorHz - dot(weights, column(block, sample -> sample.get(Quantity.CORRECTION))),
                errorHz,
                MathArrays.safeNorm(noiseHz),
                StatUtils.mean(column(block, Sample::depthEr)),
                StatUtils.mean(column(block, sample -> sample.get(Quantity.PULSE_AREA))),
                size,
                (seconds[size - 1] - seconds[0]) * size / (size - 1),
                block.get(0).tags().profile()));
    }

    public double endSeconds() {
        return Math.max(high.lastSeconds(), low.lastSeconds());
    }

    private static double densityOf(Sample sample, double count, double countOffset) {
        return (count - countOffset) * sample.getOr(Quantity.DENSITY_SCALE, 1);
    }

    /** Weights whose sum over any column gives its high minus low; NaN if offsets and drift leave almost none of that. */
    private static double[] weightsOf(List<Sample> block, double[] isHigh, double[] seconds) {
        double[] contrast = lessSlotMeans(block, isHigh);
        double[] times = lessSlotMeans(block, seconds);
        double drift = dot(times, times) > 0 ? dot(contrast, times) / dot(times, times) : 0;
        double[] free = MathArrays.ebeSubtract(contrast, MathArrays.scale(drift, times));
        // Equal halves give a quarter of the cycles; a block with a few stray loads gives far less.
        double leverage = dot(free, free);
        return MathArrays.scale(leverage > block.size() / 10.0 ? 1 / leverage : Double.NaN, free);
    }

    private static double[] lessSlotMeans(List<Sample> block, double[] values) {
        Map<String, List<Integer>> slots = IntStream.range(0, values.length)
                .boxed()
                .collect(Collectors.groupingBy(i -> block.get(i).tags().slot()));
        double[] centred = new double[values.length];
        for (List<Integer> slot : slots.values()) {
            double mean = slot.stream().mapToDouble(i -> values[i]).average().orElseThrow();
            slot.forEach(i -> centred[i] = values[i] - mean);
        }
        return centred;
    }

    private static double lowestLockDensity(List<Sample> block, double[] density, double[] isLow) {
        return Collections.min(IntStream.range(0, density.length)
                .filter(i -> isLow[i] > 0)
                .boxed()
                .collect(Collectors.groupingBy(
                        i -> block.get(i).tags().lock(), Collectors.averagingDouble(i -> density[i])))
                .values());
    }

    private static boolean hasPause(double[] seconds) {
        double[] steps = IntStream.range(1, seconds.length)
                .mapToDouble(i -> Math.abs(seconds[i] - seconds[i - 1]))
                .sorted()
                .toArray();
        return steps[steps.length - 1] > Math.max(MIN_PAUSE_SECONDS, 10 * steps[steps.length / 2]);
    }

    private static double meanWhere(double[] isIn, double[] values) {
        return dot(isIn, values) / StatUtils.sum(isIn);
    }

    private static double lastWhere(double[] isIn, double[] values) {
        return values[
                IntStream.range(0, isIn.length).filter(i -> isIn[i] > 0).max().orElseThrow()];
    }

    private static double dot(double[] one, double[] other) {
        return MathArrays.linearCombination(one, other);
    }
}
