package org.clocktwin.internal.estimation;

import org.apache.commons.math3.stat.descriptive.rank.Median;

/** The middle of some numbers, which a few wild ones cannot move. */
public final class Medians {
    private Medians() {}

    /** NaN if there are none. */
    public static double of(double[] values) {
        return new Median().evaluate(values);
    }
}
