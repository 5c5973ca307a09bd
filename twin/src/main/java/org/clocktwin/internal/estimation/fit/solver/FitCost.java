package org.clocktwin.internal.estimation.fit.solver;

import java.util.Optional;
import org.clocktwin.internal.compute.SolverContext;
import org.clocktwin.internal.estimation.correction.Predictor;
import org.clocktwin.internal.estimation.fit.cycles.Candidates;
import org.clocktwin.internal.estimation.fit.cycles.FitCycle;
import org.clocktwin.internal.physics.Model;
import org.clocktwin.internal.physics.problem.BeyondModelException;
import org.clocktwin.internal.physics.problem.Loading;
import org.clocktwin.internal.physics.spectroscopy.Response;
import org.clocktwin.internal.physics.spectroscopy.Solver;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.text.Figures;

/** Warns of a fit that will take minutes, so that the user can choose a cheaper model at once. */
public final class FitCost {
    private static final double LONG_SECONDS = 180;

    /** About how many tables a fit makes of its own model, each with slopes. The reference model is solved only where it is quick. */
    private static final int TABLES = 7;

    private FitCost() {}

    public static Optional<String> warning(Candidates cycles, FitParameters parameters, SolverContext context) {
        Profile priors = parameters.priors();
        Model model = priors.model();
        if (model == Model.LINEAR || !model.isCollective()) {
            // The first solves nothing, and the others report their own sampling.
            return Optional.empty();
        }
        double seconds = TABLES * (1.0 + parameters.varied().size()) * secondsPerTable(cycles, priors, context);
        return seconds < LONG_SECONDS
                ? Optional.empty()
                : Optional.of("this fit may need " + Figures.duration(seconds) + " of processor time, for "
                        + cycles.densest().size() + " sets of conditions; "
                        + (model == Model.EXACT ? "the twa model is far quicker, and " : "")
                        + "the linear model takes seconds");
    }

    private static double secondsPerTable(Candidates cycles, Profile profile, SolverContext context) {
        Solver solver = Predictor.tableSolver(profile, context);
        return cycles.densest().stream()
                .mapToDouble(cycle -> secondsFor(cycle, profile, solver))
                .sum();
    }

    private static double secondsFor(FitCycle cycle, Profile profile, Solver solver) {
        try {
            Response response = solver.respond(
                    profile.problem(cycle.query().conditions(), cycle.query().kind()));
            double atoms = profile.detector().atomsOf(cycle.count());
            return atoms > response.maxLoadedAtoms() ? 0 : response.estimatedSeconds(new Loading.Lattice(atoms));
        } catch (BeyondModelException neverSolved) {
            return 0;
        }
    }
}
