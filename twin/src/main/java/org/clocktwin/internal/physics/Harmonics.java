package org.clocktwin.internal.physics;

/** The counts as a Fourier series in the laser's phase over the dark time, δτ. It is linear in the sites. */
final class Harmonics {
    private static final int WIDTH = 4;

    // For each order: the cosine's and the sine's factor for the excited atoms, then for the ground-state atoms.
    private final double[] factors;

    Harmonics(int highestOrder) {
        factors = new double[size(highestOrder)];
    }

    /** How many numbers a series holds. */
    static int size(int highestOrder) {
        return WIDTH * (highestOrder + 1);
    }

    static Harmonics constant(Counts counts) {
        Harmonics constant = new Harmonics(0);
        constant.add(0, counts, Counts.NONE);
        return constant;
    }

    /** The series through counts at an odd number of evenly spaced phases, the first of them 0. */
    static Harmonics through(Counts[] samples) {
        Harmonics series = new Harmonics(samples.length / 2);
        Turn between = Turn.of(phase(1, samples.length));
        Turn step = Turn.NONE;
        for (int i = 0; i < samples.length; i++, step = step.then(between)) {
            Turn turn = Turn.NONE;
            for (int order = 0; order <= series.highestOrder(); order++, turn = turn.then(step)) {
                double weight = (order == 0 ? 1.0 : 2.0) / samples.length;
                series.add(
                        order,
                        Counts.NONE.plus(weight * turn.cos(), samples[i]),
                        Counts.NONE.plus(weight * turn.sin(), samples[i]));
            }
        }
        return series;
    }

    static double phase(int sample, int samples) {
        return Rates.TWO_PI * sample / samples;
    }

    int highestOrder() {
        return factors.length / WIDTH - 1;
    }

    void add(int order, Counts cosine, Counts sine) {
        factors[WIDTH * order] += cosine.excited();
        factors[WIDTH * order + 1] += sine.excited();
        factors[WIDTH * order + 2] += cosine.ground();
        factors[WIDTH * order + 3] += sine.ground();
    }

    void add(double weight, Harmonics other) {
        for (int i = 0; i < other.factors.length; i++) {
            factors[i] += weight * other.factors[i];
        }
    }

    Counts at(double phase) {
        double excited = factors[0];
        double ground = factors[2];
        Turn step = highestOrder() == 0 ? Turn.NONE : Turn.of(phase);
        Turn turn = step;
        for (int at = WIDTH; at < factors.length; at += WIDTH, turn = turn.then(step)) {
            excited += factors[at] * turn.cos() + factors[at + 1] * turn.sin();
            ground += factors[at + 2] * turn.cos() + factors[at + 3] * turn.sin();
        }
        return new Counts(excited, ground);
    }
}
