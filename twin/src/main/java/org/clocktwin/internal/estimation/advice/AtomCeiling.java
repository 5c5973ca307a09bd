package org.clocktwin.internal.estimation.advice;

import java.util.function.DoubleUnaryOperator;
import org.clocktwin.internal.estimation.correction.Estimate;
import org.clocktwin.internal.estimation.correction.Predictor;
import org.clocktwin.internal.estimation.table.ResponseTable;
import org.clocktwin.internal.physics.problem.BeyondModelException;

/**
 * The highest reading of the detector up to which the correction's σ stays under a target.
 *
 * @param isModelLimit whether the model's range, or its contrast, ends before the target is reached
 */
record AtomCeiling(double count, boolean isModelLimit) {
    private static final double MIN_OVER_PRESENT = 1e-6;

    /** Bounds the search for the linear model, which has no limit of its own. */
    private static final double MAX_OVER_PRESENT = 1000;

    private static final int BISECTIONS = 20;

    static AtomCeiling find(Predictor predictor, OperatingPoint point, double targetHz) {
        double offset = predictor.profile().detector().offset();
        double present = point.count() - offset;
        DoubleUnaryOperator sigmaHz = signal -> {
            try {
                Estimate estimate =
                        signal > MAX_OVER_PRESENT * present ? null : predictor.lookUp(point.withCount(offset + signal));
                return estimate == null || estimate.solution().contrast() < ResponseTable.MIN_CONTRAST
                        ? Double.NaN
                        : estimate.sigmaHz();
            } catch (BeyondModelException beyond) {
                return Double.NaN;
            }
        };
        double good = 0;
        double bad = MIN_OVER_PRESENT * present;
        while (sigmaHz.applyAsDouble(bad) <= targetHz) {
            good = bad;
            // Dense loadings are slow to solve, so the search does not overshoot far there.
            bad *= bad < present / 4 ? 2 : 1.3;
        }
        for (int i = 0; i < BISECTIONS && good > 0; i++) {
            double middle = (good + bad) / 2;
            if (sigmaHz.applyAsDouble(middle) <= targetHz) {
                good = middle;
            } else {
                bad = middle;
            }
        }
        return new AtomCeiling(offset + good, Double.isNaN(sigmaHz.applyAsDouble(bad)));
    }
}
