package org.clocktwin.internal.physics.masterequation;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import org.clocktwin.internal.physics.dynamics.TimeResolution;
import org.clocktwin.internal.physics.lattice.Occupancy;
import org.clocktwin.internal.physics.numerics.ComplexVector;
import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;

/**
 * The collective master equation in the dark (Rey et al., Eq. 45, and appendix 1, Eq. 64), in the Heisenberg picture.
 *
 * <p>A coherence of order k needs no density matrix: k tagged atoms carry it, and the state (e, g) counts the others,
 * which jump as they would alone. Order 0 is the populations. An observable is a function of the state at the start,
 * so one solution serves every pulse area and every atom number:
 *
 * <pre>
 * dX(e,g)/dt = { i[E(e+k, g) − E(e, g+k)] − [R(e+k, g) + R(e, g+k)]/2 − γk² } X(e,g)
 *            + Γee·e(e−1)/2 · X(e−2, g) + Γeg·e·g · X(e−1, g−1) + Γe·e · X(e−1, g) + Γg·g · X(e, g−1)
 * </pre>
 *
 * <p>Jumps only take atoms away. So the matrix is triangular, and to solve with it costs little more than to multiply:
 * a {@linkplain Pade rational} exponential takes a fifth of the passes of a polynomial one. For one thread.
 */
public final class JumpChain {
    private static final double MAX_WORK = 1e10;

    /** A shorter time is taken for 0, since its inverse square would overflow. */
    private static final double INSTANT_SECONDS = 1e-100;

    private final JumpState[] states;

    private JumpChain(JumpState[] states) {
        this.states = states;
    }

    public static JumpChain of(CollectiveHamiltonian hamiltonian, int order, int maxSiteAtoms) {
        JumpState[] states = new JumpState[index(0, maxSiteAtoms - order + 1)];
        for (int others = 0, i = 0; others <= maxSiteAtoms - order; others++) {
            for (int e = 0; e <= others; e++, i++) {
                JumpState state = new JumpState(hamiltonian, order, e, others - e);
                states[i] = state;
                int oneRowUp = i - others;
                int twoRowsUp = oneRowUp - (others - 1);
                state.lessTwoExcited = states[Math.max(0, twoRowsUp - 2)];
                state.lessOneOfEach = states[Math.max(0, twoRowsUp - 1)];
                state.lessExcited = states[Math.max(0, oneRowUp - 1)];
                state.lessGround = states[oneRowUp];
            }
        }
        return new JumpChain(states);
    }

    /** The populations of sites that hold only excited atoms, indexed by their number. */
    static JumpChain ofExcited(CollectiveHamiltonian hamiltonian, int maxSiteAtoms) {
        JumpState[] states = new JumpState[maxSiteAtoms + 1];
        for (int e = 0; e <= maxSiteAtoms; e++) {
            states[e] = new JumpState(hamiltonian, 0, e, 0);
            states[e].lessTwoExcited = states[Math.max(0, e - 2)];
            states[e].lessExcited = states[Math.max(0, e - 1)];
        }
        return new JumpChain(states);
    }

    /** Where the state with these untagged atoms lies in an observable. States of one total are neighbours. */
    static int index(int excited, int ground) {
        int others = excited + ground;
        return others * (others + 1) / 2 + excited;
    }

    /** The steps that a chain of this order needs in each of several intervals, for the sites of a loading. */
    public static Pade steps(
            CollectiveHamiltonian hamiltonian, int order, Occupancy occupancy, double seconds, int intervals) {
        double interval = Math.abs(seconds) / intervals;
        double dephasing = Math.abs(hamiltonian.losses().dephasingPerSecond()) * order * order;
        return Pade.within(
                occupancy,
                intervals,
                atoms -> interval * (atoms * hamiltonian.lossBound(atoms / 2.0) + dephasing),
                atoms -> interval * order * hamiltonian.precessionBound(atoms - 1));
    }

    /** The observable e + ig, which carries both counts through one solution. */
    public static ComplexVector counts(int maxSiteAtoms) {
        ComplexVector counts = new ComplexVector(index(0, maxSiteAtoms + 1));
        for (int e = 0; e <= maxSiteAtoms; e++) {
            for (int g = 0; e + g <= maxSiteAtoms; g++) {
                counts.re[index(e, g)] = e;
                counts.im[index(e, g)] = g;
            }
        }
        return counts;
    }

    /** An observable that has one real value in every state. */
    public ComplexVector constant(double value) {
        ComplexVector constant = new ComplexVector(states.length);
        Arrays.fill(constant.re, value);
        return constant;
    }

    /** Turns an observable into its expectation after a time. */
    public void carryBack(ComplexVector observable, double seconds, Pade pade) {
        follow(observable, seconds, 1, pade, (value, sample) -> {});
    }

    /** The same, and shows it to a reader at each of {@code intervals + 1} times. */
    void follow(
            ComplexVector observable, double seconds, int intervals, Pade pade, ObjIntConsumer<ComplexVector> reader) {
        if (!((double) intervals * pade.steps() * pade.degree() * states.length < MAX_WORK)) {
            throw TimeResolution.tooFast();
        }
        double perSecond = intervals * pade.steps() / seconds;
        reader.accept(observable, 0);
        for (int sample = 1; sample <= intervals; sample++) {
            for (int step = 0; step < pade.steps() && Math.abs(seconds) > INSTANT_SECONDS; step++) {
                for (double[] pole : pade.upperPoles()) {
                    applyFactors(perSecond * pole[0], perSecond * pole[1], observable);
                }
            }
            reader.accept(observable, sample);
        }
    }

    /** Multiplies y by (p + A)(p̄ + A)/((p − A)(p̄ − A)), where p = a + ib. That adds cu + c̄v, with c = 2iap/b. */
    private void applyFactors(double a, double b, ComplexVector y) {
        double[] re = y.re;
        double[] im = y.im;
        double cRe = -2 * a;
        double cIm = 2 * a * a / b;
        for (int i = 0; i < states.length; i++) {
            JumpState state = states[i];
            state.solve(a, b, re[i], im[i]);
            re[i] += cRe * (state.uRe + state.vRe) - cIm * (state.uIm - state.vIm);
            im[i] += cRe * (state.uIm + state.vIm) + cIm * (state.uRe - state.vRe);
        }
    }
}
