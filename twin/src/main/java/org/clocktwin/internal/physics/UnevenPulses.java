package org.clocktwin.internal.physics;

import org.apache.commons.math3.complex.Complex;

/** Collective collisions between pulses that differ from atom to atom, to second order in that spread. */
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
        Rates rates = Rates.of(problem);
        double seconds = ramsey.darkSeconds();
        Turn first = Turn.of(Math.PI * ramsey.areaPi());
        Turn second = Turn.of(Math.PI * ramsey.secondAreaPi());
        double d1 = Math.PI * ramsey.areaPi() * spread;
        double d2 = Math.PI * ramsey.secondAreaPi() * spread;
        double twist = rates.chi() * seconds;
        double gap = atoms
                * Math.PI
                * (problem.interactions().vEgHz() - problem.interactions().uEgHz())
                * seconds;
        double sines = first.sin() * second.sin();
        Complex neighbour = neighbour(twist, first);
        Turn wave = Turn.of(gap + twist);

        Complex even = neighbour.pow(atoms - 1).multiply((1 - d2 * d2 / 2) * sines);
        Complex spinWave = new Complex(first.cos() * wave.cos(), wave.sin())
                .multiply(neighbour.pow(atoms - 2))
                .multiply(d1 * d2 * second.cos());
        Complex depletion = neighbour(2 * twist, first)
                .multiply(atoms - 1)
                .subtract(atoms - 3)
                .multiply(neighbour.pow(atoms - 3))
                .multiply(d1 * d1 / 4 * sines);
        Turn turn = Turn.of(rates.c() * (atoms - 1) * seconds);
        Complex amplitude =
                even.add(spinWave).subtract(depletion).conjugate().multiply(new Complex(turn.cos(), turn.sin()));
        double middle =
                1 - first.cos() * second.cos() * (1 - (d1 * d1 + d2 * d2) / 2) - sines * d1 * d2 * StrictMath.cos(gap);
        return new SiteFringe(middle / 2, amplitude.getReal() / 2, amplitude.getImaginary() / 2, seconds);
    }

    private static Complex neighbour(double twist, Turn first) {
        return new Complex(StrictMath.cos(twist), first.cos() * StrictMath.sin(twist));
    }
}
