package org.clocktwin.internal.estimation.fit.solver;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.commons.math3.linear.RealVector;
import org.clocktwin.internal.compute.SolverContext;
import org.clocktwin.internal.estimation.correction.Predictor;
import org.clocktwin.internal.estimation.fit.observations.Cell;
import org.clocktwin.internal.estimation.table.Query;
import org.clocktwin.internal.estimation.table.ResponseTable;
import org.clocktwin.internal.estimation.table.Solution;
import org.clocktwin.internal.physics.Model;
import org.clocktwin.internal.physics.problem.BeyondModelException;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.values.Parameter;

/**
 * Fits the exact model to the same cycles, so that the model's error becomes what then remains between the two.
 *
 * <p>The exact model is solved only once, at the fitted values. Its difference from the fitted model is small, and
 * hardly changes over the short way to its own minimum. The fitted model's slopes steer the steps.
 */
public final class ReferenceFit {
    private static final int MAX_STEPS = 3;

    /** In χ². A step this short is linear, so it needs no other after it. */
    private static final double LAST_STEP_GAIN = 1;

    private ReferenceFit() {}

    /**
     * What the reference model fits, less the fitted values; empty for a model that has none.
     *
     * @throws BeyondModelException if the reference model cannot treat these cycles
     */
    public static SortedMap<Parameter, Double> offsets(FitSolution solved, SolverContext context) {
        FitParameters parameters = solved.parameters();
        Profile fitted = solved.residuals().profile();
        SortedMap<Parameter, Double> offsets = new TreeMap<>();
        Optional<Model> better = fitted.model().reference();
        if (better.isEmpty()) {
            return offsets;
        }
        ResponseTable own = bareTable(fitted, context);
        ResponseTable reference = bareTable(fitted.withModel(better.get()), context);
        List<Residuals.Change> differences = solved.data().cells().stream()
                .map(cell -> difference(solved, cell, own, reference))
                .toList();
        double[] pulls = solved.pulls().clone();
        double gain = Double.POSITIVE_INFINITY;
        for (int step = 0; step < MAX_STEPS && gain > LAST_STEP_GAIN; step++) {
            Profile moved = parameters.at(pulls);
            Residuals ofOwn =
                    step == 0 ? solved.residuals() : Residuals.of(solved.data(), moved, bareTable(moved, context));
            RealVector downhill = ofOwn.plus(differences, solved.residuals())
                    .equations(parameters, solved.noise(), solved.inflation())
                    .downhill(pulls);
            RealVector move = solved.covariance().operate(downhill);
            gain = move.dotProduct(downhill);
            Arrays.setAll(pulls, i -> parameters.withinBounds(i, pulls[i] + move.getEntry(i)));
        }
        for (int i = 0; i < pulls.length; i++) {
            offsets.put(parameters.varied().get(i), (pulls[i] - solved.pulls()[i]) * parameters.unit(i));
        }
        return offsets;
    }

    /** As in the budget: where the reference is slow, its difference is taken at fewer atoms, and grows with their square. */
    private static Residuals.Change difference(
            FitSolution solved, Cell cell, ResponseTable own, ResponseTable reference) {
        Query query = cell.query();
        Solution solution = solved.residuals().solutionOf(cell);
        double fraction = reference.maxQuickAtoms(query.conditions()) / solution.loadedAtoms();
        if (fraction >= 1) {
            return Residuals.Change.between(solution, reference.lookUp(query));
        }
        Profile profile = solved.residuals().profile();
        double offset = profile.detector().offset();
        Query fewer = query.withCount(offset + fraction * (cell.count() - offset));
        return Residuals.Change.between(own.lookUp(fewer), reference.lookUp(fewer))
                .times(1 / (fraction * fraction));
    }

    private static ResponseTable bareTable(Profile profile, SolverContext context) {
        return ResponseTable.ofLockPoints(profile, Predictor.tableSolver(profile, context));
    }
}
