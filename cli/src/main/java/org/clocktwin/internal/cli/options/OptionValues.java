package org.clocktwin.internal.cli.options;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.clocktwin.internal.connectors.decode.record.Cells;
import org.clocktwin.internal.text.InputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/**
 * Reads and checks the values of options. Numbers are read as Python would: 1e6 is a count, and Java's 5d and 0x10 are
 * no numbers.
 */
public final class OptionValues {
    private OptionValues() {}

    public static CommandLine registerWith(CommandLine commands) {
        for (Class<Double> type : List.of(Double.class, double.class)) {
            commands.registerConverter(type, OptionValues::real);
        }
        for (Class<Long> type : List.of(Long.class, long.class)) {
            commands.registerConverter(type, text -> whole(text, BigDecimal::longValueExact));
        }
        for (Class<Integer> type : List.of(Integer.class, int.class)) {
            commands.registerConverter(type, text -> whole(text, BigDecimal::intValueExact));
        }
        return commands;
    }

    public static double positive(String option, double value) {
        if (!(value > 0) || Double.isInfinite(value)) {
            throw new InputException(option + " must be a number above 0, not " + value);
        }
        return value;
    }

    public static @Nullable Double positiveIfGiven(String option, @Nullable Double value) {
        return value == null ? null : positive(option, value);
    }

    /** The choice that has this label. */
    public static <T> T choice(String option, String given, T[] choices, Function<T, String> label) {
        return Stream.of(choices)
                .filter(choice -> label.apply(choice).equals(given))
                .findFirst()
                .orElseThrow(() -> new InputException(option + " must be one of "
                        + Stream.of(choices).map(label).collect(Collectors.joining(", ")) + ", not \"" + given + "\""));
    }

    /** An environment variable, unless it is unset or empty. */
    static Optional<String> environment(String name) {
        return Optional.ofNullable(System.getenv(name)).filter(value -> !value.isEmpty());
    }

    private static double real(String text) {
        double value = decimal(text).doubleValue();
        if (Double.isInfinite(value)) {
            throw new CommandLine.TypeConversionException(Cells.quote(text) + " is too large");
        }
        return value;
    }

    private static <T> T whole(String text, Function<BigDecimal, T> exactly) {
        try {
            return exactly.apply(decimal(text));
        } catch (ArithmeticException inexact) {
            throw new CommandLine.TypeConversionException(
                    Cells.quote(text) + " is not a whole number, or is too large");
        }
    }

    private static BigDecimal decimal(String text) {
        try {
            return new BigDecimal(text.strip());
        } catch (NumberFormatException unreadable) {
            throw new CommandLine.TypeConversionException(
                    Cells.quote(text) + " is not a number like 1000, 0.08 or 1e-18, without a unit");
        }
    }
}
