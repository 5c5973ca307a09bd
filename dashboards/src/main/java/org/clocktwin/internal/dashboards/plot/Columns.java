package org.clocktwin.internal.dashboards.plot;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** Takes one number from each row, as the array that a plot or a statistic needs. */
public final class Columns {
    private Columns() {}

    public static <T> double[] column(List<T> rows, ToDoubleFunction<T> value) {
        return rows.stream().mapToDouble(value).toArray();
    }

    /** An empty row gives NaN, which a plot shows as a gap. */
    public static <T> double[] columnWithGaps(List<Optional<T>> rows, ToDoubleFunction<T> value) {
        return column(rows, row -> row.map(value::applyAsDouble).orElse(Double.NaN));
    }
}
