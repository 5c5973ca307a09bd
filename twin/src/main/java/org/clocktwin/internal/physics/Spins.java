package org.clocktwin.internal.physics;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Classical trajectories of one site, each with its weight in the mean. They advance together by Runge–Kutta steps. */
final class Spins {
    private static final double DARK_RADIANS_PER_STEP = 0.6;
    private static final double DELAY_LOSS_PER_STEP = 0.15;
    private static final int MOST_STEPS = 1 << 15;

    private final SpinEquations equations;
    private final double precessionBound;
    private final double lossBound;
    private final double drivenRadiansPerStep;
    private final double darkLossPerStep;
    private final double[] weight;
    private final double[] states;
    private @Nullable RungeKutta integrator;

    /** Atoms in the ground state, for a sequence of this length. Only the Wigner ordering has noise. */
    Spins(Rates rates, Ordering ordering, int atoms, Quadrature noise, double seconds) {
        List<Quadrature.Kick> kicks =
                ordering == Ordering.WIGNER ? noise.kicks(rates.twistingRate(atoms) * seconds) : Quadrature.NO_NOISE;
        equations = new SpinEquations(rates, ordering, atoms);
        precessionBound = rates.precessionBound(atoms + 1);
        lossBound = rates.lossBound(atoms + 1);
        // The TWA's own quadrature is good to 1e-4, so finer steps would be wasted on it.
        drivenRadiansPerStep = ordering == Ordering.WIGNER ? 0.15 : 0.04;
        darkLossPerStep = ordering == Ordering.WIGNER ? 0.12 : 0.04;
        weight = new double[kicks.size()];
        states = new double[Bloch.WIDTH * kicks.size()];
        for (int i = 0; i < kicks.size(); i++) {
            Quadrature.Kick kick = kicks.get(i);
            weight[i] = kick.weight();
            Bloch.set(states, i, 0, atoms, kick.x() * Math.sqrt(atoms) / 2, kick.y() * Math.sqrt(atoms) / 2);
        }
    }

    private Spins(Spins other) {
        equations = other.equations;
        precessionBound = other.precessionBound;
        lossBound = other.lossBound;
        drivenRadiansPerStep = other.drivenRadiansPerStep;
        darkLossPerStep = other.darkLossPerStep;
        weight = other.weight;
        states = other.states.clone();
    }

    Spins copy() {
        return new Spins(this);
    }

    Counts counts() {
        return new Counts(mean(Bloch.EXCITED), mean(Bloch.GROUND));
    }

    /** An instant pulse. */
    void rotate(Turn area) {
        for (int i = 0; i < weight.length; i++) {
            Bloch.rotate(states, i, area);
        }
    }

    /** Advances the phase of the coherence. */
    void precess(double radians) {
        Bloch.precess(states, Turn.of(radians));
    }

    /** Evolves with the laser off, in the frame of the bare atoms. */
    void evolveInDark(double seconds) {
        int steps = steps(seconds * Math.max(precessionBound / DARK_RADIANS_PER_STEP, lossBound / darkLossPerStep));
        for (int step = 0; step < steps; step++) {
            equations.darkStep(states, seconds / steps);
        }
    }

    /** Evolves with the laser off for the last time: only the populations are right afterwards. */
    void awaitDetection(double seconds) {
        int steps = seconds == 0 ? 0 : steps(seconds * lossBound / DELAY_LOSS_PER_STEP);
        for (int step = 0; step < steps; step++) {
            equations.darkStep(states, seconds / steps);
        }
    }

    /** Evolves with the laser on; its Rabi frequency and detuning are in rad/s. */
    void drive(double rabi, double detuning, double seconds) {
        double rate = Math.sqrt(rabi * rabi + detuning * detuning) + precessionBound / 2 + lossBound;
        integrator()
                .advance(
                        states,
                        (at, slopes) -> equations.driven(at, slopes, rabi, detuning),
                        seconds,
                        steps(seconds * rate / drivenRadiansPerStep));
    }

    Course followInDark(double seconds, int intervals) {
        return follow(intervals, () -> evolveInDark(seconds / intervals));
    }

    Course followPulse(double rabi, double detuning, double seconds) {
        return follow(Timeline.INTERVALS, () -> drive(rabi, detuning, seconds / Timeline.INTERVALS));
    }

    private RungeKutta integrator() {
        if (integrator == null) {
            integrator = new RungeKutta(states.length);
        }
        return integrator;
    }

    private Course follow(int intervals, Runnable advance) {
        Course course = new Course(intervals);
        for (int sample = 0; sample <= intervals; sample++) {
            if (sample > 0) {
                advance.run();
            }
            course.addPopulations(sample, mean(Bloch.EXCITED), mean(Bloch.GROUND));
            course.addCoherence(sample, mean(Bloch.REAL), mean(Bloch.IMAGINARY));
        }
        return course;
    }

    private double mean(int part) {
        double sum = 0;
        for (int i = 0; i < weight.length; i++) {
            sum += weight[i] * states[Bloch.WIDTH * i + part];
        }
        return sum;
    }

    private static int steps(double needed) {
        if (!(needed < MOST_STEPS)) {
            throw Resolution.tooFast();
        }
        return (int) Math.abs(needed) + 1;
    }
}
