package org.clocktwin.internal.dashboards.figures;

import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.dashboards.survey.DensityComparison;
import org.clocktwin.internal.estimation.Twin;
import org.clocktwin.internal.estimation.correction.Estimate;

/** The density coefficient that a profile predicts between two densities, with its systematic uncertainty. */
public record ProfileCoefficient(double hzPerCount, double sigmaHzPerCount) {

    /**
     * At the mean atom numbers of a comparison, and the conditions of one cycle at each density. Empty where the
     * model has no answer.
     */
    public static Optional<ProfileCoefficient> of(
            Twin twin, DensityComparison comparison, Cycle highCycle, Cycle lowCycle) {
        Optional<Estimate> high = estimate(twin, comparison, highCycle, comparison.highCount());
        if (comparison.lowCount() == 0) {
            return high.map(only -> new ProfileCoefficient(
                    only.shiftHz() / comparison.densityStep(), only.sigmaHz() / comparison.densityStep()));
        }
        return high.flatMap(dense -> estimate(twin, comparison, lowCycle, comparison.lowCount())
                .map(sparse -> new ProfileCoefficient(
                        (dense.shiftHz() - sparse.shiftHz()) / comparison.densityStep(),
                        sigmaOfDifferenceHz(twin, dense, sparse) / comparison.densityStep())));
    }

    private static Optional<Estimate> estimate(Twin twin, DensityComparison comparison, Cycle cycle, double count) {
        return LockPoint.of(twin, cycle)
                .flatMap(point -> point.atMeansOf(comparison, twin.profile()).atCount(twin, count));
    }

    /** The two shifts share their parameters, so their slopes are subtracted before the covariance is applied. */
    private static double sigmaOfDifferenceHz(Twin twin, Estimate high, Estimate low) {
        double[] slopes = MathArrays.ebeSubtract(
                high.solution().shiftSlopes().perParameter(),
                low.solution().shiftSlopes().perParameter());
        double[][] covariance =
                twin.profile().covariance(twin.predictor().table().varied());
        double variance = IntStream.range(0, slopes.length)
                .mapToDouble(i -> slopes[i] * MathArrays.linearCombination(covariance[i], slopes))
                .sum();
        return Math.hypot(
                Math.sqrt(Math.max(0, variance)),
                high.budget().modelErrorHz() - low.budget().modelErrorHz());
    }
}
