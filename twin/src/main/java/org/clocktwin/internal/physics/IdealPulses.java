package org.clocktwin.internal.physics;

/**
 * A Ramsey sequence whose pulses take no time.
 *
 * @param first the polar angle from the ground state after the first pulse; its sine is twice one atom's coherence
 */
record IdealPulses(Turn first, Turn second, double darkSeconds, double delaySeconds) {
    /** At a pole there is no coherence to take a phase of. The shift there is its limit, taken from this far away. */
    private static final double LEAST_SINE = 1e-7;

    static IdealPulses of(PulseSequence.Ramsey ramsey, Detection detection) {
        Timeline.requireDarkTime(ramsey);
        Turn first = Turn.of(Math.PI * ramsey.areaPi());
        double pole = ramsey.initialState() == InitialState.GROUND ? 1 : -1;
        double sine = Math.copySign(Math.max(Math.abs(first.sin()), LEAST_SINE), first.sin());
        return new IdealPulses(
                new Turn(pole * first.cos(), pole * sine),
                Turn.of(Math.PI * ramsey.secondAreaPi()),
                ramsey.darkSeconds(),
                detection.delaySeconds());
    }

    /** The chance that the first pulse leaves an atom excited. */
    double excitation() {
        return (1 - first.cos()) / 2;
    }
}
