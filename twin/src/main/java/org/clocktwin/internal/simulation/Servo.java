package org.clocktwin.internal.simulation;

/** A two-point lock on one line: it probes one side, then the other, and moves by a fraction of the difference. */
final class Servo {
    private final double gain;
    private double centreHz;
    private double firstExcitation = Double.NaN;

    Servo(double centreHz, double gain) {
        this.centreHz = centreHz;
        this.gain = gain;
    }

    double centreHz() {
        return centreHz;
    }

    /** Takes the readout below the centre, then the one above it. A NaN, from a failed load, skips that pair. */
    void take(int side, double excitation, double slopeAbovePerHz) {
        if (side < 0) {
            firstExcitation = excitation;
            return;
        }
        double errorHz = (firstExcitation - excitation) / (2 * slopeAbovePerHz);
        centreHz += Double.isFinite(errorHz) ? gain * errorHz : 0;
        firstExcitation = Double.NaN;
    }
}
