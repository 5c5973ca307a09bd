package org.clocktwin.internal.estimation.fit.solver;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;

/**
 * A second place for a search to start from.
 *
 * <p>In a dense cloud χ² can have two minima, with three-body terms of opposite signs and corrections many σ apart. In
 * the false one the other values move far to make up for those terms. So where a search has ended far from the priors,
 * the other minimum is looked for on their opposite side.
 */
final class MirroredStart {
    /** The probability that values drawn from their priors get a needless second search, which only costs time. */
    private static final double FAR_PROBABILITY = 0.1;

    /** Farther out, a start is less likely than the minimum that it is to replace. */
    private static final double MAX_PULL = 3;

    private MirroredStart() {}

    /**
     * Mirrors each value about its prior; empty if the pulls are near the priors. Values that cannot be negative,
     * such as the cloud's size, are not mirrored: that could make the cloud too dense to solve.
     */
    static Optional<double[]> of(double[] pulls, NormalEquations equations, FitParameters parameters) {
        double degreesOfFreedom = Math.max(1, equations.fittedCombinations());
        double priorChiSquare = NormalEquations.priorChiSquare(pulls);
        if (new ChiSquaredDistribution(degreesOfFreedom).cumulativeProbability(priorChiSquare) < 1 - FAR_PROBABILITY) {
            return Optional.empty();
        }
        double[] mirrored = IntStream.range(0, pulls.length)
                .mapToDouble(i -> parameters.free().get(i).range().hasEitherSign()
                        ? parameters.withinBounds(i, -Math.max(-MAX_PULL, Math.min(MAX_PULL, pulls[i])))
                        : pulls[i])
                .toArray();
        return Arrays.equals(mirrored, pulls) ? Optional.empty() : Optional.of(mirrored);
    }
}
