package org.clocktwin.internal.dashboards.plot;

import org.jspecify.annotations.Nullable;

/**
 * What an axis shows. Its range is that of the data, unless fixed.
 *
 * @param label with its unit; a common power of ten is added to it where the numbers need one
 */
public record Axis(
        String label,
        boolean logarithmic,
        @Nullable Double from,
        @Nullable Double to) {
    public static Axis linear(String label) {
        return new Axis(label, false, null, null);
    }

    /** Values that are not above 0 are left out. */
    public static Axis log(String label) {
        return new Axis(label, true, null, null);
    }

    /** What lies outside is clipped. */
    public Axis between(double lowest, double highest) {
        if (!(canShow(lowest) && canShow(highest) && lowest < highest)) {
            throw new IllegalArgumentException("no axis runs from " + lowest + " to " + highest);
        }
        return new Axis(label, logarithmic, lowest, highest);
    }

    boolean canShow(double value) {
        return Double.isFinite(value) && (!logarithmic || value > 0);
    }
}
