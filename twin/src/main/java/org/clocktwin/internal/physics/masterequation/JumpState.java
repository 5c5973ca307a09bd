package org.clocktwin.internal.physics.masterequation;

import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;
import org.clocktwin.internal.physics.problem.Losses;

/**
 * One row of a {@link JumpChain}'s matrix A, and that row's part of two solutions, (p − A)u = (p̄ − A)v = y. The rows
 * point at each other, which spares the inner loop every check of an index.
 */
final class JumpState {
    private final double decay;
    private final double turn;
    private final double loseTwoExcited;
    private final double loseOneOfEach;
    private final double loseExcited;
    private final double loseGround;

    // A jump that cannot happen has a rate of zero, and may point anywhere.
    JumpState lessTwoExcited = this;
    JumpState lessOneOfEach = this;
    JumpState lessExcited = this;
    JumpState lessGround = this;

    double uRe;
    double uIm;
    double vRe;
    double vIm;

    /** With {@code e} and {@code g} atoms beside the {@code order} tagged ones. */
    JumpState(CollectiveHamiltonian hamiltonian, int order, double e, double g) {
        Losses losses = hamiltonian.losses();
        decay = (hamiltonian.jumpRate(e + order, g) + hamiltonian.jumpRate(e, g + order)) / 2
                + losses.dephasingPerSecond() * order * order;
        turn = hamiltonian.energy(e + order, g) - hamiltonian.energy(e, g + order);
        loseTwoExcited = losses.eePerSecond() * e * (e - 1) / 2;
        loseOneOfEach = losses.egPerSecond() * e * g;
        loseExcited = losses.ePerSecond() * e;
        loseGround = losses.gPerSecond() * g;
    }

    /** Solves for p = a + ib, once the emptier states have. */
    void solve(double a, double b, double yRe, double yIm) {
        double real = a + decay;
        double ofU = b - turn;
        double ofV = -b - turn;
        double uScale = 1 / (real * real + ofU * ofU);
        double vScale = 1 / (real * real + ofV * ofV);
        double uFeedRe = yRe + feed(lessTwoExcited.uRe, lessOneOfEach.uRe, lessExcited.uRe, lessGround.uRe);
        double uFeedIm = yIm + feed(lessTwoExcited.uIm, lessOneOfEach.uIm, lessExcited.uIm, lessGround.uIm);
        double vFeedRe = yRe + feed(lessTwoExcited.vRe, lessOneOfEach.vRe, lessExcited.vRe, lessGround.vRe);
        double vFeedIm = yIm + feed(lessTwoExcited.vIm, lessOneOfEach.vIm, lessExcited.vIm, lessGround.vIm);
        uRe = uScale * (uFeedRe * real + uFeedIm * ofU);
        uIm = uScale * (uFeedIm * real - uFeedRe * ofU);
        vRe = vScale * (vFeedRe * real + vFeedIm * ofV);
        vIm = vScale * (vFeedIm * real - vFeedRe * ofV);
    }

    private double feed(double twoExcited, double oneOfEach, double excited, double ground) {
        return (loseTwoExcited * twoExcited + loseOneOfEach * oneOfEach)
                + (loseExcited * excited + loseGround * ground);
    }
}
