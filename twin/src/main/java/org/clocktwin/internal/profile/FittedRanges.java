package org.clocktwin.internal.profile;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.clocktwin.internal.cycle.Conditions;
import org.clocktwin.internal.text.Figures;
import org.jspecify.annotations.Nullable;

/**
 * What a fit's data covered. A correction outside it rests on the model alone.
 *
 * @param density the count less the detector's offset, times any {@code density_scale}
 * @param depthEr null for a profile without a lattice depth
 */
public record FittedRanges(Interval density, @Nullable Interval depthEr, Interval pulseAreaPi) {
    /** How every text of {@link #extrapolation} begins. */
    public static final String EXTRAPOLATED = "extrapolated";

    /** The loading fluctuates, and a longer run reaches a little farther than the fitted one did. */
    private static final double DENSITY_MARGIN = 0.15;

    private static final double DEPTH_MARGIN = 0.05;
    private static final double AREA_MARGIN_PI = 0.02;
    private static final int DIGITS = 4;

    /** Both ends belong to it. */
    public record Interval(double min, double max) {
        public static Interval of(DoubleStream values) {
            DoubleSummaryStatistics all =
                    values.map(value -> Figures.rounded(value, DIGITS)).summaryStatistics();
            return new Interval(all.getMin(), all.getMax());
        }

        boolean holds(double value, double relativeMargin, double margin) {
            return value >= min * (1 - relativeMargin) - margin && value <= max * (1 + relativeMargin) + margin;
        }

        String inWords() {
            return min == max ? Figures.of(min, 3) : Figures.of(min, 3) + " to " + Figures.of(max, 3);
        }
    }

    public static double density(double signal, Conditions conditions) {
        return signal * Objects.requireNonNullElse(conditions.densityScale(), 1.0);
    }

    /**
     * Says in which way a correction is extrapolated, if it is. The text is the same for all cycles that are out in the
     * same way, so that they can be counted.
     *
     * @param askedDepthEr not read for a profile without a lattice depth
     */
    public Optional<String> extrapolation(
            double askedDensity, double askedDepthEr, double askedAreaPi, String countUnit) {
        List<String> ways = new ArrayList<>(0);
        if (!density.holds(askedDensity, DENSITY_MARGIN, 0)) {
            ways.add("signals of " + density.inWords() + " " + countUnit);
        }
        if (depthEr != null && !depthEr.holds(askedDepthEr, DEPTH_MARGIN, 0)) {
            ways.add("depths of " + depthEr.inWords() + " Er");
        }
        if (!pulseAreaPi.holds(askedAreaPi, 0, AREA_MARGIN_PI)) {
            ways.add("pulse areas of " + pulseAreaPi.inWords() + "π");
        }
        return ways.isEmpty()
                ? Optional.empty()
                : Optional.of(EXTRAPOLATED + ": the fit covered only " + String.join(" and ", ways));
    }
}
