package org.clocktwin.internal.physics;

import java.util.Locale;
import java.util.Optional;
import org.clocktwin.internal.compute.SolverContext;
import org.clocktwin.internal.physics.lattice.ThermalCloud;
import org.clocktwin.internal.physics.moderesolved.ModeResolvedSolver;
import org.clocktwin.internal.physics.moderesolved.QuantumNoise;
import org.clocktwin.internal.physics.problem.Problem;
import org.clocktwin.internal.physics.problem.PulseSequence;
import org.clocktwin.internal.physics.semiclassical.OperatorOrdering;
import org.clocktwin.internal.physics.spectroscopy.Solver;
import org.clocktwin.internal.physics.surrogate.SurrogateNodes;
import org.clocktwin.internal.physics.surrogate.SurrogateSolver;

/** The ways to solve the model. */
public enum Model {
    /** Collective spins in the truncated Wigner approximation. */
    TWA("twa"),
    /** The collective master equation. */
    EXACT("exact"),
    /** Collective spins without quantum noise. */
    MEAN_FIELD("mean-field"),
    /** The closed form for ideal Ramsey pulses without losses or cubic terms. */
    ANALYTIC("analytic"),
    /** Each atom in its own thermal mode, with its own quantum noise. */
    MODE_TWA("mode-twa"),
    /** Each atom in its own thermal mode, without quantum noise. */
    MODE_MEAN_FIELD("mode-mean-field"),
    /** A straight line in the detector's signal. Its solver gives only the line shape of a lone atom. */
    LINEAR("linear");

    /** The spread of the Rabi frequencies up to which the paper found the collective model to hold. */
    private static final double COLLECTIVE_RABI_SPREAD = 0.1;

    private final String label;

    Model(String label) {
        this.label = label;
    }

    /** The name in profiles, options and results. */
    public String label() {
        return label;
    }

    /** Solves each problem directly. */
    public Solver solver(SolverContext context) {
        return switch (this) {
            case TWA -> CollectiveSolvers.semiclassical(OperatorOrdering.WIGNER, context.progress());
            case EXACT -> CollectiveSolvers.exact(context.progress());
            case MEAN_FIELD, LINEAR -> CollectiveSolvers.semiclassical(OperatorOrdering.MEAN_FIELD, context.progress());
            case ANALYTIC -> CollectiveSolvers.analytic();
            case MODE_TWA -> ModeResolvedSolver.thermal(QuantumNoise.OWN, context.progress());
            case MODE_MEAN_FIELD -> ModeResolvedSolver.thermal(QuantumNoise.NONE, context.progress());
        };
    }

    /** A solver that is fast, and smooth in every parameter, for problems near {@code anchor}. */
    public Solver tableSolver(Problem anchor, SolverContext context) {
        return switch (this) {
            case MODE_TWA -> new SurrogateSolver(anchor, QuantumNoise.OWN, TWA.solver(context), context);
            case MODE_MEAN_FIELD -> new SurrogateSolver(anchor, QuantumNoise.NONE, MEAN_FIELD.solver(context), context);
            case ANALYTIC -> CollectiveSolvers.analyticAround(anchor, context.progress());
            case TWA, EXACT, MEAN_FIELD, LINEAR -> solver(context);
        };
    }

    /** Whether {@link #tableSolver} needs only milliseconds for a problem, once it has solved those at the anchor. */
    public boolean isQuickNear(Problem anchor, Problem problem) {
        return problem.sequence() instanceof PulseSequence.Ramsey ramsey
                && (isCollective() ? ramsey.pulseSeconds() == 0 : SurrogateNodes.hasTimesOf(anchor.sequence(), ramsey));
    }

    /** Whether each site is one large spin. The other models sample, and are slower by far. */
    public boolean isCollective() {
        return this != MODE_TWA && this != MODE_MEAN_FIELD;
    }

    /** The model whose difference from this one measures this one's error. */
    public Optional<Model> reference() {
        return this == TWA || this == MEAN_FIELD ? Optional.of(EXACT) : Optional.empty();
    }

    /** The model's own error as a fraction of the terms in the shift, where no {@link #reference} measures it. */
    public double statedRelativeError() {
        return isCollective() ? 0 : 0.1;
    }

    /** A warning for the user, if the problem lies outside this model's range of validity. */
    public Optional<String> caveat(Problem problem) {
        double spread = ThermalCloud.rabiSpread(problem.species(), problem.trap());
        if (!isCollective() || !(spread > COLLECTIVE_RABI_SPREAD) || Double.isInfinite(spread)) {
            return Optional.empty();
        }
        return Optional.of(String.format(
                Locale.ROOT,
                "The %s model is collective, but the lattice's temperatures and misalignment spread the atoms' Rabi"
                        + " frequencies by %.2g of their mean, %.2g times the %.1f up to which such a model holds."
                        + " Its shift may be off by more than its sigma: compare it with the %s model.",
                label,
                spread,
                spread / COLLECTIVE_RABI_SPREAD,
                COLLECTIVE_RABI_SPREAD,
                MODE_TWA.label));
    }
}
