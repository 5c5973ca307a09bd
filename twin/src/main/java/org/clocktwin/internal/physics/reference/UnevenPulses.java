package org.clocktwin.internal.physics.reference;

import org.apache.commons.math3.complex.Complex;
import org.clocktwin.internal.physics.numerics.Phasor;
import org.clocktwin.internal.physics.problem.BeyondModelException;
import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;
import org.clocktwin.internal.physics.problem.InitialState;
import org.clocktwin.internal.physics.problem.Problem;
import org.clocktwin.internal.physics.problem.PulseSequence;

/**
 * Collective collisions between pulses that differ from atom to atom, to second order in that spread (Rey et al.,
 * section VI A, Eqs. 56 and 57, and appendix 3, with their misprints corrected). With c₁ = cos θ₁, s₁ = sin θ₁,
 * d = θ·ΔΩ/Ω, x = χτ, a = (nJ + χ)τ and u(y) = cos y + i c₁ sin y:
 *
 * <pre>
 * F   = d₁d₂ c₂ (c₁ cos a + i sin a) u(x)^(n−2) + (1 − d₂²/2) s₁s₂ u(x)^(n−1)
 *       − (d₁²/4) s₁s₂ u(x)^(n−3) [ (n−1)u(2x) − (n−3) ]
 * K   = (n/2) [ 1 − c₁c₂(1 − (d₁² + d₂²)/2) − s₁s₂ d₁d₂ cos(nJτ) ]
 * N_e = K + (n/2) Re( exp(i(δ − C(n−1))τ) F )
 * </pre>
 */
public final class UnevenPulses {
    private UnevenPulses() {}

    /**
     * The fringe of one site that starts in the ground state.
     *
     * @param spread the standard deviation of the site's Rabi frequencies over their mean
     */
    public static SiteFringe fringe(Problem problem, int atoms, double spread) {
        PulseSequence.Ramsey ramsey = SiteFringe.requireHamiltonian(problem);
        if (ramsey.initialState() != InitialState.GROUND) {
            throw new BeyondModelException("The solution for uneven pulses starts from the ground state.");
        }
        CollectiveHamiltonian hamiltonian = CollectiveHamiltonian.of(problem);
        double seconds = ramsey.darkSeconds();
        Phasor first = Phasor.of(Math.PI * ramsey.areaPi());
        Phasor second = Phasor.of(Math.PI * ramsey.secondAreaPi());
        double d1 = Math.PI * ramsey.areaPi() * spread;
        double d2 = Math.PI * ramsey.secondAreaPi() * spread;
        double twist = hamiltonian.chi() * seconds;
        double gap = atoms
                * Math.PI
                * (problem.interactions().vEgHz() - problem.interactions().uEgHz())
                * seconds;
        double sines = first.sin() * second.sin();
        Complex neighbour = neighbour(twist, first);
        Phasor wave = Phasor.of(gap + twist);

        Complex even = neighbour.pow(atoms - 1).multiply((1 - d2 * d2 / 2) * sines);
        Complex spinWave = new Complex(first.cos() * wave.cos(), wave.sin())
                .multiply(neighbour.pow(atoms - 2))
                .multiply(d1 * d2 * second.cos());
        Complex depletion = neighbour(2 * twist, first)
                .multiply(atoms - 1)
                .subtract(atoms - 3)
                .multiply(neighbour.pow(atoms - 3))
                .multiply(d1 * d1 / 4 * sines);
        Phasor turn = Phasor.of(hamiltonian.c() * (atoms - 1) * seconds);
        Complex amplitude =
                even.add(spinWave).subtract(depletion).conjugate().multiply(new Complex(turn.cos(), turn.sin()));
        double middle =
                1 - first.cos() * second.cos() * (1 - (d1 * d1 + d2 * d2) / 2) - sines * d1 * d2 * StrictMath.cos(gap);
        return new SiteFringe(middle / 2, amplitude.getReal() / 2, amplitude.getImaginary() / 2, seconds);
    }

    private static Complex neighbour(double twist, Phasor first) {
        return new Complex(StrictMath.cos(twist), first.cos() * StrictMath.sin(twist));
    }
}
