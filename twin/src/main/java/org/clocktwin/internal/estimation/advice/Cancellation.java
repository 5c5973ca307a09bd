package org.clocktwin.internal.estimation.advice;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.clocktwin.internal.estimation.correction.Estimate;
import org.clocktwin.internal.estimation.correction.Predictor;
import org.clocktwin.internal.estimation.correction.Readouts;
import org.clocktwin.internal.estimation.table.Query;
import org.clocktwin.internal.estimation.table.ResponseTable;
import org.clocktwin.internal.estimation.table.Solution;
import org.clocktwin.internal.physics.problem.BeyondModelException;
import org.clocktwin.internal.profile.Profile;
import org.jspecify.annotations.Nullable;

/**
 * Where along one axis the shift vanishes, with the same detector signal and all else as it is now.
 *
 * @param from the first value at which the model had an answer; NaN if it had none
 * @param zero null if the shift keeps its sign
 */
record Cancellation(
        CancellationAxis axis,
        double from,
        double to,
        @Nullable Zero zero) {
    private static final double RELATIVE_STEP = 1e-3;
    private static final double ROOT_TOLERANCE = 1e-7;
    private static final int MAX_EVALUATIONS = 200;

    /** The instability ratio is the projection noise there, over that now. */
    record Zero(double value, double sigma, double contrast, double instabilityRatio) {}

    /** Finds the lowest zero. */
    static Cancellation find(CancellationAxis axis, Predictor predictor, Query query, Estimate now) {
        double from = Double.NaN;
        double before = Double.NaN;
        double to = Double.NaN;
        double beforeHz = Double.NaN;
        for (double node : axis.nodes(predictor.profile().sequence(query.conditions(), query.kind()))) {
            double shiftHz = usableShiftHz(axis, predictor, axis.at(query, node));
            if (!Double.isNaN(shiftHz)) {
                from = Double.isNaN(from) ? node : from;
                to = node;
            }
            Zero zero = beforeHz * shiftHz <= 0 && beforeHz != shiftHz
                    ? refine(axis, predictor, query, now, before, node)
                    : null;
            if (zero != null) {
                return new Cancellation(axis, from, to, zero);
            }
            before = node;
            beforeHz = shiftHz;
        }
        return new Cancellation(axis, from, to, null);
    }

    /** The table has nodes in the pulse area already. At a new depth or width, one solve is cheaper than its nodes. */
    private static Solution solve(CancellationAxis axis, Predictor predictor, Query query) {
        return axis == CancellationAxis.PULSE_AREA
                ? predictor.bareTable().lookUp(query)
                : predictor.bareTable().solve(query);
    }

    private static double usableShiftHz(CancellationAxis axis, Predictor predictor, Query query) {
        try {
            Solution solution = solve(axis, predictor, query);
            return solution.contrast() < ResponseTable.MIN_CONTRAST ? Double.NaN : solution.shiftHz();
        } catch (BeyondModelException beyond) {
            return Double.NaN;
        }
    }

    /** Null if the change of sign is a jump of the phase, not a zero. */
    private static @Nullable Zero refine(
            CancellationAxis axis, Predictor predictor, Query query, Estimate now, double from, double to) {
        DoubleUnaryOperator shiftHz =
                value -> solve(axis, predictor, axis.at(query, value)).shiftHz();
        try {
            // The last two zeros turn off Brent's absolute test on the shift, which may be microhertz throughout.
            double root =
                    new BrentSolver(ROOT_TOLERANCE, 0, 0).solve(MAX_EVALUATIONS, shiftHz::applyAsDouble, from, to);
            double step = RELATIVE_STEP * root;
            double slope = (shiftHz.applyAsDouble(root + step) - shiftHz.applyAsDouble(root - step)) / (2 * step);
            Query atRoot = axis.at(query, root);
            Solution there = solve(axis, predictor, atRoot);
            if (Math.abs(there.shiftHz()) > Math.abs(slope) * step / 10) {
                return null;
            }
            // The area is rounded to a node of the table, so that the σ needs one slice instead of six.
            Query near = axis == CancellationAxis.PULSE_AREA ? axis.at(query, Math.rint(root * 100) / 100) : atRoot;
            Profile profile = predictor.profile();
            double instabilityRatio = Math.sqrt(Readouts.lockVarianceHz2(profile, atRoot.conditions(), there)
                    / Readouts.lockVarianceHz2(profile, query.conditions(), now.solution()));
            return new Zero(
                    root, predictor.lookUp(near).sigmaHz() / Math.abs(slope), there.contrast(), instabilityRatio);
        } catch (BeyondModelException noLockThere) {
            return null;
        }
    }
}
