package org.clocktwin.internal.connectors.influx;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.clocktwin.internal.connectors.influx.InfluxFailure.Reaction;

/**
 * Asks about the times {@code after < time <= through} one window after another, since InfluxDB 3 Core refuses a query
 * that spans more than about 72 hours of data. Windows double, so that empty years cost few queries, and halve when one
 * is refused.
 */
public record TimeWindows(long afterNanos, long throughNanos) {

    /** The years 1824 to 2116, whose span still fits a long. */
    public static final TimeWindows ALL = new TimeWindows(-Long.MAX_VALUE / 2, Long.MAX_VALUE / 2);

    private static final long FIRST_WIDTH_NANOS = Duration.ofDays(1).toNanos();
    private static final long MIN_WIDTH_NANOS = Duration.ofMinutes(1).toNanos();

    /** One query. */
    @FunctionalInterface
    public interface Visitor {
        /**
         * Returns whether to go on to the next window.
         *
         * @param condition the window in InfluxQL, to follow a WHERE
         */
        boolean visit(String condition) throws InfluxFailure;
    }

    public void oldestFirst(Visitor visitor) throws InfluxFailure {
        walk(false, visitor);
    }

    /**
     * The newest row that a statement finds.
     *
     * @param selection a statement that ends in its WHERE, or in an AND
     */
    public Optional<JsonNode> newestRow(InfluxConnection connection, String selection) throws InfluxFailure {
        List<JsonNode> found = new ArrayList<>();
        walk(true, window -> {
            found.addAll(connection
                    .query(selection + " " + window + " ORDER BY time DESC LIMIT 1")
                    .rows());
            return found.isEmpty();
        });
        return found.stream().findFirst();
    }

    private void walk(boolean isNewestFirst, Visitor visitor) throws InfluxFailure {
        long width = FIRST_WIDTH_NANOS;
        long covered = 0;
        long span = throughNanos - afterNanos;
        while (covered < span) {
            width = Math.min(width, span - covered);
            long start = isNewestFirst ? throughNanos - covered - width : afterNanos + covered;
            try {
                if (!visitor.visit("time > " + start + " AND time <= " + (start + width))) {
                    return;
                }
                covered += width;
                width += Math.min(width, Long.MAX_VALUE - width);
            } catch (InfluxFailure failure) {
                if (failure.reaction() != Reaction.NARROW || width <= MIN_WIDTH_NANOS) {
                    throw failure;
                }
                width /= 2;
            }
        }
    }
}
