package org.clocktwin.internal.physics;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** One classical trajectory of the atoms of a site. For one thread. */
final class Atoms {
    private static final int MOST_STEPS = 1000;

    /** A pulse turns the atoms at its full rate, which a bound on the collisions never does. */
    private static final double PULSE_STEPS_PER_STEP = 1.5;

    /** No part of a spin starts beyond 1.4. */
    private static final double RUNAWAY = 4;

    private final AtomEquations equations;
    private final double[] rabiShares;
    private final double strongestShare;
    private final double radiansPerStep;
    private final RungeKutta integrator;
    private final double[] state;
    private final Map<Double, Turn[]> instantPulses = new HashMap<>();
    private boolean hasRunAway;

    Atoms(Problem problem, Couplings couplings, double radiansPerStep) {
        this.equations = new AtomEquations(problem, couplings);
        this.rabiShares = couplings.rabi;
        this.strongestShare = Arrays.stream(rabiShares).map(Math::abs).max().orElse(0);
        this.radiansPerStep = radiansPerStep;
        this.state = new double[Bloch.WIDTH * couplings.atoms()];
        this.integrator = new RungeKutta(state.length);
    }

    /** Puts every atom at a pole, with its kick, or a mirror image of it, as its coherence. */
    void start(boolean excited, double realSign, double imaginarySign, double[] realKicks, double[] imaginaryKicks) {
        hasRunAway = false;
        for (int j = 0; j < rabiShares.length; j++) {
            Bloch.set(
                    state,
                    j,
                    excited ? 1 : 0,
                    excited ? 0 : 1,
                    realSign * realKicks[j],
                    imaginarySign * imaginaryKicks[j]);
        }
    }

    /**
     * Whether the trajectory has left the model. A kick can make a population negative, and two such atoms that overlap
     * strongly then feed each other without bound.
     */
    boolean hasRunAway() {
        return hasRunAway;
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
            Turn[] areas = instantPulses.computeIfAbsent(radians, this::areas);
            for (int j = 0; j < areas.length; j++) {
                Bloch.rotate(state, j, areas[j]);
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

    void addTo(Course course, int sample) {
        course.addPopulations(sample, total(Bloch.EXCITED), total(Bloch.GROUND));
        course.addCoherence(sample, total(Bloch.REAL), total(Bloch.IMAGINARY));
    }

    private Turn[] areas(double meanRadians) {
        Turn[] areas = new Turn[rabiShares.length];
        Arrays.setAll(areas, j -> Turn.of(meanRadians * rabiShares[j]));
        return areas;
    }

    /** The steps lengthen as the site empties. */
    private void evolve(double rabi, double detuning, double seconds) {
        if (hasRunAway) {
            return;
        }
        double laser = Math.sqrt(rabi * rabi * strongestShare * strongestShare + detuning * detuning);
        double present = Math.max(1, total(Bloch.EXCITED) + total(Bloch.GROUND));
        double needed = seconds * (PULSE_STEPS_PER_STEP * laser + equations.rateBound(present)) / radiansPerStep;
        if (!(needed < MOST_STEPS)) {
            throw Resolution.tooFast();
        }
        integrator.advance(
                state, (at, slope) -> equations.derivative(at, slope, rabi, detuning), seconds, (int) needed + 1);
        for (double part : state) {
            hasRunAway |= !(Math.abs(part) < RUNAWAY);
        }
    }

    private double total(int part) {
        double sum = 0;
        for (int at = part; at < state.length; at += Bloch.WIDTH) {
            sum += state[at];
        }
        return sum;
    }
}
