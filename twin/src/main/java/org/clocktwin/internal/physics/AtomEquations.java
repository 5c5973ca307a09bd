package org.clocktwin.internal.physics;

import static org.clocktwin.internal.physics.Bloch.EXCITED;
import static org.clocktwin.internal.physics.Bloch.GROUND;
import static org.clocktwin.internal.physics.Bloch.IMAGINARY;
import static org.clocktwin.internal.physics.Bloch.REAL;
import static org.clocktwin.internal.physics.Bloch.WIDTH;

/**
 * The classical equations of one site's atoms, each in its own mode. Every pair term is a constant times the p-wave or
 * the s-wave overlap, so one product of each matrix with the state gives all the fields. For one thread.
 */
final class AtomEquations {
    private final Rates rates;
    private final Couplings couplings;
    private final double pExchange;
    private final double sExchange;
    private final double singletLoss;
    private final boolean hasSWave;
    private final boolean hasCubic;
    private final double pairRate;
    private final double[] felt;

    AtomEquations(Problem problem, Couplings couplings) {
        this.rates = Rates.of(problem);
        this.couplings = couplings;
        Losses losses = problem.losses();
        pExchange = Rates.TWO_PI * problem.interactions().vEgHz();
        sExchange = Rates.TWO_PI * problem.interactions().uEgHz();
        singletLoss = losses.singletPerSecond();
        hasSWave = sExchange != 0 || singletLoss != 0;
        hasCubic = rates.cubicBound() != 0;
        double pRate = Math.abs(pExchange / 2 + rates.chi())
                + Math.abs(rates.c())
                + Math.abs(pExchange / 2)
                + Math.max(losses.eePerSecond(), losses.egPerSecond());
        pairRate = pRate * Couplings.strongestRow(couplings.pWave)
                + (hasSWave ? (Math.abs(sExchange) + singletLoss) * Couplings.strongestRow(couplings.sWave) : 0);
        felt = new double[WIDTH * couplings.atoms()];
    }

    /** A bound on how fast the state changes in the dark while the site holds this many atoms, in 1/s. */
    double rateBound(double atoms) {
        Losses losses = rates.losses();
        return (pairRate + rates.cubicBound() * atoms) * atoms
                + Math.max(losses.ePerSecond(), losses.gPerSecond())
                + losses.dephasingPerSecond();
    }

    /** The derivative, with the mean Rabi frequency and the detuning in rad/s. */
    void derivative(double[] state, double[] slope, double rabi, double detuning) {
        multiply(couplings.pWave, state);
        pWaveAndLaser(state, slope, rabi, detuning);
        if (hasSWave) {
            multiply(couplings.sWave, state);
            addSWave(state, slope);
        }
        if (hasCubic) {
            addCubic(state, slope);
        }
    }

    /** The inner loop of the model. Two rows at a time share their loads and keep eight sums in flight. */
    private void multiply(double[][] overlaps, double[] state) {
        for (int j = 0; j < overlaps.length; j += 2) {
            int second = Math.min(j + 1, overlaps.length - 1);
            double[] row = overlaps[j];
            double[] nextRow = overlaps[second];
            double e = 0;
            double g = 0;
            double re = 0;
            double im = 0;
            double nextE = 0;
            double nextG = 0;
            double nextRe = 0;
            double nextIm = 0;
            for (int k = 0; k < row.length; k++) {
                e += row[k] * state[WIDTH * k + EXCITED];
                g += row[k] * state[WIDTH * k + GROUND];
                re += row[k] * state[WIDTH * k + REAL];
                im += row[k] * state[WIDTH * k + IMAGINARY];
                nextE += nextRow[k] * state[WIDTH * k + EXCITED];
                nextG += nextRow[k] * state[WIDTH * k + GROUND];
                nextRe += nextRow[k] * state[WIDTH * k + REAL];
                nextIm += nextRow[k] * state[WIDTH * k + IMAGINARY];
            }
            Bloch.set(felt, j, e, g, re, im);
            Bloch.set(felt, second, nextE, nextG, nextRe, nextIm);
        }
    }

    private void pWaveAndLaser(double[] state, double[] slope, double rabi, double detuning) {
        Losses losses = rates.losses();
        double perExcited = rates.c() + pExchange / 2 + rates.chi();
        double perGround = rates.c() - pExchange / 2 - rates.chi();
        double lossEe = losses.eePerSecond();
        double halfEg = losses.egPerSecond() / 2;
        double lossE = losses.ePerSecond();
        double lossG = losses.gPerSecond();
        double dephasing = losses.dephasingPerSecond();
        double[] shares = couplings.rabi;
        for (int j = 0; j < shares.length; j++) {
            int at = WIDTH * j;
            double e = state[at + EXCITED];
            double g = state[at + GROUND];
            double re = state[at + REAL];
            double im = state[at + IMAGINARY];
            double fieldRe = pExchange * felt[at + REAL];
            double fieldIm = pExchange * felt[at + IMAGINARY] - rabi * shares[j];
            double fieldZ = perExcited * felt[at + EXCITED] + perGround * felt[at + GROUND] - detuning;
            double mixRe = halfEg * felt[at + REAL];
            double mixIm = halfEg * felt[at + IMAGINARY];
            double excitedLoss = lossEe * felt[at + EXCITED] + halfEg * felt[at + GROUND] + lossE;
            double groundLoss = halfEg * felt[at + EXCITED] + lossG;
            double transfer = fieldRe * im - fieldIm * re;
            double interference = mixRe * re + mixIm * im;
            double decay = 0.5 * (excitedLoss + groundLoss) + dephasing;
            double z = 0.5 * (e - g);
            double present = 0.5 * (e + g);
            slope[at + EXCITED] = transfer - interference - excitedLoss * e;
            slope[at + GROUND] = -transfer - interference - groundLoss * g;
            slope[at + REAL] = (fieldIm * z - fieldZ * im) - (decay * re + mixRe * present);
            slope[at + IMAGINARY] = (fieldZ * re - fieldRe * z) - (decay * im + mixIm * present);
        }
    }

    /** Only a pair in the singlet collides in the s-wave, so these terms vanish between atoms in the same state. */
    private void addSWave(double[] state, double[] slope) {
        double halfLoss = singletLoss / 2;
        for (int at = 0; at < state.length; at += WIDTH) {
            double e = state[at + EXCITED];
            double g = state[at + GROUND];
            double re = state[at + REAL];
            double im = state[at + IMAGINARY];
            double othersRe = felt[at + REAL];
            double othersIm = felt[at + IMAGINARY];
            double othersZ = 0.5 * (felt[at + EXCITED] - felt[at + GROUND]);
            double othersPresent = 0.5 * (felt[at + EXCITED] + felt[at + GROUND]);
            double transfer = sExchange * (othersIm * re - othersRe * im);
            double alike = othersRe * re + othersIm * im;
            double z = 0.5 * (e - g);
            double present = 0.5 * (e + g);
            slope[at + EXCITED] += halfLoss * (alike - felt[at + GROUND] * e) + transfer;
            slope[at + GROUND] += halfLoss * (alike - felt[at + EXCITED] * g) - transfer;
            slope[at + REAL] +=
                    halfLoss * (othersRe * present - othersPresent * re) + sExchange * (othersZ * im - othersIm * z);
            slope[at + IMAGINARY] +=
                    halfLoss * (othersIm * present - othersPresent * im) + sExchange * (othersRe * z - othersZ * re);
        }
    }

    /** The cubic term stays collective: each atom feels every pair of the others alike. */
    private void addCubic(double[] state, double[] slope) {
        double excited = 0;
        double ground = 0;
        double selfPairs = 0;
        for (int at = 0; at < state.length; at += WIDTH) {
            excited += state[at + EXCITED];
            ground += state[at + GROUND];
            selfPairs += cubicField(state[at + EXCITED], state[at + GROUND]);
        }
        for (int at = 0; at < state.length; at += WIDTH) {
            double e = state[at + EXCITED];
            double g = state[at + GROUND];
            double field = cubicField(excited - e, ground - g) - (selfPairs - cubicField(e, g));
            slope[at + REAL] -= field * state[at + IMAGINARY];
            slope[at + IMAGINARY] += field * state[at + REAL];
        }
    }

    private double cubicField(double e, double g) {
        return (3 * rates.a0() - rates.a1()) * e * e
                + 2 * (rates.a1() - rates.a2()) * e * g
                + (rates.a2() - 3 * rates.a3()) * g * g;
    }
}
