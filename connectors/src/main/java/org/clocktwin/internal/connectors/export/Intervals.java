package org.clocktwin.internal.connectors.export;

import static org.clocktwin.internal.estimation.tracking.LineCentreMeasurement.secondsBetween;

import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Averages rounds over intervals that start at multiples of their length in UTC, and gives each at its middle. A round
 * counts wholly in the interval of its mean time. An interval is valid if good rounds fill half of it.
 */
record Intervals(Cadence cadence, Duration length) implements Iterable<ExportRow> {
    /** A longer gap, which a wild time stamp can make decades long, is marked at its two ends only. */
    private static final Duration MAX_FILLED_GAP = Duration.ofDays(1);

    @Override
    public Iterator<ExportRow> iterator() {
        List<ExportRow> points = cadence.points();
        return new Iterator<>() {
            private long index = indexOf(points.get(0));
            private int next;

            @Override
            public boolean hasNext() {
                return next < points.size();
            }

            @Override
            public ExportRow next() {
                int first = next;
                while (next < points.size() && indexOf(points.get(next)) == index) {
                    next++;
                }
                Instant middle = Instant.EPOCH.plusNanos(index * length.toNanos() + length.toNanos() / 2);
                index++;
                if (next > first) {
                    return new ExportRow(middle, meanOf(points.subList(first, next)));
                }
                ExportRow before = points.get(next - 1);
                ExportRow after = points.get(next);
                if (Duration.between(middle, after.time()).compareTo(MAX_FILLED_GAP) > 0) {
                    index = Math.max(index, indexOf(after) - 1);
                }
                return new ExportRow(middle, between(before, after, middle));
            }
        };
    }

    private long indexOf(ExportRow point) {
        return Duration.between(Instant.EPOCH, point.time()).toNanos() / length.toNanos();
    }

    private ExportRow.@Nullable Mean meanOf(List<ExportRow> inside) {
        List<ExportRow.Mean> good = inside.stream()
                .flatMap(point -> Stream.ofNullable(point.mean()))
                .toList();
        boolean isHalfFilled = !good.isEmpty() && 2 * good.size() * cadence.stepSeconds() >= length.toNanos() * 1e-9;
        return isHalfFilled ? ExportRow.Mean.of(good) : null;
    }

    /** An interval shorter than a round may hold none, though the lock ran all through it. */
    private ExportRow.@Nullable Mean between(ExportRow before, ExportRow after, Instant middle) {
        ExportRow.Mean earlier = before.mean();
        ExportRow.Mean later = after.mean();
        if (earlier == null || later == null || cadence.isGap(before.time(), after.time())) {
            return null;
        }
        boolean isEarlierNearer = secondsBetween(before.time(), middle) <= secondsBetween(middle, after.time());
        return (isEarlierNearer ? earlier : later).repeated();
    }
}
