package org.clocktwin.internal.validation;

import org.clocktwin.internal.text.Figures;

/**
 * One claim, with the figure that we measure it by. The paper's claims are in words, so the limits are ours.
 *
 * @param limit what {@code measured} has to meet, in words
 */
public record Check(String claim, String figure, double measured, String limit, boolean holds) {

    static Check atMost(String claim, String figure, double measured, double limit) {
        return new Check(claim, figure, measured, "≤ " + Figures.of(limit, 3), measured <= limit);
    }

    static Check atLeast(String claim, String figure, double measured, double limit) {
        return new Check(claim, figure, measured, "≥ " + Figures.of(limit, 3), measured >= limit);
    }

    static Check near(String claim, String figure, double measured, double expected, double tolerance) {
        String limit = Figures.of(expected, 3) + " ± " + Figures.of(tolerance, 3);
        return new Check(claim, figure, measured, limit, Math.abs(measured - expected) <= tolerance);
    }
}
