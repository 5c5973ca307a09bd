package org.clocktwin.internal.physics;

/** The classical equations of one site's spin, for the number of atoms that it starts with. */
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

    SpinEquations(Rates rates, Ordering ordering, int atoms) {
        boolean wigner = ordering == Ordering.WIGNER;
        double n = atoms;
        double pairs = wigner ? (atoms > 1 ? 1 : 0) : (n - 1) / n;
        double triples = wigner ? (atoms > 2 ? 1 : 0) : (n - 1) * (n - 2) / (n * n);
        Losses losses = rates.losses();
        half = wigner ? 0.5 : 0;
        one = 2 * half;
        perExcited = pairs * (rates.c() + rates.chi());
        perGround = pairs * (rates.c() - rates.chi());
        perExcitedPair = triples * (3 * rates.a0() - rates.a1());
        perMixedPair = triples * 2 * (rates.a1() - rates.a2());
        perGroundPair = triples * (rates.a2() - 3 * rates.a3());
        lossEe = pairs * losses.eePerSecond();
        lossEg = pairs * losses.egPerSecond();
        lossE = losses.ePerSecond();
        lossG = losses.gPerSecond();
        damping = (lossE + lossG) / 2 + losses.dephasingPerSecond();
    }

    /** How fast collisions turn the coherence, in rad/s. */
    double precession(double e, double g) {
        double excited = e - half;
        double ground = g - half;
        return excited * (perExcited + perExcitedPair * (excited - one) + perMixedPair * ground)
                + ground * (perGround + perGroundPair * (ground - one));
    }

    /** How fast the coherence decays, in 1/s. */
    double decay(double e, double g) {
        return 0.5 * (lossEe * (e - half) + lossEg * (e + g - one)) + damping;
    }

    /** Excited atoms lost in a second. A Wigner population may be negative, and then does not collide. */
    double excitedLoss(double e, double g) {
        return Math.max(e, 0) * (lossEe * (e - one) + lossEg * Math.max(g, 0)) + lossE * e;
    }

    /** Ground-state atoms lost in a second. */
    double groundLoss(double e, double g) {
        return Math.max(e, 0) * (lossEg * Math.max(g, 0)) + lossG * g;
    }
}
