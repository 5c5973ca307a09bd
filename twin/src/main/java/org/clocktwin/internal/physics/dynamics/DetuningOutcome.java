package org.clocktwin.internal.physics.dynamics;

/**
 * The result of a sequence at one detuning of the laser. Results of sites can be added.
 *
 * @param timeSeries of a Rabi pulse; or of the dark time, which is followed only on the bare resonance
 * @param counts at the detection, and their dependence on the phase δτ where a solver has left that open
 */
public record DetuningOutcome(SpinTimeSeries timeSeries, FringeHarmonics counts) {
    /** Zero, with room for the time series at the nodes that record one. */
    public static DetuningOutcome blank(PulseTimeline timeline, int node, int highestHarmonic) {
        boolean isFollowed = timeline.isRabi() || node == 0;
        return new DetuningOutcome(
                new SpinTimeSeries(isFollowed ? PulseTimeline.INTERVALS : 0), new FringeHarmonics(highestHarmonic));
    }

    public void add(double weight, DetuningOutcome other) {
        timeSeries.add(weight, other.timeSeries);
        counts.add(weight, other.counts);
    }

    /** The largest of its numbers. */
    public double magnitude() {
        return Math.max(timeSeries.magnitude(), counts.magnitude());
    }
}
