package org.clocktwin.internal.physics.dynamics;

import org.clocktwin.internal.physics.problem.BeyondModelException;
import org.clocktwin.internal.physics.problem.InitialState;
import org.clocktwin.internal.physics.problem.PulseSequence;

/**
 * A sequence as the solvers with the laser on need it: a first pulse, and for Ramsey a dark time and a second pulse.
 *
 * @param firstRadians never quite 0, so that there is a line to lock to; the shift there is its limit
 * @param secondRadians 0 where there is no second pulse
 */
public record PulseTimeline(
        boolean isRabi,
        boolean startsExcited,
        double firstRadians,
        double secondRadians,
        double pulseSeconds,
        double darkSeconds) {
    /** The number of intervals in the time series of such a solver. */
    public static final int INTERVALS = 2 * SpinTimeSeries.PANEL;

    private static final double MIN_AREA_PI = 1e-4;

    public static PulseTimeline of(PulseSequence sequence) {
        boolean excited = sequence.initialState() == InitialState.EXCITED;
        double first = Math.PI * Math.copySign(Math.max(Math.abs(sequence.areaPi()), MIN_AREA_PI), sequence.areaPi());
        if (sequence instanceof PulseSequence.Ramsey ramsey) {
            requireDarkTime(ramsey);
            return new PulseTimeline(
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
        return new PulseTimeline(true, excited, first, 0, seconds, 0);
    }

    static void requireDarkTime(PulseSequence.Ramsey ramsey) {
        if (!(ramsey.darkSeconds() > 0 && Double.isFinite(ramsey.darkSeconds()))) {
            throw new BeyondModelException("A Ramsey sequence needs a dark time above 0.");
        }
    }

    public boolean hasSecondPulse() {
        return secondRadians != 0;
    }

    public boolean isMonitor() {
        return !isRabi && !hasSecondPulse();
    }

    /** The area of all pulses together. */
    public double pulseRadians() {
        return Math.abs(firstRadians) + Math.abs(secondRadians);
    }

    /** From the start of the first pulse to the end of the last. */
    public double seconds() {
        return darkSeconds + (isRabi ? 1 : 2) * pulseSeconds;
    }
}
