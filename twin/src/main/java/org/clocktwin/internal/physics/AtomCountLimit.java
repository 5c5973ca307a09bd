package org.clocktwin.internal.physics;

import org.clocktwin.internal.compute.Progress;
import org.clocktwin.internal.physics.problem.BeyondModelException;
import org.clocktwin.internal.physics.problem.Interactions;
import org.clocktwin.internal.physics.problem.Loading;
import org.clocktwin.internal.physics.problem.Problem;
import org.clocktwin.internal.physics.problem.PulseSequence;
import org.clocktwin.internal.physics.semiclassical.OperatorOrdering;
import org.clocktwin.internal.physics.spectroscopy.Prediction;

/**
 * The detected and mean atoms that remain, after losses, of the largest loading that a model takes. A higher count can
 * be refused at once, without the model's slowest solve.
 */
public record AtomCountLimit(double detectedAtoms, double meanAtoms) {
    /** The models' losses differ by less than this, so a count below the estimate is within every model's limit. */
    private static final double MARGIN = 0.98;

    /** By the mean field, which is quick. */
    public static AtomCountLimit of(Problem problem, double maxLoadedAtoms) {
        try {
            Prediction fullest = CollectiveSolvers.semiclassical(OperatorOrdering.MEAN_FIELD, Progress.SILENT)
                    .respond(withoutPhases(problem))
                    .at(new Loading.Lattice(maxLoadedAtoms));
            return new AtomCountLimit(MARGIN * fullest.detectedAtoms(), MARGIN * fullest.meanAtoms());
        } catch (BeyondModelException noLock) {
            return new AtomCountLimit(maxLoadedAtoms, maxLoadedAtoms);
        }
    }

    /** Between Ramsey pulses the elastic collisions change no population, and only make the solution slow. */
    private static Problem withoutPhases(Problem problem) {
        if (problem.sequence() instanceof PulseSequence.Rabi) {
            return problem;
        }
        return new Problem(
                problem.species(),
                problem.trap(),
                new Interactions(0, 0, Interactions.Cubic.NONE, 0, 0),
                problem.losses(),
                problem.sequence(),
                problem.detection(),
                problem.seed());
    }
}
