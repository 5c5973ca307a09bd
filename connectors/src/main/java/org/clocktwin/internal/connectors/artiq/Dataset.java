package org.clocktwin.internal.connectors.artiq;

import static java.util.Objects.requireNonNull;

import java.net.ProtocolException;
import java.util.List;
import java.util.Optional;
import org.clocktwin.internal.connectors.decode.record.Column;
import org.clocktwin.internal.cycle.Field;
import org.jspecify.annotations.Nullable;

/** One followed dataset: a single value, or a series of them. */
final class Dataset {

    private final Column column;
    private final Field field;
    private Object value;
    private @Nullable DatasetSeries series;
    private boolean isFresh;

    /** @param value the present one, which does not count as a new cycle's */
    Dataset(Column column, Field field, Object value) {
        this.column = column;
        this.field = field;
        this.value = Numpy.unpack(value);
        series = this.value instanceof List<?> list ? new DatasetSeries(list) : null;
    }

    String name() {
        return column.path();
    }

    Column column() {
        return column;
    }

    Field field() {
        return field;
    }

    boolean isReadout() {
        return DatasetSelection.READOUTS.contains(field);
    }

    boolean isSeries() {
        return series != null;
    }

    DatasetSeries series() {
        return requireNonNull(series);
    }

    /** Whether the single value has been set since the last cycle. */
    boolean isFresh() {
        return isFresh;
    }

    /** A single value holds for any index. */
    Optional<Object> at(long index) {
        return series == null ? Optional.of(value) : series.at(index);
    }

    /** Whether it has its part of the cycle at an index: a readout must be new, and a list not that of an earlier run. */
    boolean isReadyAt(long index) {
        if (isReadout()) {
            return series == null ? isFresh : series.fresh().contains(index);
        }
        return series == null || (series.at(index).isPresent() && !series.isConsumed(index));
    }

    void apply(Change change) throws ProtocolException {
        if (change.action() != Change.Action.REPLACE) {
            if (series != null) {
                change.applyTo(series);
            }
        } else if (Numpy.unpack(change.value()) instanceof List<?> list) {
            series = series == null ? new DatasetSeries(List.of()) : series;
            series.replace(list);
            isFresh = false;
        } else {
            value = Numpy.unpack(change.value());
            series = null;
            isFresh = true;
        }
    }

    void markTaken(long index) {
        isFresh = false;
        if (series != null) {
            series.consume(index);
        }
    }
}
