package org.clocktwin.internal.dashboards.stability;

import java.util.List;
import java.util.stream.IntStream;
import org.clocktwin.internal.dashboards.survey.LockSurvey;
import org.clocktwin.internal.dashboards.survey.Reservoir;
import org.clocktwin.internal.dashboards.survey.Samples;

/** The Allan deviation of one lock or of the difference between two, in hertz, before and after correction. */
final class Stability {
    private static final int[] OCTAVES =
            IntStream.rangeClosed(0, 22).map(octave -> 1 << octave).toArray();
    /** A gap this long keeps any window from spanning a jump in time. */
    private static final long UNRELATED_CELLS = 1L << 24;
    /** A window needs this many times its length in rounds for its error bar to mean anything. */
    private static final int MIN_WINDOWS = 4;
    /** Shorter rounds mean that the cycles were stamped on arrival in one batch, so their times are of no use. */
    private static final double MIN_ROUND_SECONDS = 1e-3;

    final double roundSeconds;
    final MeanDifference meanDifference = new MeanDifference();
    final List<AllanDeviation.Point> before;
    final List<AllanDeviation.Point> after;

    private long cell;
    private double cellSeconds = Double.NaN;

    Stability(Samples samples, List<LockSurvey> locks) {
        roundSeconds = usualRoundSeconds(samples, locks);
        AllanDeviation measured = new AllanDeviation(OCTAVES);
        AllanDeviation corrected = new AllanDeviation(OCTAVES);
        if (roundSeconds >= MIN_ROUND_SECONDS) {
            StabilityRounds.forEach(samples, locks, round -> {
                // A round with a pause in it holds the laser's drift through that pause.
                if (!Double.isNaN(round.measuredHz()) && round.longestStepSeconds() <= roundSeconds) {
                    moveTo(round.startSeconds());
                    measured.add(cell, round.measuredHz(), round.varianceHz2());
                    corrected.add(cell, round.correctedHz(), round.varianceHz2());
                    meanDifference.add(round);
                }
            });
        }
        before = wellFounded(measured.finish());
        after = wellFounded(corrected.finish());
    }

    /** Counts from the last round, not from the first, so that a small error in the round's length does not add up. */
    private void moveTo(double seconds) {
        long steps = Math.round((seconds - cellSeconds) / roundSeconds);
        if (steps != 0 || Double.isNaN(cellSeconds)) {
            cell += steps < 0 ? UNRELATED_CELLS : Math.min(steps, UNRELATED_CELLS);
            cellSeconds = seconds;
        }
    }

    private List<AllanDeviation.Point> wellFounded(List<AllanDeviation.Point> points) {
        return points.stream()
                .filter(point -> (long) MIN_WINDOWS * point.cells() <= meanDifference.rounds())
                .toList();
    }

    /** The mean of the ordinary intervals: a median alone is off where times are rounded to whole seconds. */
    private static double usualRoundSeconds(Samples samples, List<LockSurvey> locks) {
        Reservoir<Double> intervals = new Reservoir<>(4096);
        double[] lastSeconds = {Double.NaN};
        StabilityRounds.forEach(samples, locks, round -> {
            if (round.startSeconds() >= lastSeconds[0]) {
                intervals.offer(round.startSeconds() - lastSeconds[0]);
            }
            lastSeconds[0] = round.startSeconds();
        });
        double median = Reservoir.quantile(intervals.values(), 0.5);
        return intervals.values().stream()
                .mapToDouble(Double::doubleValue)
                .filter(interval -> Math.abs(interval - median) < median / 2)
                .average()
                .orElse(Double.NaN);
    }
}
