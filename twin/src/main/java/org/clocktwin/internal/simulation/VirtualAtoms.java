package org.clocktwin.internal.simulation;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.clocktwin.internal.compute.SolverContext;
import org.clocktwin.internal.cycle.Conditions;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.estimation.correction.Predictor;
import org.clocktwin.internal.estimation.table.Query;
import org.clocktwin.internal.estimation.table.ResponseTable;
import org.clocktwin.internal.estimation.table.Solution;
import org.clocktwin.internal.physics.spectroscopy.Solver;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.values.Parameter;

/** The true response of the simulated atoms, and what a noisy detector makes of them. */
final class VirtualAtoms {
    /** What the detector reports. */
    record Counted(double atomNumber, double excitationFraction) {}

    private final Profile truth;
    private final Scenario scenario;
    private final RandomDraws random;
    private final Solver solver;
    private ResponseTable table;

    VirtualAtoms(Profile truth, Scenario scenario, RandomDraws random, SolverContext context) {
        this.truth = truth;
        this.scenario = scenario;
        this.random = random;
        this.solver = Predictor.tableSolver(truth, context);
        this.table = new ResponseTable(truth, solver, List.of());
    }

    void scaleInteractions(double factor) {
        Profile changed = truth;
        for (Parameter parameter : truth.shiftModel().watched()) {
            changed = changed.with(parameter, factor * truth.value(parameter));
        }
        table = new ResponseTable(changed, solver, List.of());
    }

    /** A wider cloud is modelled as fewer atoms in the nominal one. {@link #count} scales the count back up. */
    Solution respond(double loadedAtoms, Conditions conditions, Cycle.Kind kind) {
        return table.lookUp(
                new Query(new Query.Loaded(loadedAtoms / cloudWidening(loadedAtoms)), conditions, null, kind));
    }

    Counted count(double loadedAtoms, Solution solution, double excitation) {
        double widening = cloudWidening(loadedAtoms);
        double detected = widening * solution.detectedAtoms();
        double p = Math.max(0, Math.min(1, excitation));
        double projected =
                Math.max(0, Math.min(detected, p * detected + random.normal(Math.sqrt(detected * p * (1 - p)))));
        double excited = projected + random.normal(truth.value(Parameter.NOISE_ATOMS));
        double ground = detected - projected + random.normal(truth.value(Parameter.NOISE_ATOMS));
        double reported = switch (truth.setup().atomNumberMeans()) {
            case DETECTED -> solution.detectedAtoms();
            case MEAN -> solution.meanAtoms();
            case LOADED -> solution.loadedAtoms();
        };
        return new Counted(
                truth.detector().countOf(widening * reported + excited + ground - detected),
                excited / (excited + ground));
    }

    /** What the detector reads of an empty lattice. */
    double countNothing() {
        return truth.detector().countOf(random.normal(Math.sqrt(2) * truth.value(Parameter.NOISE_ATOMS)));
    }

    private double cloudWidening(double loadedAtoms) {
        if (scenario.cloudGrowth() == 0) {
            return 1;
        }
        DoubleSummaryStatistics range = scenario.locks().stream()
                .mapToDouble(Scenario.Lock::loadedAtoms)
                .summaryStatistics();
        double lowest = range.getMax() > range.getMin() ? range.getMin() : 0;
        return 1 + scenario.cloudGrowth() * (loadedAtoms - lowest) / (range.getMax() - lowest);
    }
}
