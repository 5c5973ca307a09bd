package org.clocktwin.internal.connectors.influxsource;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.clocktwin.internal.connectors.decode.record.Cells;
import org.clocktwin.internal.connectors.decode.record.Notes;

/**
 * Tracks which of the named measurements contribute to cycles, to warn of one that does not. If that one holds the lock
 * labels, two locks would be averaged.
 */
final class MeasurementUse {

    /** Measurements may take turns, as when each lock has its own. */
    private static final int CYCLES_BEFORE_A_FIRST_POINT = 4;

    private static final int CYCLES_BETWEEN_POINTS = 100;
    private static final int POINTS_BETWEEN_CYCLES = 100;
    private static final int MAX_FIELDS_REMEMBERED = 100;
    private static final String REMEDY = ". Name yours with --column atom_number=NAME";

    private final Map<String, Use> uses = new LinkedHashMap<>();
    private final Notes notes;
    private long cycles;
    private long lastCycleNanos;
    private long passedOverSinceCycle;

    private static final class Use {
        final Set<String> fields = new TreeSet<>();
        long cycles;
        long missedInARow;
    }

    MeasurementUse(List<String> measurements, Notes notes) {
        this.notes = notes;
        measurements.forEach(name -> uses.put(name, new Use()));
    }

    /** Counts points that have no field of a cycle. */
    void countPassedOver(List<InfluxPoint> points) {
        for (InfluxPoint point : points) {
            passedOverSinceCycle += point.epochNanos() > lastCycleNanos ? 1 : 0;
            Use use = uses.get(point.measurement());
            if (use != null && use.fields.size() < MAX_FIELDS_REMEMBERED) {
                point.fields().keySet().forEach(column -> use.fields.add(column.path()));
            }
        }
        if (!points.isEmpty()) {
            notes.list("passed over, in points that have no field of a cycle", fieldsPassedOver());
        }
    }

    void countCycle(CyclePoints cycle) {
        cycles++;
        lastCycleNanos = cycle.endNanos();
        passedOverSinceCycle = 0;
        uses.forEach((name, use) -> {
            boolean hasGiven = cycle.measurements().contains(name);
            use.cycles += hasGiven ? 1 : 0;
            use.missedInARow = hasGiven ? 0 : use.missedInARow + 1;
        });
    }

    /** A sentence for points that have all been passed over. */
    Optional<String> noFieldUnderstood() {
        return passedOverSinceCycle < (cycles == 0 ? 1 : POINTS_BETWEEN_CYCLES)
                ? Optional.empty()
                : Optional.of(
                        "no field is one of a cycle's; those found are " + Notes.abridged(fieldsPassedOver()) + REMEDY);
    }

    /** A sentence for a measurement that gives nothing at present, while the others give cycles. */
    Optional<String> silentNow() {
        return uses.entrySet().stream()
                .filter(entry -> entry.getValue().missedInARow
                        >= (entry.getValue().cycles == 0 ? CYCLES_BEFORE_A_FIRST_POINT : CYCLES_BETWEEN_POINTS))
                .findFirst()
                .map(entry -> describe(entry.getKey(), entry.getValue(), "the latest cycles"));
    }

    /** A sentence for each measurement that some cycles have lacked. */
    List<String> gaps() {
        return uses.entrySet().stream()
                .filter(entry -> entry.getValue().cycles < cycles)
                .map(entry -> describe(
                        entry.getKey(),
                        entry.getValue(),
                        (cycles - entry.getValue().cycles) + " of " + cycles + " cycles"))
                .toList();
    }

    private List<String> fieldsPassedOver() {
        return uses.values().stream().flatMap(use -> use.fields.stream()).toList();
    }

    private static String describe(String measurement, Use use, String whichCycles) {
        String cause = use.cycles == 0 && !use.fields.isEmpty()
                ? "its fields (" + Notes.abridged(List.copyOf(use.fields)) + ") are no cycle's"
                : "it has no point at their times, or none with the chosen tags";
        return "the measurement " + Cells.quote(measurement) + " gave nothing to " + whichCycles + ": " + cause;
    }
}
