package org.clocktwin.internal.cycle;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Fields in memory: the way to build a cycle in code, and to look a result's field up by name. */
public final class FieldValues implements FieldReader, FieldWriter {
    private final Map<Field, Object> values = new EnumMap<>(Field.class);
    private final List<OtherField> others = new ArrayList<>();

    public FieldValues with(Field field, String value) {
        text(field, value);
        return this;
    }

    public FieldValues with(Field field, double value) {
        if (field.type() == Field.Type.DECIMAL) {
            decimal(field, BigDecimal.valueOf(value));
        } else {
            number(field, value);
        }
        return this;
    }

    public FieldValues with(Field field, BigDecimal value) {
        decimal(field, value);
        return this;
    }

    public FieldValues with(Field field, boolean value) {
        flag(field, value);
        return this;
    }

    public FieldValues with(Field field, Instant value) {
        time(field, value);
        return this;
    }

    public FieldValues without(Field field) {
        values.remove(field);
        return this;
    }

    public Cycle toCycle() {
        return Cycle.readFrom(this);
    }

    @Override
    public @Nullable String text(Field field) {
        return (String) values.get(field);
    }

    @Override
    public void text(Field field, @Nullable String value) {
        put(field, Field.Type.TEXT, value);
    }

    @Override
    public @Nullable Double number(Field field) {
        return (Double) values.get(field);
    }

    @Override
    public void number(Field field, @Nullable Double value) {
        put(field, Field.Type.NUMBER, value != null && Double.isFinite(value) ? value : null);
    }

    @Override
    public @Nullable BigDecimal decimal(Field field) {
        return (BigDecimal) values.get(field);
    }

    @Override
    public void decimal(Field field, @Nullable BigDecimal value) {
        put(field, Field.Type.DECIMAL, value);
    }

    @Override
    public @Nullable Boolean flag(Field field) {
        return (Boolean) values.get(field);
    }

    @Override
    public void flag(Field field, @Nullable Boolean value) {
        put(field, Field.Type.FLAG, value);
    }

    @Override
    public @Nullable Instant time(Field field) {
        return (Instant) values.get(field);
    }

    @Override
    public void time(Field field, @Nullable Instant value) {
        put(field, Field.Type.TIME, value);
    }

    @Override
    public List<OtherField> others() {
        return List.copyOf(others);
    }

    @Override
    public void other(OtherField field) {
        others.add(field);
    }

    private void put(Field field, Field.Type type, @Nullable Object value) {
        if (field.type() != type) {
            throw new IllegalArgumentException(field.label() + " is a " + field.type() + ", not a " + type);
        }
        if (value == null) {
            values.remove(field);
        } else {
            values.put(field, value);
        }
    }
}
