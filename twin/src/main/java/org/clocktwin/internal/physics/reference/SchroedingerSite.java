package org.clocktwin.internal.physics.reference;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.clocktwin.internal.physics.dynamics.TimeResolution;
import org.clocktwin.internal.physics.lattice.SiteCouplings;
import org.clocktwin.internal.physics.numerics.ComplexVector;
import org.clocktwin.internal.physics.numerics.Phasor;
import org.clocktwin.internal.physics.problem.BeyondModelException;
import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;
import org.clocktwin.internal.physics.problem.InitialState;
import org.clocktwin.internal.physics.problem.Interactions;
import org.clocktwin.internal.physics.problem.Problem;
import org.clocktwin.internal.physics.problem.PulseSequence;

/**
 * A few atoms, each in its own mode, solved in the full space of their spins, to check the other solvers. In the dark
 * (Rey et al., section II C, Eqs. 9 to 12), with a sum over ordered pairs j ≠ k:
 *
 * <pre>
 * H = Σ [ J_jk S_j·S_k + χ_jk S_j^z S_k^z + C_jk (S_j^z + S_k^z)/2 ]
 * </pre>
 */
public final class SchroedingerSite {
    private static final int MAX_ATOMS = 14;

    private static final double RADIANS_PER_STEP = 4;
    private static final int TAYLOR_TERMS = 28;
    private static final double MAX_RADIANS = 1e5;

    private final PulseSequence.Ramsey ramsey;
    private final SiteCouplings couplings;
    private final double[][] exchange;
    /** By state, in which bit j is set if atom j is excited. */
    private final double[] energies;

    private final ComplexVector amplitudes;

    /** Solves a problem without losses up to the end of its dark time. */
    public SchroedingerSite(Problem problem, SiteCouplings couplings) {
        int atoms = couplings.atoms();
        if (atoms > MAX_ATOMS) {
            throw new BeyondModelException("The Schrödinger solver takes up to " + MAX_ATOMS + " atoms.");
        }
        this.ramsey = SiteFringe.requireHamiltonian(problem);
        this.couplings = couplings;
        Interactions interactions = problem.interactions();
        exchange = new double[atoms][atoms];
        for (int j = 0; j < atoms; j++) {
            for (int k = 0; k < atoms; k++) {
                exchange[j][k] = Math.PI
                        * (interactions.vEgHz() * couplings.pWave[j][k] - interactions.uEgHz() * couplings.sWave[j][k]);
            }
        }
        energies = new double[1 << atoms];
        CollectiveHamiltonian hamiltonian = CollectiveHamiltonian.of(problem);
        Arrays.setAll(energies, state -> energy(state, hamiltonian));
        amplitudes = afterFirstPulse();
        evolve(ramsey.darkSeconds());
    }

    /** Twice the summed coherence over the atoms, at the end of the dark time. */
    public double contrast() {
        SiteFringe sum = fringe(atom -> new Phasor(0, 1));
        return sum.peakToPeak();
    }

    /** The readout after the second pulse. */
    public SiteFringe fringe() {
        return fringe(atom -> Phasor.of(Math.PI * ramsey.secondAreaPi() * couplings.rabi[atom]));
    }

    private SiteFringe fringe(IntFunction<Phasor> secondPulse) {
        double[] re = amplitudes.re;
        double[] im = amplitudes.im;
        int atoms = couplings.atoms();
        double middle = 0;
        double real = 0;
        double imaginary = 0;
        for (int j = 0; j < atoms; j++) {
            Phasor pulse = secondPulse.apply(j);
            for (int g = 0; g < energies.length; g++) {
                int e = g | 1 << j;
                if (e != g) {
                    middle += pulse.cos() * (re[e] * re[e] + im[e] * im[e] - re[g] * re[g] - im[g] * im[g]) / 2;
                    real += pulse.sin() * (re[e] * re[g] + im[e] * im[g]);
                    imaginary += pulse.sin() * (re[e] * im[g] - im[e] * re[g]);
                }
            }
        }
        return new SiteFringe(0.5 + middle / atoms, real / atoms, imaginary / atoms, ramsey.darkSeconds());
    }

    private double energy(int state, CollectiveHamiltonian hamiltonian) {
        double energy = 0;
        for (int j = 0; j < exchange.length; j++) {
            for (int k = 0; k < j; k++) {
                double zj = (state >> j & 1) - 0.5;
                double zk = (state >> k & 1) - 0.5;
                energy += 2 * exchange[j][k] * zj * zk
                        + couplings.pWave[j][k] * (2 * hamiltonian.chi() * zj * zk + hamiltonian.c() * (zj + zk));
            }
        }
        return energy;
    }

    private ComplexVector afterFirstPulse() {
        ComplexVector product = new ComplexVector(energies.length);
        Arrays.fill(product.re, 1);
        double start = ramsey.initialState() == InitialState.GROUND ? 0 : 1;
        for (int j = 0; j < exchange.length; j++) {
            Phasor half = Phasor.of(Math.PI * (start + ramsey.areaPi() * couplings.rabi[j]) / 2);
            for (int state = 0; state < energies.length; state++) {
                product.re[state] *= (state >> j & 1) == 1 ? half.sin() : half.cos();
            }
        }
        return product;
    }

    private void evolve(double seconds) {
        double radians = seconds
                * (Arrays.stream(energies).map(Math::abs).max().orElse(0)
                        + SiteCouplings.strongestRow(exchange) * exchange.length * exchange.length / 2);
        if (!(radians < MAX_RADIANS)) {
            throw TimeResolution.tooFast();
        }
        int steps = (int) (radians / RADIANS_PER_STEP) + 1;
        for (int step = 0; step < steps; step++) {
            ComplexVector term = amplitudes.copy();
            for (int order = 1; order <= TAYLOR_TERMS; order++) {
                term = derivative(term, seconds / steps / order);
                amplitudes.add(1, term);
            }
        }
    }

    /** −iH times a vector, times {@code scale}. Exchange swaps an excited atom with a ground-state one. */
    private ComplexVector derivative(ComplexVector vector, double scale) {
        ComplexVector result = new ComplexVector(energies.length);
        for (int state = 0; state < energies.length; state++) {
            double re = energies[state] * vector.re[state];
            double im = energies[state] * vector.im[state];
            for (int excited = state; excited != 0; excited &= excited - 1) {
                int j = Integer.numberOfTrailingZeros(excited);
                for (int ground = ~state & (energies.length - 1); ground != 0; ground &= ground - 1) {
                    int k = Integer.numberOfTrailingZeros(ground);
                    int swapped = state ^ (1 << j) ^ (1 << k);
                    re += exchange[j][k] * vector.re[swapped];
                    im += exchange[j][k] * vector.im[swapped];
                }
            }
            result.re[state] = scale * im;
            result.im[state] = -scale * re;
        }
        return result;
    }
}
