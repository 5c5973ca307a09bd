package org.clocktwin.internal.physics;

import java.util.Optional;

/** The ways to solve the model. */
public enum Model {
    /** Collective spins in the truncated Wigner approximation. */
    TWA("twa"),
    /** The collective master equation. */
    EXACT("exact"),
    /** Collective spins without quantum noise. */
    MEAN_FIELD("mean-field"),
    /** The closed form for ideal Ramsey pulses without losses or cubic terms. */
    ANALYTIC("analytic");

    private final String label;

    Model(String label) {
        this.label = label;
    }

    /** The name in profiles, options and results. */
    public String label() {
        return label;
    }

    /** Solves each problem directly. */
    public Solver solver(Workbench workbench) {
        return switch (this) {
            case TWA -> CollectiveSolvers.semiclassical(Ordering.WIGNER);
            case EXACT -> CollectiveSolvers.exact(workbench.progress());
            case MEAN_FIELD -> CollectiveSolvers.semiclassical(Ordering.MEAN_FIELD);
            case ANALYTIC -> CollectiveSolvers.analytic();
        };
    }

    /** A solver that is fast, and smooth in every parameter, for problems near {@code anchor}. */
    public Solver tableSolver(Problem anchor, Workbench workbench) {
        return solver(workbench);
    }

    /** The model whose difference from this one measures this one's error. */
    public Optional<Model> reference() {
        return this == TWA || this == MEAN_FIELD ? Optional.of(EXACT) : Optional.empty();
    }

    /** The model's own error as a share of the shift, where no {@link #reference} measures it. */
    public double statedRelativeError() {
        return 0;
    }

    /** A warning for the user, if the problem lies outside this model's reach. */
    public Optional<String> caveat(Problem problem) {
        return Optional.empty();
    }
}
