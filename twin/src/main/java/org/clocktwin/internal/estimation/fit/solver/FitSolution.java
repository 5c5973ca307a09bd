package org.clocktwin.internal.estimation.fit.solver;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.estimation.fit.noise.NoiseModel;
import org.clocktwin.internal.estimation.fit.observations.Cell;
import org.clocktwin.internal.estimation.fit.observations.DirectObservation;
import org.clocktwin.internal.estimation.fit.observations.Observations;
import org.clocktwin.internal.estimation.table.ResponseTable;
import org.clocktwin.internal.profile.values.Parameter;

/**
 * The last round of a fit.
 *
 * @param table of the fitted values
 * @param inflation on the variance of the lock cycles
 */
public record FitSolution(
        FitParameters parameters,
        Residuals residuals,
        ResponseTable table,
        NoiseModel noise,
        double inflation,
        BoundedLeastSquares.Minimum minimum) {

    public Observations data() {
        return residuals.data();
    }

    public double[] pulls() {
        return minimum.pulls();
    }

    /** Of the pulls. */
    public RealMatrix covariance() {
        return minimum.equations().covariance();
    }

    public double[][] correlation() {
        RealMatrix covariance = covariance();
        double[][] correlation = new double[parameters.freeCount()][parameters.freeCount()];
        for (int i = 0; i < correlation.length; i++) {
            for (int j = 0; j <= i; j++) {
                correlation[i][j] = i == j
                        ? 1
                        : covariance.getEntry(i, j) / Math.sqrt(covariance.getEntry(i, i) * covariance.getEntry(j, j));
                correlation[j][i] = correlation[i][j];
            }
        }
        return correlation;
    }

    /** How many combinations of the parameters the data have fixed, and not their priors. */
    public double fittedCombinations() {
        return minimum.equations().fittedCombinations();
    }

    /** The priors' part of χ². If the priors are right, it is about {@link #fittedCombinations}. */
    public double priorChiSquare() {
        return NormalEquations.priorChiSquare(pulls());
    }

    /** Before any sigma was widened, which would hide a bad fit. */
    public double reducedChiSquare() {
        double ofDirect = 0;
        double ofDirectAsStated = 0;
        for (DirectObservation direct : data().direct()) {
            double pull = residuals.residual(direct) / direct.sigma();
            ofDirect += pull * pull;
            ofDirectAsStated += pull * pull * direct.widening() * direct.widening();
        }
        double chiSquare = (minimum.equations().chiSquare() - ofDirect) * inflation + ofDirectAsStated;
        return Math.max(0, chiSquare) / Math.max(1, minimum.equations().rows() - fittedCombinations());
    }

    /** How far each fitted value would move if a held one were larger by 1, all in their own units. */
    public double[] follow(Parameter held) {
        RealVector moved = minimum.equations().pullsPerHeld(parameters.varied().indexOf(held));
        return IntStream.range(0, parameters.freeCount())
                .mapToDouble(i -> moved.getEntry(i) * parameters.unit(i))
                .toArray();
    }

    /** The cells that measure the shift. */
    public List<Cell> clockCells() {
        return data().cells().stream()
                .filter(cell -> cell.query().kind() == Cycle.Kind.CLOCK)
                .toList();
    }
}
