package org.clocktwin.internal.physics.masterequation;

import java.util.Arrays;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.clocktwin.internal.physics.dynamics.DetuningOutcome;
import org.clocktwin.internal.physics.dynamics.FringeHarmonics;
import org.clocktwin.internal.physics.dynamics.PulseTimeline;
import org.clocktwin.internal.physics.dynamics.SpinTimeSeries;
import org.clocktwin.internal.physics.numerics.ComplexVector;
import org.clocktwin.internal.physics.numerics.Phasor;
import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;
import org.clocktwin.internal.physics.problem.StatePopulations;

/**
 * A Rabi pulse without losses or dephasing, where a site of n atoms stays in a pure state of its n + 1 levels. The
 * Hamiltonian (Rey et al., section II C, Eqs. 16 and 17) is tridiagonal in the number i of excited atoms,
 * and is diagonalised:
 *
 * <pre>
 * H(i,i) = E(i, n−i) − δi          H(i,i+1) = Ω √((i+1)(n−i))/2
 * </pre>
 */
final class LosslessRabi {
    private LosslessRabi() {}

    static boolean solves(CollectiveHamiltonian hamiltonian, PulseTimeline timeline) {
        return timeline.isRabi()
                && hamiltonian.lossBound(1) == 0
                && hamiltonian.losses().dephasingPerSecond() == 0;
    }

    /** The outcome of one site, at a detuning in rad/s. */
    static DetuningOutcome site(CollectiveHamiltonian hamiltonian, PulseTimeline timeline, int atoms, double detuning) {
        EigenDecomposition levels =
                levels(hamiltonian, atoms, timeline.firstRadians() / timeline.pulseSeconds(), detuning);
        double[][] vectors = new double[atoms + 1][];
        Phasor[] turns = new Phasor[atoms + 1];
        ComplexVector amplitudes = new ComplexVector(atoms + 1);
        for (int k = 0; k <= atoms; k++) {
            vectors[k] = levels.getEigenvector(k).toArray();
            turns[k] = Phasor.of(-levels.getRealEigenvalue(k) * timeline.pulseSeconds() / PulseTimeline.INTERVALS);
            amplitudes.re[k] = vectors[k][timeline.startsExcited() ? atoms : 0];
        }
        SpinTimeSeries timeSeries = new SpinTimeSeries(PulseTimeline.INTERVALS);
        double excited = 0;
        for (int sample = 0; sample <= PulseTimeline.INTERVALS; sample++) {
            excited = excited(vectors, amplitudes);
            timeSeries.addPopulations(sample, excited, atoms - excited);
            for (int k = 0; k <= atoms; k++) {
                amplitudes.turn(k, turns[k]);
            }
        }
        return new DetuningOutcome(
                timeSeries, FringeHarmonics.constant(new StatePopulations(excited, atoms - excited)));
    }

    private static EigenDecomposition levels(
            CollectiveHamiltonian hamiltonian, int atoms, double rabi, double detuning) {
        double[] diagonal = new double[atoms + 1];
        double[] beside = new double[atoms];
        Arrays.setAll(diagonal, i -> hamiltonian.energy(i, atoms - i) - detuning * i);
        Arrays.setAll(beside, i -> rabi * Math.sqrt((i + 1.0) * (atoms - i)) / 2);
        return new EigenDecomposition(diagonal, beside);
    }

    private static double excited(double[][] vectors, ComplexVector amplitudes) {
        double sum = 0;
        for (int i = 1; i < vectors.length; i++) {
            double re = 0;
            double im = 0;
            for (int k = 0; k < vectors.length; k++) {
                re += vectors[k][i] * amplitudes.re[k];
                im += vectors[k][i] * amplitudes.im[k];
            }
            sum += i * (re * re + im * im);
        }
        return sum;
    }
}
