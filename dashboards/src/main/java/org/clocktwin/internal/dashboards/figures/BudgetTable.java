package org.clocktwin.internal.dashboards.figures;

import static org.clocktwin.internal.dashboards.plot.Columns.column;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.clocktwin.internal.dashboards.html.Table;
import org.clocktwin.internal.dashboards.survey.DisplayUnit;
import org.clocktwin.internal.estimation.correction.Budget;
import org.clocktwin.internal.physics.problem.Species;
import org.clocktwin.internal.profile.values.Parameter;

/** The uncertainty budget of each lock's correction, as fractions of the clock's frequency. */
public final class BudgetTable {
    /** Rows below this fraction of the total, in every lock, are given as one. */
    private static final double NEGLIGIBLE = 0.01;

    private BudgetTable() {}

    /** One lock's correction, its uncertainty, and the parts of that as {@link Budget#byCause} names them, in hertz. */
    public record Column(String lock, double correctionHz, double sigmaHz, Map<String, Double> sourcesHz) {
        double of(String source) {
            return sourcesHz.getOrDefault(source, 0.0);
        }
    }

    /** The statistics of the calibration come first, then the assumptions from the largest down. */
    public static Table of(String caption, List<Column> columns, Species species) {
        DisplayUnit unit = DisplayUnit.fractionFor(species, column(columns, Column::sigmaHz));
        Table table = new Table(caption, row("Cause", columns, column -> column.lock() + " (" + unit.symbol() + ")"));
        Map<Boolean, List<String>> causes = columns.stream()
                .flatMap(column -> column.sourcesHz().keySet().stream())
                .distinct()
                .sorted(Comparator.<String, Boolean>comparing(cause -> !cause.equals(Budget.STATISTICS))
                        .thenComparingDouble(cause -> -columns.stream()
                                .mapToDouble(column -> column.of(cause))
                                .sum()))
                .collect(Collectors.partitioningBy(cause ->
                        columns.stream().anyMatch(column -> column.of(cause) > NEGLIGIBLE * column.sigmaHz())));
        for (String cause : causes.getOrDefault(true, List.of())) {
            table.row(row(nameOf(cause), columns, column -> cell(column.of(cause), unit)));
        }
        List<String> small = causes.getOrDefault(false, List.of());
        ToDoubleFunction<Column> rest =
                column -> small.stream().mapToDouble(column::of).reduce(0, Math::hypot);
        if (columns.stream().anyMatch(column -> rest.applyAsDouble(column) > 0)) {
            table.row(row("All others", columns, column -> cell(rest.applyAsDouble(column), unit)));
        }
        return table.total(row("Total uncertainty", columns, column -> cell(column.sigmaHz(), unit)))
                .total(row("Correction", columns, column -> unit.number(column.correctionHz(), column.sigmaHz())));
    }

    /** A key of a budget, as a physicist would name it. */
    public static String nameOf(String cause) {
        return switch (cause) {
            case Budget.STATISTICS -> "Statistics of the calibration";
            case Budget.MODEL -> "The model's own error";
            case Budget.SAMPLING -> "Monte Carlo sampling";
            default -> Parameter.byKey(cause).map(ProfileTable::nameOf).orElse(cause);
        };
    }

    private static String cell(double hertz, DisplayUnit unit) {
        return unit.number(hertz, hertz);
    }

    private static String[] row(String name, List<Column> columns, Function<Column, String> cell) {
        return Stream.concat(Stream.of(name), columns.stream().map(cell)).toArray(String[]::new);
    }
}
