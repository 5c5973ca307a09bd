package org.clocktwin.internal.estimation.fit.solver;

import java.util.Comparator;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.clocktwin.internal.physics.problem.BeyondModelException;
import org.jspecify.annotations.Nullable;

/**
 * Finds the pulls of least χ², priors included, by Gauss–Newton steps within the parameters' bounds.
 *
 * <p>The data fix little more than products, such as χ times the atoms in a count, so the minimum lies in a narrow,
 * curved valley. A method that only goes downhill, such as Levenberg–Marquardt, creeps along it, and each step costs a
 * new table of the model. So a few steps may go uphill, as in the watchdog method: the first leaves the valley along
 * its tangent, and the next returns to it much farther on.
 */
public final class BoundedLeastSquares {
    private static final int MAX_EVALUATIONS = 60;
    private static final int MAX_STEPS_UPHILL = 2;
    private static final double MIN_STEP_FRACTION = 0.01;

    /**
     * A stalled search has converged if less χ² than this is left to gain: it is within a sigma, and limited by the
     * table's rounding.
     */
    private static final double STALLED_GAIN = 0.5;

    /** The gain is by how much χ² has fallen since the start. */
    public record Minimum(double[] pulls, NormalEquations equations, double gain, boolean hasConverged) {
        private double cost() {
            return new Point(pulls, equations).cost();
        }
    }

    private record Point(double[] pulls, NormalEquations equations) {
        double cost() {
            return equations.chiSquare() + NormalEquations.priorChiSquare(pulls);
        }
    }

    /** @param gain in χ², if the model were linear */
    private record Move(RealVector pulls, double gain) {}

    private final FitParameters parameters;
    private final Function<double[], NormalEquations> equationsAt;

    BoundedLeastSquares(FitParameters parameters, Function<double[], NormalEquations> equationsAt) {
        this.parameters = parameters;
        this.equationsAt = equationsAt;
    }

    /**
     * As {@link #from}, and again from the {@link MirroredStart} if there is one. Returns the lower minimum, with its gain
     * over the given pulls.
     */
    Minimum fromBothSides(double[] pulls, double minGain) {
        Minimum first = from(pulls, minGain);
        Optional<double[]> mirrored = MirroredStart.of(first.pulls(), first.equations(), parameters);
        if (mirrored.isEmpty()) {
            return first;
        }
        try {
            Minimum second = from(mirrored.get(), minGain);
            double furtherGain = first.cost() - second.cost();
            return furtherGain > minGain
                    ? new Minimum(second.pulls(), second.equations(), first.gain() + furtherGain, second.hasConverged())
                    : first;
        } catch (BeyondModelException startTooFar) {
            return first;
        }
    }

    /** @param minGain it stops where a further step would gain less χ² than this */
    Minimum from(double[] pulls, double minGain) {
        Point start = new Point(pulls, equationsAt.apply(pulls));
        Point best = start;
        Point current = start;
        double fraction = 1;
        int stepsUphill = 0;
        for (int evaluation = 0; evaluation < MAX_EVALUATIONS && fraction > MIN_STEP_FRACTION; evaluation++) {
            Move move = moveFrom(current);
            if (move.gain() < minGain && current.cost() < best.cost() + minGain) {
                return new Minimum(current.pulls(), current.equations(), start.cost() - current.cost(), true);
            }
            Point next = tryStep(current, move.pulls().mapMultiply(stepsUphill == 0 ? fraction : 1));
            if (next != null && next.cost() < best.cost()) {
                best = next;
                current = next;
                stepsUphill = 0;
                fraction = Math.min(1, 1.5 * fraction);
            } else if (next != null && stepsUphill < MAX_STEPS_UPHILL) {
                current = next;
                stepsUphill++;
            } else {
                current = best;
                stepsUphill = 0;
                fraction /= 4;
            }
        }
        return new Minimum(
                best.pulls(),
                best.equations(),
                start.cost() - best.cost(),
                moveFrom(best).gain() < STALLED_GAIN);
    }

    /**
     * The Gauss–Newton step. A parameter that would leave its range is pinned at the bound, and the others are solved
     * for again.
     */
    private Move moveFrom(Point point) {
        RealMatrix information = point.equations().information();
        RealVector downhill = point.equations().downhill(point.pulls());
        RealMatrix pinned = information.copy();
        RealVector target = downhill.copy();
        Set<Integer> unpinned =
                IntStream.range(0, parameters.freeCount()).boxed().collect(Collectors.toCollection(TreeSet::new));
        while (true) {
            RealVector move = new LUDecomposition(pinned, 0).getSolver().solve(target);
            IntToDoubleFunction allowed =
                    i -> parameters.withinBounds(i, point.pulls()[i] + move.getEntry(i)) - point.pulls()[i];
            Optional<Integer> firstToLeave = unpinned.stream()
                    .filter(i -> Math.abs(allowed.applyAsDouble(i)) < (1 - 1e-9) * Math.abs(move.getEntry(i)))
                    .min(Comparator.comparingDouble(i -> allowed.applyAsDouble(i) / move.getEntry(i)));
            if (firstToLeave.isEmpty()) {
                return new Move(move, move.dotProduct(downhill.mapMultiply(2).subtract(information.operate(move))));
            }
            int index = firstToLeave.get();
            unpinned.remove(index);
            pinned.setRow(index, new double[parameters.freeCount()]);
            pinned.setEntry(index, index, 1);
            target.setEntry(index, allowed.applyAsDouble(index));
        }
    }

    /** Null where the step leads beyond the model. */
    private @Nullable Point tryStep(Point from, RealVector move) {
        double[] pulls = move.add(new ArrayRealVector(from.pulls())).toArray();
        if (move.isNaN()) {
            return null;
        }
        if (!parameters.isModestStep(from.pulls(), pulls)) {
            return tryStep(from, move.mapMultiply(0.8));
        }
        try {
            return new Point(pulls, equationsAt.apply(pulls));
        } catch (BeyondModelException steppedTooFar) {
            return null;
        }
    }
}
