package org.clocktwin.internal.estimation.fit.solver;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/** Sums of products of whitened slopes and residuals: all that least squares needs, however long the run. */
public final class NormalEquations {
    private final FitParameters parameters;
    private final int residual;

    /** The lower triangle, over the varied parameters and, last, the residual. */
    private final double[][] sums;

    private long rows;

    NormalEquations(FitParameters parameters) {
        this.parameters = parameters;
        this.residual = parameters.varied().size();
        this.sums = new double[residual + 1][residual + 1];
    }

    void add(double[] columns) {
        rows++;
        for (int i = 0; i < sums.length; i++) {
            double[] row = sums[i];
            for (int j = 0; j <= i; j++) {
                row[j] += columns[i] * columns[j];
            }
        }
    }

    long rows() {
        return rows;
    }

    /** Of the data, without the priors. */
    double chiSquare() {
        return sums[residual][residual];
    }

    /** The priors' part of χ². */
    static double priorChiSquare(double[] pulls) {
        return Arrays.stream(pulls).map(pull -> pull * pull).sum();
    }

    /** The inverse of the free pulls' covariance, with their priors. */
    RealMatrix information() {
        RealMatrix information = MatrixUtils.createRealIdentityMatrix(parameters.freeCount());
        for (int j = 0; j < parameters.freeCount(); j++) {
            information.setColumnVector(
                    j, information.getColumnVector(j).add(productsWith(j).mapMultiply(parameters.unit(j))));
        }
        return information.add(information.transpose()).scalarMultiply(0.5);
    }

    RealMatrix covariance() {
        return new CholeskyDecomposition(information(), 1e-9, 0).getSolver().getInverse();
    }

    /** How many combinations of the parameters the data have fixed, and not their priors. */
    double fittedCombinations() {
        return parameters.freeCount() - covariance().getTrace();
    }

    /** Minus half the gradient of χ² in the free pulls, with their priors. */
    RealVector downhill(double[] pulls) {
        return productsWith(residual).subtract(new ArrayRealVector(pulls));
    }

    /** How far each fitted pull would move if a held parameter were larger by 1, in its own unit. */
    RealVector pullsPerHeld(int held) {
        return covariance().operate(productsWith(held)).mapMultiply(-1);
    }

    private RealVector productsWith(int column) {
        return new ArrayRealVector(IntStream.range(0, parameters.freeCount())
                .mapToDouble(i -> parameters.unit(i) * sums[Math.max(i, column)][Math.min(i, column)])
                .toArray());
    }
}
