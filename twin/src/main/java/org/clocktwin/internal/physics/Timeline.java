package org.clocktwin.internal.physics;

/**
 * A sequence as the solvers with the laser on need it: a first pulse, and for Ramsey a dark time and a second pulse.
 *
 * @param firstRadians never quite 0, so that there is a line to lock to; the shift there is its limit
 * @param secondRadians 0 where there is no second pulse
 */
record Timeline(
        boolean isRabi,
        boolean startsExcited,
        double firstRadians,
        double secondRadians,
        double pulseSeconds,
        double darkSeconds) {
    /** The number of intervals in the course of such a solver. */
    static final int INTERVALS = 2 * Course.PANEL;

    private static final double LEAST_AREA_PI = 1e-4;

    static Timeline of(PulseSequence sequence) {
        boolean excited = sequence.initialState() == InitialState.EXCITED;
        double first = Math.PI * Math.copySign(Math.max(Math.abs(sequence.areaPi()), LEAST_AREA_PI), sequence.areaPi());
        if (sequence instanceof PulseSequence.Ramsey ramsey) {
            requireDarkTime(ramsey);
            return new Timeline(
                    false,
                    excited,
                    first,
                    Math.PI * ramsey.secondAreaPi(),
                    ramsey.pulseSeconds(),
                    ramsey.darkSeconds());
        }
        double seconds = ((PulseSequence.Rabi) sequence).pulseSeconds();
        if (!(seconds > 0)) {
            throw new BeyondModelException("A Rabi pulse needs a length: set sequence.pulse_time_s above 0.");
        }
        return new Timeline(true, excited, first, 0, seconds, 0);
    }

    static void requireDarkTime(PulseSequence.Ramsey ramsey) {
        if (!(ramsey.darkSeconds() > 0 && Double.isFinite(ramsey.darkSeconds()))) {
            throw new BeyondModelException("A Ramsey sequence needs a dark time above 0.");
        }
    }

    boolean hasSecondPulse() {
        return secondRadians != 0;
    }

    boolean isMonitor() {
        return !isRabi && !hasSecondPulse();
    }

    /** From the start of the first pulse to the end of the last. */
    double seconds() {
        return darkSeconds + (isRabi ? 1 : 2) * pulseSeconds;
    }
}
