package org.clocktwin.internal.physics.semiclassical;

import static org.clocktwin.internal.physics.numerics.BlochVectors.EXCITED;
import static org.clocktwin.internal.physics.numerics.BlochVectors.GROUND;
import static org.clocktwin.internal.physics.numerics.BlochVectors.IMAGINARY;
import static org.clocktwin.internal.physics.numerics.BlochVectors.REAL;
import static org.clocktwin.internal.physics.numerics.BlochVectors.WIDTH;

import java.util.List;
import java.util.function.Consumer;
import org.clocktwin.internal.physics.dynamics.PulseTimeline;
import org.clocktwin.internal.physics.dynamics.SpinTimeSeries;
import org.clocktwin.internal.physics.dynamics.TimeResolution;
import org.clocktwin.internal.physics.numerics.BlochVectors;
import org.clocktwin.internal.physics.numerics.Phasor;
import org.clocktwin.internal.physics.numerics.RungeKutta;
import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;
import org.clocktwin.internal.physics.problem.StatePopulations;

/** Classical trajectories of one site, each with its weight in the mean. They advance together by Runge–Kutta steps. */
final class SpinTrajectories {
    private static final double DARK_RADIANS_PER_STEP = 0.6;
    private static final double DELAY_LOSS_PER_STEP = 0.15;
    private static final int MAX_STEPS = 1 << 15;

    private final SpinEquations equations;
    private final double precessionBound;
    private final double lossBound;
    private final double drivenRadiansPerStep;
    private final double darkLossPerStep;
    private final double[] weight;
    private final double[] states;
    private final double[] logarithmic;
    private final double[][] slopes;
    private final RungeKutta integrator;

    /** Atoms in the ground state, with c = (√n/2)(x + iy) for each kick. */
    SpinTrajectories(
            CollectiveHamiltonian hamiltonian,
            OperatorOrdering ordering,
            double atoms,
            List<WignerQuadrature.Kick> kicks) {
        equations = new SpinEquations(hamiltonian, ordering, atoms);
        precessionBound = hamiltonian.precessionBound(atoms + 1);
        lossBound = hamiltonian.lossBound(atoms + 1);
        // The TWA's own quadrature is good to 1e-4, so finer steps would be wasted on it.
        drivenRadiansPerStep = ordering == OperatorOrdering.WIGNER ? 0.15 : 0.04;
        darkLossPerStep = ordering == OperatorOrdering.WIGNER ? 0.12 : 0.04;
        weight = new double[kicks.size()];
        states = new double[WIDTH * kicks.size()];
        logarithmic = new double[states.length];
        slopes = new double[1][states.length];
        integrator = new RungeKutta(() -> new double[1][1][states.length]);
        for (int i = 0; i < kicks.size(); i++) {
            WignerQuadrature.Kick kick = kicks.get(i);
            weight[i] = kick.weight();
            BlochVectors.set(states, i, 0, atoms, kick.x() * Math.sqrt(atoms) / 2, kick.y() * Math.sqrt(atoms) / 2);
        }
    }

    private SpinTrajectories(SpinTrajectories other) {
        equations = other.equations;
        precessionBound = other.precessionBound;
        lossBound = other.lossBound;
        drivenRadiansPerStep = other.drivenRadiansPerStep;
        darkLossPerStep = other.darkLossPerStep;
        weight = other.weight;
        states = other.states.clone();
        logarithmic = other.logarithmic;
        slopes = other.slopes;
        integrator = other.integrator;
    }

    /** The copy shares the work space, and so the thread. */
    SpinTrajectories copy() {
        return new SpinTrajectories(this);
    }

    StatePopulations counts() {
        return new StatePopulations(mean(EXCITED), mean(GROUND));
    }

    /** An instant pulse. */
    void rotate(Phasor area) {
        for (int i = 0; i < weight.length; i++) {
            BlochVectors.rotate(states, i, area);
        }
    }

    /** Advances the phase of the coherence. */
    void precess(double radians) {
        BlochVectors.precess(states, Phasor.of(radians));
    }

    /** Evolves with the laser off, in the frame of the bare atoms. */
    void evolveInDark(double seconds) {
        int steps = steps(seconds * Math.max(precessionBound / DARK_RADIANS_PER_STEP, lossBound / darkLossPerStep));
        for (int step = 0; step < steps; step++) {
            darkStep(seconds / steps);
        }
    }

    /** Evolves with the laser off for the last time: only the populations are right afterwards. */
    void awaitDetection(double seconds) {
        int steps = seconds == 0 ? 0 : steps(seconds * lossBound / DELAY_LOSS_PER_STEP);
        for (int step = 0; step < steps; step++) {
            darkStep(seconds / steps);
        }
    }

    /** Evolves with the laser on; its Rabi frequency and detuning are in rad/s. */
    void drive(double rabi, double detuning, double seconds) {
        double rate = Math.sqrt(
                rabi * rabi + detuning * detuning + precessionBound * precessionBound / 4 + lossBound * lossBound);
        advance(
                states,
                at -> equations.driven(at, slopes[0], rabi, detuning),
                seconds,
                checked(seconds * rate / drivenRadiansPerStep));
    }

    SpinTimeSeries followInDark(double seconds, int intervals) {
        return follow(intervals, () -> evolveInDark(seconds / intervals));
    }

    SpinTimeSeries followPulse(double rabi, double detuning, double seconds) {
        return follow(PulseTimeline.INTERVALS, () -> drive(rabi, detuning, seconds / PulseTimeline.INTERVALS));
    }

    /** The logarithm of the coherence changes smoothly however fast it turns, so these steps can be long. */
    private void darkStep(double seconds) {
        for (int i = 0; i < weight.length; i++) {
            BlochVectors.set(logarithmic, i, part(states, i, EXCITED), part(states, i, GROUND), 0, 0);
        }
        advance(logarithmic, at -> equations.dark(at, slopes[0]), seconds, 1);
        for (int i = 0; i < weight.length; i++) {
            states[WIDTH * i + EXCITED] = part(logarithmic, i, EXCITED);
            states[WIDTH * i + GROUND] = part(logarithmic, i, GROUND);
            BlochVectors.multiplyCoherenceByExp(states, i, part(logarithmic, i, REAL), part(logarithmic, i, IMAGINARY));
        }
    }

    /** To the integrator, all trajectories are one row of one block. */
    private void advance(double[] row, Consumer<double[]> writeSlopes, double seconds, double steps) {
        RungeKutta.Derivative derivative = (at, reader) -> {
            writeSlopes.accept(at[0][0]);
            reader.read(0, slopes);
        };
        integrator.advance(new double[][][] {{row}}, derivative, seconds, steps);
    }

    private static double part(double[] spins, int spin, int part) {
        return spins[WIDTH * spin + part];
    }

    private SpinTimeSeries follow(int intervals, Runnable advance) {
        SpinTimeSeries timeSeries = new SpinTimeSeries(intervals);
        for (int sample = 0; sample <= intervals; sample++) {
            if (sample > 0) {
                advance.run();
            }
            timeSeries.addPopulations(sample, mean(EXCITED), mean(GROUND));
            timeSeries.addCoherence(sample, mean(REAL), mean(IMAGINARY));
        }
        return timeSeries;
    }

    private double mean(int part) {
        double sum = 0;
        for (int i = 0; i < weight.length; i++) {
            sum += weight[i] * part(states, i, part);
        }
        return sum;
    }

    private static int steps(double needed) {
        return (int) checked(needed) + 1;
    }

    private static double checked(double steps) {
        if (!(steps < MAX_STEPS)) {
            throw TimeResolution.tooFast();
        }
        return Math.abs(steps);
    }
}
