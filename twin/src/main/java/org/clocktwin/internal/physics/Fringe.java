package org.clocktwin.internal.physics;

import java.util.OptionalDouble;

/**
 * The Ramsey fringe of ideal pulses: a cosine.
 *
 * @param amplitude negative for a dip
 */
record Fringe(double middle, double amplitude, double darkSeconds) implements LineShape {

    @Override
    public OptionalDouble excitationAt(double offsetHz) {
        return OptionalDouble.of(middle + amplitude * StrictMath.cos(radiansPerHz() * offsetHz));
    }

    @Override
    public double slopePerHzAt(double offsetHz) {
        return -amplitude * radiansPerHz() * StrictMath.sin(radiansPerHz() * offsetHz);
    }

    @Override
    public OptionalDouble offsetHzOf(double excitation, int side) {
        double cosine = (excitation - middle) / amplitude;
        return Math.abs(cosine) < 1
                ? OptionalDouble.of(side * StrictMath.acos(cosine) / radiansPerHz())
                : OptionalDouble.empty();
    }

    @Override
    public double[] coefficients() {
        return new double[] {middle, amplitude};
    }

    @Override
    public LineShape withCoefficients(double[] coefficients) {
        return new Fringe(coefficients[0], coefficients[1], darkSeconds);
    }

    private double radiansPerHz() {
        return Rates.TWO_PI * darkSeconds;
    }
}
