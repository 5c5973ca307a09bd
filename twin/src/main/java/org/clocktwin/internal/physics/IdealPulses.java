package org.clocktwin.internal.physics;

/**
 * A Ramsey sequence whose pulses take no time, as angles from the ground state.
 *
 * @param cosFirst the cosine of the polar angle after the first pulse
 * @param sinFirst its sine: twice the coherence of one atom
 */
record IdealPulses(double cosFirst, double sinFirst, double cosSecond, double sinSecond, double darkSeconds) {
    /** At a pole there is no coherence to take a phase of. The shift there is its limit, taken from this far away. */
    private static final double LEAST_SINE = 1e-7;

    static IdealPulses of(PulseSequence.Ramsey ramsey) {
        double first = Math.PI * ramsey.areaPi();
        double second = Math.PI * ramsey.secondAreaPi();
        double pole = ramsey.initialState() == InitialState.GROUND ? 1 : -1;
        double sine = StrictMath.sin(first);
        return new IdealPulses(
                pole * StrictMath.cos(first),
                pole * Math.copySign(Math.max(Math.abs(sine), LEAST_SINE), sine),
                StrictMath.cos(second),
                StrictMath.sin(second),
                ramsey.darkSeconds());
    }

    /** The chance that the first pulse leaves an atom excited. */
    double excitation() {
        return (1 - cosFirst) / 2;
    }
}
