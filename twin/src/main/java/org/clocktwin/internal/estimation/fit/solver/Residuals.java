package org.clocktwin.internal.estimation.fit.solver;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.clocktwin.internal.estimation.fit.noise.NoiseModel;
import org.clocktwin.internal.estimation.fit.observations.Cell;
import org.clocktwin.internal.estimation.fit.observations.DirectObservation;
import org.clocktwin.internal.estimation.fit.observations.LinePoint;
import org.clocktwin.internal.estimation.fit.observations.Observations;
import org.clocktwin.internal.estimation.table.ResponseTable;
import org.clocktwin.internal.estimation.table.Solution;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.values.Parameter;
import org.clocktwin.internal.profile.values.Uncertain;

/**
 * The data against the model at one set of values. Each observation keeps the residual that it had when it was
 * screened, less the change in its cell's prediction since then.
 *
 * <p>The line shape stays as it was read. What a parameter does to it enters to first order: it moves the readout at the
 * lock, and through the contrast it scales the loading's fluctuation, which the servo has not followed.
 *
 * @param solutions for each cell; they give the slopes
 * @param changes for each cell, since the screening
 */
public record Residuals(Observations data, Profile profile, List<Solution> solutions, List<Change> changes) {

    /** A difference between two predictions for one cell. */
    record Change(double shiftHz, double readout, double contrast) {
        static Change between(Solution from, Solution to) {
            return new Change(
                    to.shiftHz() - from.shiftHz(), to.readout() - from.readout(), to.contrast() - from.contrast());
        }

        Change plus(Change other) {
            return new Change(shiftHz + other.shiftHz, readout + other.readout, contrast + other.contrast);
        }

        Change times(double factor) {
            return new Change(factor * shiftHz, factor * readout, factor * contrast);
        }
    }

    static Residuals of(Observations data, Profile profile, ResponseTable table) {
        List<Solution> solutions =
                data.cells().stream().map(cell -> table.lookUp(cell.query())).toList();
        return new Residuals(
                data,
                profile,
                solutions,
                IntStream.range(0, solutions.size())
                        .mapToObj(cell -> Change.between(data.screenedWith().get(cell), solutions.get(cell)))
                        .toList());
    }

    /** With each cell's prediction changed further, and with the slopes of other residuals. */
    Residuals plus(List<Change> further, Residuals withSlopes) {
        return new Residuals(
                data,
                profile,
                withSlopes.solutions,
                IntStream.range(0, changes.size())
                        .mapToObj(cell -> changes.get(cell).plus(further.get(cell)))
                        .toList());
    }

    public Solution solutionOf(Cell cell) {
        return solutions.get(cell.index());
    }

    public double residualHz(LinePoint point) {
        Change change = changes.get(point.cell().index());
        return point.residualHz()
                - change.shiftHz()
                - point.hertzPerReadout() * change.readout()
                - hertzPerContrast(point) * change.contrast();
    }

    /** In hertz for a measured shift, and as an excitation fraction for a monitor cycle. */
    public double residual(DirectObservation direct) {
        return direct.residual() - predict(direct, changes, direct.isMonitor() ? Change::readout : Change::shiftHz);
    }

    /** @param inflation on the variance of the lock cycles */
    NormalEquations equations(FitParameters parameters, NoiseModel noise, double inflation) {
        NormalEquations equations = new NormalEquations(parameters);
        int last = parameters.varied().size();
        double scale = 1 / Math.sqrt(inflation);
        // If the cloud's growth is held without a sigma, its slope is taken for the case that the data cannot detect: a
        // cloud that grows with each lock's mean loading, and not with its fluctuations.
        int heldGrowth = profile.sigma(Parameter.CLOUD_SIZE_EXPONENT) == 0
                ? parameters.varied().indexOf(Parameter.CLOUD_SIZE_EXPONENT)
                : -1;
        for (Observations.Line line : data.lines()) {
            noise.whiten(
                    line.points(),
                    last + 1,
                    (point, columns) -> {
                        fill(point, scale, columns);
                        if (heldGrowth >= 0) {
                            columns[heldGrowth] += scale * point.fromLockMeanHz();
                        }
                    },
                    (index, whitened, varianceHz2) -> equations.add(whitened));
        }
        double[] row = new double[last + 1];
        for (DirectObservation direct : data.direct()) {
            Function<Solution, Solution.Slopes> of =
                    direct.isMonitor() ? Solution::readoutSlopes : Solution::shiftSlopes;
            Arrays.setAll(
                    row,
                    i -> (i == last
                                    ? residual(direct)
                                    : predict(
                                            direct,
                                            solutions,
                                            cell -> of.apply(cell).perParameter()[i]))
                            / direct.sigma());
            equations.add(row);
        }
        Uncertain offset = data.empty().offset();
        if (offset != null) {
            int index = parameters.varied().indexOf(Parameter.COUNT_OFFSET);
            // Empty cycles that all read alike have no scatter, and would get an infinite weight.
            double sigma = Math.max(offset.sigma(), 1e-5 * parameters.unit(index));
            Arrays.fill(row, 0);
            row[index] = 1 / sigma;
            row[last] = (offset.value() - profile.value(Parameter.COUNT_OFFSET)) / sigma;
            equations.add(row);
        }
        return equations;
    }

    /** The slopes and, last, the residual. */
    private void fill(LinePoint point, double scale, double[] columns) {
        Solution cell = solutionOf(point.cell());
        double[] ofShift = cell.shiftSlopes().perParameter();
        double[] ofReadout = cell.readoutSlopes().perParameter();
        double[] ofContrast = cell.contrastSlopes().perParameter();
        double hertzPerContrast = hertzPerContrast(point);
        for (int i = 0; i < ofShift.length; i++) {
            columns[i] =
                    scale * (ofShift[i] + point.hertzPerReadout() * ofReadout[i] + hertzPerContrast * ofContrast[i]);
        }
        columns[ofShift.length] = scale * residualHz(point);
    }

    private double hertzPerContrast(LinePoint point) {
        return point.fluctuationHz()
                / data.screenedWith().get(point.cell().index()).contrast();
    }

    private static <T> double predict(DirectObservation direct, List<T> cells, ToDoubleFunction<T> value) {
        Cell reference = direct.reference();
        return value.applyAsDouble(cells.get(direct.cell().index()))
                - (reference == null ? 0 : value.applyAsDouble(cells.get(reference.index())));
    }
}
