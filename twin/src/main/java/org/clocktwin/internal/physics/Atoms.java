package org.clocktwin.internal.physics;

import java.util.Arrays;

/** One classical trajectory of the atoms of a site. For one thread. */
final class Atoms {
    private static final int MOST_STEPS = 1000;

    /** A pulse turns the atoms at its full rate, which a bound on the collisions never does. */
    private static final double PULSE_STEPS_PER_STEP = 1.5;

    private final AtomEquations equations;
    private final double[] rabiShares;
    private final double strongestShare;
    private final double radiansPerStep;
    private final RungeKutta integrator;
    private final double[] state;

    Atoms(Problem problem, Couplings couplings, double radiansPerStep) {
        this.equations = new AtomEquations(problem, couplings);
        this.rabiShares = couplings.rabi;
        this.strongestShare = Arrays.stream(rabiShares).map(Math::abs).max().orElse(0);
        this.radiansPerStep = radiansPerStep;
        this.state = new double[Bloch.WIDTH * couplings.atoms()];
        this.integrator = new RungeKutta(state.length);
    }

    /** Puts every atom at a pole, with {@code sign} times its kick as its coherence. */
    void start(boolean excited, double sign, double[] realKicks, double[] imaginaryKicks) {
        for (int j = 0; j < rabiShares.length; j++) {
            Bloch.set(state, j, excited ? 1 : 0, excited ? 0 : 1, sign * realKicks[j], sign * imaginaryKicks[j]);
        }
    }

    double[] snapshot() {
        return state.clone();
    }

    /** Goes back to a snapshot, with the phases advanced. */
    void resume(double[] snapshot, Turn phase) {
        System.arraycopy(snapshot, 0, state, 0, state.length);
        Bloch.precess(state, phase);
    }

    /** A pulse of this mean area, instant if it takes no time. The detuning is in rad/s. */
    void pulse(double radians, double detuning, double seconds) {
        if (seconds == 0) {
            for (int j = 0; j < rabiShares.length; j++) {
                Bloch.rotate(state, j, Turn.of(radians * rabiShares[j]));
            }
        } else {
            evolve(radians / seconds, detuning, seconds);
        }
    }

    /** Evolves with the laser off, in the frame of the bare atoms. */
    void waitInDark(double seconds) {
        if (seconds != 0) {
            evolve(0, 0, seconds);
        }
    }

    Counts counts() {
        return new Counts(total(Bloch.EXCITED), total(Bloch.GROUND));
    }

    void addTo(Course course, int sample, double weight) {
        course.addPopulations(sample, weight * total(Bloch.EXCITED), weight * total(Bloch.GROUND));
        course.addCoherence(sample, weight * total(Bloch.REAL), weight * total(Bloch.IMAGINARY));
    }

    /** The steps lengthen as the site empties. */
    private void evolve(double rabi, double detuning, double seconds) {
        double laser = Math.sqrt(rabi * rabi * strongestShare * strongestShare + detuning * detuning);
        double present = Math.max(1, total(Bloch.EXCITED) + total(Bloch.GROUND));
        double needed = seconds * (PULSE_STEPS_PER_STEP * laser + equations.rateBound(present)) / radiansPerStep;
        if (!(needed < MOST_STEPS)) {
            throw Resolution.tooFast();
        }
        integrator.advance(
                state, (at, slope) -> equations.derivative(at, slope, rabi, detuning), seconds, (int) needed + 1);
    }

    private double total(int part) {
        double sum = 0;
        for (int at = part; at < state.length; at += Bloch.WIDTH) {
            sum += state[at];
        }
        return sum;
    }
}
