package org.clocktwin.internal.physics.dynamics;

import org.clocktwin.internal.physics.numerics.LaneArithmetic;
import org.clocktwin.internal.physics.numerics.Phasor;
import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;
import org.clocktwin.internal.physics.problem.StatePopulations;

/** The counts as a Fourier series in the laser's phase over the dark time, δτ. Series of sites can be added. */
public final class FringeHarmonics {
    private static final int WIDTH = 4;

    // For each order: the cosine's and the sine's factor for the excited atoms, then for the ground-state atoms.
    private final double[] factors;

    public FringeHarmonics(int highestOrder) {
        factors = new double[WIDTH * (highestOrder + 1)];
    }

    public static FringeHarmonics constant(StatePopulations counts) {
        FringeHarmonics constant = new FringeHarmonics(0);
        constant.add(0, counts, StatePopulations.NONE);
        return constant;
    }

    /** The series through counts at an odd number of evenly spaced phases, the first of them 0. */
    public static FringeHarmonics through(StatePopulations[] samples) {
        FringeHarmonics series = new FringeHarmonics(samples.length / 2);
        Phasor between = Phasor.of(phase(1, samples.length));
        Phasor step = Phasor.NONE;
        for (int i = 0; i < samples.length; i++, step = step.then(between)) {
            Phasor turn = Phasor.NONE;
            for (int order = 0; order <= series.highestOrder(); order++, turn = turn.then(step)) {
                double weight = (order == 0 ? 1.0 : 2.0) / samples.length;
                series.add(
                        order,
                        StatePopulations.NONE.plus(weight * turn.cos(), samples[i]),
                        StatePopulations.NONE.plus(weight * turn.sin(), samples[i]));
            }
        }
        return series;
    }

    public static double phase(int sample, int samples) {
        return CollectiveHamiltonian.TWO_PI * sample / samples;
    }

    /** The largest of its factors. */
    public double magnitude() {
        return LaneArithmetic.largest(factors);
    }

    public int highestOrder() {
        return factors.length / WIDTH - 1;
    }

    public void add(int order, StatePopulations cosine, StatePopulations sine) {
        factors[WIDTH * order] += cosine.excited();
        factors[WIDTH * order + 1] += sine.excited();
        factors[WIDTH * order + 2] += cosine.ground();
        factors[WIDTH * order + 3] += sine.ground();
    }

    public void add(double weight, FringeHarmonics other) {
        for (int i = 0; i < other.factors.length; i++) {
            factors[i] += weight * other.factors[i];
        }
    }

    public StatePopulations at(double phase) {
        double excited = factors[0];
        double ground = factors[2];
        Phasor step = highestOrder() == 0 ? Phasor.NONE : Phasor.of(phase);
        Phasor turn = step;
        for (int at = WIDTH; at < factors.length; at += WIDTH, turn = turn.then(step)) {
            excited += factors[at] * turn.cos() + factors[at + 1] * turn.sin();
            ground += factors[at + 2] * turn.cos() + factors[at + 3] * turn.sin();
        }
        return new StatePopulations(excited, ground);
    }
}
