package org.clocktwin.internal.connectors.sqlite;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.clocktwin.internal.cycle.Field;
import org.clocktwin.internal.cycle.FieldWriter;
import org.clocktwin.internal.cycle.OtherField;
import org.jspecify.annotations.Nullable;

/** Collects the arguments of an insert: some fields, then further columns. */
final class RowWriter implements FieldWriter {
    private final Map<Field, Object> values = new EnumMap<>(Field.class);
    private final List<Field> fields;

    RowWriter(List<Field> fields) {
        this.fields = fields;
    }

    static String insert(String table, List<Field> fields, String... further) {
        List<String> columns = Stream.concat(fields.stream().map(Schema::column), Stream.of(further))
                .toList();
        return "INSERT INTO " + table + " (" + String.join(", ", columns) + ") VALUES ("
                + String.join(", ", Collections.nCopies(columns.size(), "?")) + ")";
    }

    @Nullable
    Object[] followedBy(@Nullable Object... further) {
        @Nullable Object[] arguments = new Object[fields.size() + further.length];
        for (int i = 0; i < fields.size(); i++) {
            arguments[i] = values.get(fields.get(i));
        }
        System.arraycopy(further, 0, arguments, fields.size(), further.length);
        return arguments;
    }

    @Override
    public void text(Field field, @Nullable String value) {
        set(field, value);
    }

    @Override
    public void number(Field field, @Nullable Double value) {
        set(field, value);
    }

    @Override
    public void decimal(Field field, @Nullable BigDecimal value) {
        set(field, value == null ? null : value.toString());
    }

    @Override
    public void flag(Field field, @Nullable Boolean value) {
        set(field, value);
    }

    @Override
    public void time(Field field, @Nullable Instant value) {
        set(field, value == null ? null : EpochNanos.of(value));
    }

    @Override
    public void other(OtherField field) {
        // They share one column, which the caller fills.
    }

    private void set(Field field, @Nullable Object value) {
        if (value != null) {
            values.put(field, value);
        }
    }
}
