package org.clocktwin.internal.physics.semiclassical;

import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;
import org.clocktwin.internal.physics.problem.Losses;

/**
 * The classical equations of one site's spin (Rey et al., sections III B and IV B, Eqs. 33 to 35 and 49 to 51). In
 * symmetric ordering, with ē = e − ½, ḡ = g − ½ and x₊ = max(x, 0):
 *
 * <pre>
 * B     = C(ē+ḡ) + χ(ē−ḡ) + (3A0−A1)·ē(ē−1) + 2(A1−A2)·ēḡ + (A2−3A3)·ḡ(ḡ−1)
 * de/dt =  Ω Re c − Γee·e₊(e−1) − Γeg·e₊g₊ − Γe·e
 * dg/dt = −Ω Re c − Γeg·e₊g₊ − Γg·g
 * dc/dt = −Ω(e−g)/2 + [ i(B−δ) − (Γee·ē + Γeg(ē+ḡ) + Γe + Γg)/2 − γ ] c
 * </pre>
 *
 * <p>A site that starts with one atom has no pair terms, and one with two no cubic terms. The mean field subtracts no ½
 * or 1, and scales the pair terms by (n−1)/n and the cubic ones by (n−1)(n−2)/n².
 */
final class SpinEquations {

    private final double half;
    private final double one;
    private final double perExcited;
    private final double perGround;
    private final double perExcitedPair;
    private final double perMixedPair;
    private final double perGroundPair;
    private final double lossEe;
    private final double lossEg;
    private final double lossE;
    private final double lossG;
    private final double damping;

    SpinEquations(CollectiveHamiltonian hamiltonian, OperatorOrdering ordering, double atoms) {
        boolean wigner = ordering == OperatorOrdering.WIGNER;
        double n = atoms;
        double pairs = wigner ? (atoms > 1 ? 1 : 0) : (n - 1) / n;
        double triples = wigner ? (atoms > 2 ? 1 : 0) : (n - 1) * (n - 2) / (n * n);
        Losses losses = hamiltonian.losses();
        half = wigner ? 0.5 : 0;
        one = 2 * half;
        perExcited = pairs * (hamiltonian.c() + hamiltonian.chi());
        perGround = pairs * (hamiltonian.c() - hamiltonian.chi());
        perExcitedPair = triples * (3 * hamiltonian.a0() - hamiltonian.a1());
        perMixedPair = triples * 2 * (hamiltonian.a1() - hamiltonian.a2());
        perGroundPair = triples * (hamiltonian.a2() - 3 * hamiltonian.a3());
        lossEe = pairs * losses.eePerSecond();
        lossEg = pairs * losses.egPerSecond();
        lossE = losses.ePerSecond();
        lossG = losses.gPerSecond();
        damping = (lossE + lossG) / 2 + losses.dephasingPerSecond();
    }

    /** How fast collisions turn the coherence, in rad/s. */
    private double precession(double e, double g) {
        double excited = e - half;
        double ground = g - half;
        return excited * (perExcited + perExcitedPair * (excited - one) + perMixedPair * ground)
                + ground * (perGround + perGroundPair * (ground - one));
    }

    /** How fast the coherence decays, in 1/s. */
    private double decay(double e, double g) {
        return 0.5 * (lossEe * (e - half) + lossEg * (e + g - one)) + damping;
    }

    /** Excited atoms lost in a second. A Wigner population may be negative, and then does not collide. */
    private double excitedLoss(double e, double g) {
        return e > 0 ? e * (lossEe * (e - one) + (g > 0 ? lossEg * g + lossE : lossE)) : lossE * e;
    }

    /** Ground-state atoms lost in a second. */
    private double groundLoss(double e, double g) {
        return g * (e > 0 && g > 0 ? lossEg * e + lossG : lossG);
    }

    /** The derivative with the laser on, of states that are stored one after another as e, g, Re c, Im c. */
    void driven(double[] states, double[] slopes, double rabi, double detuning) {
        for (int i = 0; i + 3 < states.length; i += 4) {
            double e = states[i];
            double g = states[i + 1];
            double re = states[i + 2];
            double im = states[i + 3];
            double turn = precession(e, g) - detuning;
            double decay = decay(e, g);
            slopes[i] = rabi * re - excitedLoss(e, g);
            slopes[i + 1] = -rabi * re - groundLoss(e, g);
            slopes[i + 2] = -0.5 * rabi * (e - g) - turn * im - decay * re;
            slopes[i + 3] = turn * re - decay * im;
        }
    }

    /**
     * The derivative in the dark, where the populations do not feel the coherence. The last two of a spin's numbers are
     * here the change of its logarithm, which is a plain integral over them.
     */
    void dark(double[] states, double[] slopes) {
        for (int i = 0; i + 3 < states.length; i += 4) {
            double e = states[i];
            double g = states[i + 1];
            slopes[i] = -excitedLoss(e, g);
            slopes[i + 1] = -groundLoss(e, g);
            slopes[i + 2] = -decay(e, g);
            slopes[i + 3] = precession(e, g);
        }
    }
}
