package org.clocktwin.internal.physics;

/** Classical trajectories of one site, each with its weight in the mean. They advance together by Runge–Kutta steps. */
final class Spins {
    private static final double DARK_RADIANS_PER_STEP = 0.6;
    private static final double DARK_LOSS_PER_STEP = 0.04;
    private static final int MOST_STEPS = 1 << 17;

    final double[] weight;
    final double[] e;
    final double[] g;
    final double[] re;
    final double[] im;

    private final SpinEquations equations;
    private final double precessionBound;
    private final double lossBound;

    Spins(Rates rates, Ordering ordering, int atoms, int count) {
        equations = new SpinEquations(rates, ordering, atoms);
        precessionBound = rates.precessionBound(atoms + 1);
        lossBound = rates.lossBound(atoms + 1);
        weight = new double[count];
        e = new double[count];
        g = new double[count];
        re = new double[count];
        im = new double[count];
    }

    int count() {
        return weight.length;
    }

    void addMeanTo(Course course, int sample) {
        course.addPopulations(sample, mean(e), mean(g));
        course.addCoherence(sample, mean(re), mean(im));
    }

    double mean(double[] values) {
        double sum = 0;
        for (int i = 0; i < values.length; i++) {
            sum += weight[i] * values[i];
        }
        return sum;
    }

    /** Evolves with the laser off, in the frame of the bare atoms. */
    void evolveInDark(double seconds) {
        int steps = steps(seconds * Math.max(precessionBound / DARK_RADIANS_PER_STEP, lossBound / DARK_LOSS_PER_STEP));
        for (int step = 0; step < steps; step++) {
            darkStep(seconds / steps);
        }
    }

    private static int steps(double needed) {
        if (!(needed < MOST_STEPS)) {
            throw Resolution.tooFast();
        }
        return (int) needed + 1;
    }

    /** The populations do not feel the coherence, whose logarithm is a plain integral over them. */
    private void darkStep(double dt) {
        SpinEquations f = equations;
        double half = dt / 2;
        double sixth = dt / 6;
        for (int i = 0; i < e.length; i++) {
            double e1 = e[i];
            double g1 = g[i];
            double de1 = f.excitedLoss(e1, g1);
            double dg1 = f.groundLoss(e1, g1);
            double e2 = e1 - half * de1;
            double g2 = g1 - half * dg1;
            double de2 = f.excitedLoss(e2, g2);
            double dg2 = f.groundLoss(e2, g2);
            double e3 = e1 - half * de2;
            double g3 = g1 - half * dg2;
            double de3 = f.excitedLoss(e3, g3);
            double dg3 = f.groundLoss(e3, g3);
            double e4 = e1 - dt * de3;
            double g4 = g1 - dt * dg3;
            e[i] = e1 - sixth * (de1 + 2 * (de2 + de3) + f.excitedLoss(e4, g4));
            g[i] = g1 - sixth * (dg1 + 2 * (dg2 + dg3) + f.groundLoss(e4, g4));
            double turn =
                    f.precession(e1, g1) + 2 * (f.precession(e2, g2) + f.precession(e3, g3)) + f.precession(e4, g4);
            double decay = f.decay((e1 + 2 * (e2 + e3) + e4) / 6, (g1 + 2 * (g2 + g3) + g4) / 6);
            multiplyByExponential(i, -dt * decay, sixth * turn);
        }
    }

    /** Padé's (4, 4) approximant: exact to 1e-10 within a step's reach, and the same on every machine. */
    private void multiplyByExponential(int i, double x, double y) {
        double squareRe = x * x - y * y;
        double squareIm = 2 * x * y;
        double evenRe = 1680 + 180 * squareRe + (squareRe * squareRe - squareIm * squareIm);
        double evenIm = squareIm * (180 + 2 * squareRe);
        double oddRe = x * (840 + 20 * squareRe) - y * 20 * squareIm;
        double oddIm = y * (840 + 20 * squareRe) + x * 20 * squareIm;
        double belowRe = evenRe - oddRe;
        double belowIm = evenIm - oddIm;
        double scale = 2 / (belowRe * belowRe + belowIm * belowIm);
        double gainRe = scale * (oddRe * belowRe + oddIm * belowIm);
        double gainIm = scale * (oddIm * belowRe - oddRe * belowIm);
        double oldRe = re[i];
        re[i] += gainRe * oldRe - gainIm * im[i];
        im[i] += gainRe * im[i] + gainIm * oldRe;
    }
}
