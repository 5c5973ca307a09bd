package org.clocktwin.internal.physics.moderesolved;

import static org.clocktwin.internal.physics.numerics.BlochVectors.EXCITED;
import static org.clocktwin.internal.physics.numerics.BlochVectors.GROUND;
import static org.clocktwin.internal.physics.numerics.BlochVectors.IMAGINARY;
import static org.clocktwin.internal.physics.numerics.BlochVectors.REAL;

import org.clocktwin.internal.physics.numerics.LaneArithmetic;
import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;
import org.clocktwin.internal.physics.problem.Problem;

/**
 * What the collisions of one partial wave add to an atom's {@link EffectiveField} (Rey et al., Eqs. 9 to 15 and 46), in
 * rad/s and 1/s. The sums run over the other atoms k, J = (Veg − Ueg)/2, and Λ is the singlet loss:
 *
 * <pre>
 * B⊥ = Σ 2J_jk c_k                            Bz = Σ [ (J_jk + χ_jk)(e_k − g_k) + C_jk(e_k + g_k) ]
 * Me = Σ [ Γee_jk e_k + (Γeg + Λ)_jk g_k/2 ]  Mg = Σ (Γeg + Λ)_jk e_k/2      m = Σ (Γeg − Λ)_jk c_k/2
 * </pre>
 *
 * <p>Ueg and Λ follow the s-wave overlap of the two modes, and the other terms the p-wave overlap.
 *
 * @param exchange how the others' coherence turns the atom
 * @param mixing the loss that depends on the others' coherence
 * @param perExcited the precession from an excited atom
 * @param perGround the precession from a ground-state atom
 * @param lossEe of an excited atom to another
 * @param lossEg of an atom to one in the other state
 */
record PartialWaveCollisions(
        double exchange, double mixing, double perExcited, double perGround, double lossEe, double lossEg) {
    static PartialWaveCollisions pWave(Problem problem) {
        CollectiveHamiltonian hamiltonian = CollectiveHamiltonian.of(problem);
        double exchange = CollectiveHamiltonian.TWO_PI * problem.interactions().vEgHz();
        double twisting = exchange / 2
                + CollectiveHamiltonian.TWO_PI * problem.interactions().chiHz();
        double halfEg = problem.losses().egPerSecond() / 2;
        return new PartialWaveCollisions(
                exchange,
                halfEg,
                hamiltonian.c() + twisting,
                hamiltonian.c() - twisting,
                problem.losses().eePerSecond(),
                halfEg);
    }

    /** Only a pair in the singlet collides in the s-wave, so these terms cancel between atoms in the same state. */
    static PartialWaveCollisions sWave(Problem problem) {
        double exchange = -CollectiveHamiltonian.TWO_PI * problem.interactions().uEgHz();
        double halfLoss = problem.losses().singletPerSecond() / 2;
        return new PartialWaveCollisions(exchange, -halfLoss, exchange / 2, -exchange / 2, 0, halfLoss);
    }

    /** A bound on how fast they change an atom, for each atom that it feels. */
    double rateBound() {
        return Math.max(Math.abs(perExcited), Math.abs(perGround))
                + Math.abs(exchange / 2)
                + Math.max(lossEe, 2 * lossEg);
    }

    /** Adds these collisions to an atom's field. {@code neighbourSums} is the sum of the others' spins, each times its overlap. */
    void addTo(EffectiveField field, double[][] neighbourSums) {
        LaneArithmetic.addScaled(field.transverseRe, field.transverseRe, exchange, neighbourSums[REAL]);
        LaneArithmetic.addScaled(field.transverseIm, field.transverseIm, exchange, neighbourSums[IMAGINARY]);
        LaneArithmetic.addCombination(
                field.longitudinal, perExcited, neighbourSums[EXCITED], perGround, neighbourSums[GROUND]);
        LaneArithmetic.addCombination(field.excitedLoss, lossEe, neighbourSums[EXCITED], lossEg, neighbourSums[GROUND]);
        LaneArithmetic.addScaled(field.groundLoss, field.groundLoss, lossEg, neighbourSums[EXCITED]);
        LaneArithmetic.addScaled(field.mixingRe, field.mixingRe, mixing, neighbourSums[REAL]);
        LaneArithmetic.addScaled(field.mixingIm, field.mixingIm, mixing, neighbourSums[IMAGINARY]);
    }
}
