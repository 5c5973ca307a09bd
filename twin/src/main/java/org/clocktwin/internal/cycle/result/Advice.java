package org.clocktwin.internal.cycle.result;

import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import org.clocktwin.internal.cycle.Field;
import org.jspecify.annotations.Nullable;

/**
 * One plain sentence for the laboratory, with its numbers.
 *
 * @param time of the cycle that raised it; null in a run without dates
 * @param lock null for advice about the whole clock
 */
public record Advice(
        @Nullable Instant time, String clock, @Nullable String lock, Kind kind, String text, List<Figure> figures) {

    /** The figure by which advice to refit says from when the clock has differed from its profile. */
    public static final String SINCE_UNIX_SECONDS = "since_unix_s";

    /** The figure by which an alarm says from when results are in doubt, as {@link Doubt#since}. */
    public static final String DOUBT_SINCE_SECONDS = Field.DOUBT_SINCE_S.label();

    /** The figure of the check on cycles that got no correction. */
    public static final String UNCORRECTED_CYCLES = "uncorrected_cycles";

    /** Whether this announces an alarm, and is not just a suggestion. */
    public boolean castsDoubt() {
        return figure(DOUBT_SINCE_SECONDS).isPresent();
    }

    public OptionalDouble figure(String name) {
        return figures.stream()
                .filter(figure -> figure.name().equals(name))
                .mapToDouble(Figure::value)
                .findFirst();
    }

    /** What the advice is about. */
    public enum Kind {
        /** What to apply now. */
        CORRECTION,
        /** The pulse area at which the shift vanishes. */
        CANCEL,
        /** The most atoms that meet the target. */
        CEILING,
        /** The data contradict the profile's parameters, or would much improve them. */
        REFIT,
        /** What to measure next. */
        MEASURE,
        /** The data contradict the profile or its reading. */
        CHECK;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** A finite number, whose name carries its unit. */
    public record Figure(String name, double value) {}
}
