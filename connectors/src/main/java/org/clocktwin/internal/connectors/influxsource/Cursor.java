package org.clocktwin.internal.connectors.influxsource;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.clocktwin.internal.connectors.decode.mapping.Mapping;
import org.clocktwin.internal.connectors.decode.record.Notes;
import org.clocktwin.internal.connectors.influx.QueryRows;
import org.clocktwin.internal.connectors.source.Tap;
import org.clocktwin.internal.text.InputException;

/**
 * Reads cycles page by page. Its position is a cut: a time between two cycles, so that a query from there splits none.
 * Where cycles overlap, the position also counts those taken since the cut.
 */
final class Cursor {

    private static final int MAX_PAGE_POINTS = 64_000;

    private final Queries queries;
    private final long toleranceNanos;
    private final Mapping mapping;
    private final int pagePoints;
    private final MeasurementUse use;
    private long cutNanos;
    private int takenSinceCut;
    private long records;
    private long valuesPassed;

    Cursor(Queries queries, InfluxLocation place, Mapping mapping, JsonNode position, int pagePoints, Notes notes) {
        this.queries = queries;
        toleranceNanos = place.toleranceNanos();
        use = new MeasurementUse(place.measurements(), notes);
        this.mapping = mapping;
        this.pagePoints = pagePoints;
        cutNanos = position.path("cut").asLong();
        takenSinceCut = position.path("taken").asInt();
        records = position.path("records").asLong();
    }

    /** The position from which the points at and after a time are read. */
    static JsonNode from(long epochNanos) {
        return JsonNodeFactory.instance.objectNode().put("cut", epochNanos - 1);
    }

    long cutNanos() {
        return cutNanos;
    }

    boolean hasTaken() {
        return records > 0;
    }

    /** How many values of fields lay before the cut, since this cursor was made. */
    long valuesPassed() {
        return valuesPassed;
    }

    MeasurementUse use() {
        return use;
    }

    /**
     * The cycles of one page that start up to a time. The cut stays where it was if there is nothing more to take.
     *
     * @param mayGrow whether the last cycle may still get the rest of its readout
     */
    List<Tap.Item> advance(long horizonNanos, boolean mayGrow) throws IOException {
        long before = cutNanos;
        for (int limit = pagePoints; limit <= MAX_PAGE_POINTS; limit *= 2) {
            Queries.Page page = queries.page(cutNanos, horizonNanos + toleranceNanos, limit);
            long wholeNanos = page.throughNanos() - toleranceNanos;
            List<InfluxPoint> passedOver = new ArrayList<>();
            List<CyclePoints> joins = CyclePoints.of(page.points(), toleranceNanos, mapping, passedOver::add);
            if (mayGrow && !joins.isEmpty()) {
                CyclePoints last = joins.get(joins.size() - 1);
                boolean isAwaited = !last.hasReadout() && last.startNanos() + toleranceNanos >= horizonNanos;
                wholeNanos = isAwaited ? Math.min(wholeNanos, last.startNanos() - 1) : wholeNanos;
            }
            List<Tap.Item> items = take(joins, wholeNanos);
            account(page.points(), passedOver);
            if (cutNanos > before || page.throughNanos() == horizonNanos + toleranceNanos) {
                return items;
            }
            if (page.isCut()) {
                throw QueryRows.cutShort();
            }
        }
        throw new InputException("more than " + MAX_PAGE_POINTS + " points after " + InfluxLocation.instantOf(cutNanos)
                + " overlap without a break. Give a smaller tolerance, or choose with tag.NAME=VALUE");
    }

    /** Takes the cycles up to the last cut among those that are whole. */
    private List<Tap.Item> take(List<CyclePoints> joins, long wholeNanos) {
        List<Tap.Item> items = new ArrayList<>();
        int first = 0;
        long endNanos = cutNanos;
        int next = 0;
        while (next < joins.size() && joins.get(next).startNanos() <= wholeNanos) {
            endNanos = Math.max(endNanos, joins.get(next++).endNanos());
            if (next == joins.size() || joins.get(next).startNanos() > endNanos) {
                takeUpToCut(joins.subList(first, next), endNanos, items);
                first = next;
            }
        }
        if (first == next && takenSinceCut == 0) {
            cutNanos = Math.max(cutNanos, wholeNanos);
        }
        return items;
    }

    private void takeUpToCut(List<CyclePoints> joins, long endNanos, List<Tap.Item> items) {
        for (int i = takenSinceCut; i < joins.size(); i++) {
            ObjectNode position = JsonNodeFactory.instance.objectNode().put("records", ++records);
            boolean isLast = i == joins.size() - 1;
            position.put("cut", isLast ? endNanos : cutNanos).put("taken", isLast ? 0 : i + 1);
            items.add(new Tap.Item(joins.get(i).toRaw(records), position));
            use.countCycle(joins.get(i));
        }
        cutNanos = endNanos;
        takenSinceCut = 0;
    }

    private void account(List<InfluxPoint> points, List<InfluxPoint> passedOver) {
        for (InfluxPoint point : points) {
            valuesPassed += point.epochNanos() <= cutNanos ? point.fields().size() : 0;
        }
        use.countPassedOver(passedOver.stream()
                .filter(point -> point.epochNanos() <= cutNanos)
                .toList());
    }
}
