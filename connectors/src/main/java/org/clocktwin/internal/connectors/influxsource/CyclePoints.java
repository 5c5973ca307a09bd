package org.clocktwin.internal.connectors.influxsource;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.clocktwin.internal.connectors.decode.mapping.Mapping;
import org.clocktwin.internal.connectors.decode.record.Cells;
import org.clocktwin.internal.connectors.decode.record.Column;
import org.clocktwin.internal.connectors.decode.record.Raw;
import org.clocktwin.internal.connectors.decode.record.RawRecord;
import org.clocktwin.internal.cycle.Field;
import org.jspecify.annotations.Nullable;

/** The points of one cycle: those within the tolerance of its first, whose labels agree. */
final class CyclePoints {

    private final Mapping mapping;
    private final long startNanos;
    private final Map<Column, Object> values = new LinkedHashMap<>();
    private final Set<String> measurements = new HashSet<>();
    private long endNanos;
    private @Nullable Column repeated;

    private CyclePoints(InfluxPoint first, Mapping mapping) {
        this.mapping = mapping;
        startNanos = first.epochNanos();
    }

    /** Joins points that are in the order of time. One that gives no field of a cycle is passed over. */
    static List<CyclePoints> of(
            List<InfluxPoint> points, long toleranceNanos, Mapping mapping, Consumer<InfluxPoint> passedOver) {
        Map<Column, Boolean> known = new HashMap<>();
        Predicate<Column> isField = column ->
                known.computeIfAbsent(column, any -> mapping.fieldOf(column).isPresent());
        List<CyclePoints> joins = new ArrayList<>();
        Deque<CyclePoints> open = new ArrayDeque<>();
        for (InfluxPoint point : points) {
            if (point.fields().keySet().stream().noneMatch(isField)) {
                passedOver.accept(point);
                continue;
            }
            open.removeIf(join -> point.epochNanos() - join.startNanos > toleranceNanos);
            CyclePoints join = open.stream()
                    .filter(one -> one.takes(point, isField))
                    .findFirst()
                    .orElse(null);
            if (join == null) {
                join = new CyclePoints(point, mapping);
                joins.add(join);
                open.addFirst(join);
            }
            join.add(point, isField);
        }
        return joins;
    }

    long startNanos() {
        return startNanos;
    }

    long endNanos() {
        return endNanos;
    }

    Set<String> measurements() {
        return measurements;
    }

    boolean hasReadout() {
        return isReadout(values.keySet());
    }

    Raw toRaw(long number) {
        RawRecord.Builder record = RawRecord.builder().add(Field.TIME.label(), InfluxLocation.instantOf(startNanos));
        values.entrySet().stream()
                .sorted(Comparator.comparing(value -> value.getKey().path()))
                .forEach(value -> record.add(value.getKey(), value.getValue()));
        Raw raw = record.build(number);
        return repeated == null
                ? raw
                : Raw.Unreadable.malformed(
                        number,
                        raw.text(),
                        Cells.quote(repeated.path()) + " has two values near " + InfluxLocation.instantOf(startNanos)
                                + ". Give a smaller tolerance, or choose with tag.NAME=VALUE");
    }

    /** A point that is a whole cycle by itself is not joined to another whole one, however near. */
    private boolean takes(InfluxPoint point, Predicate<Column> isField) {
        boolean labelsAgree = point.tags().entrySet().stream()
                .filter(tag -> isField.test(tag.getKey()))
                .allMatch(
                        tag -> values.getOrDefault(tag.getKey(), tag.getValue()).equals(tag.getValue()));
        return labelsAgree
                && !(point.epochNanos() > endNanos
                        && hasReadout()
                        && isReadout(point.fields().keySet()));
    }

    private void add(InfluxPoint point, Predicate<Column> isField) {
        endNanos = point.epochNanos();
        measurements.add(point.measurement());
        point.tags().forEach(values::putIfAbsent);
        point.fields().forEach((column, value) -> {
            // A label may be written both as a tag and as a field.
            boolean repeatsItsTag = value.toString().equals(point.tags().get(column));
            if (values.putIfAbsent(column, value) != null && isField.test(column) && !repeatsItsTag) {
                repeated = column;
            }
        });
    }

    private boolean isReadout(Set<Column> columns) {
        Set<Field> fields = columns.stream()
                .flatMap(column -> mapping.fieldOf(column).stream())
                .collect(Collectors.toSet());
        return fields.containsAll(List.of(Field.ATOM_NUMBER, Field.EXCITATION_FRACTION))
                || fields.containsAll(List.of(Field.GROUND, Field.EXCITED));
    }
}
