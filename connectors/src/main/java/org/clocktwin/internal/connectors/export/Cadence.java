package org.clocktwin.internal.connectors.export;

import static org.clocktwin.internal.estimation.tracking.LineCentreMeasurement.secondsBetween;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** A lock's rounds and failed cycles in the order of time, with the usual spacing, by which gaps are detected. */
final class Cadence {
    private static final double STEPS_IN_A_GAP = 2.5;

    /** A complete round, at the mean of its cycles' times. */
    record Round(Instant time, Instant first, Instant last, ExportRow.Mean mean) {}

    private final List<ExportRow> points = new ArrayList<>();
    private final double gapSeconds;
    private final double stepSeconds;

    Cadence(List<Round> rounds, List<Instant> failures) {
        List<Instant> times = rounds.stream().map(Round::time).sorted().toList();
        double[] steps = IntStream.range(1, times.size())
                .mapToDouble(i -> secondsBetween(times.get(i - 1), times.get(i)))
                .filter(step -> step > 0)
                .sorted()
                .toArray();
        // The upper quartile, since a lock that is interleaved in blocks regularly has long waits.
        gapSeconds = steps.length == 0 ? Double.POSITIVE_INFINITY : STEPS_IN_A_GAP * steps[3 * (steps.length - 1) / 4];
        stepSeconds = Arrays.stream(steps)
                .filter(step -> step <= gapSeconds)
                .average()
                .orElse(Double.POSITIVE_INFINITY);
        for (Round round : rounds) {
            boolean spansAGap = isGap(round.first(), round.last());
            points.add(spansAGap ? ExportRow.invalid(round.first()) : new ExportRow(round.time(), round.mean()));
        }
        failures.forEach(time -> points.add(ExportRow.invalid(time)));
        points.sort(Comparator.comparing(ExportRow::time));
    }

    List<ExportRow> points() {
        return points;
    }

    /** The mean time from one round to the next, gaps aside; infinite for a single round. */
    double stepSeconds() {
        return stepSeconds;
    }

    boolean isGap(Instant from, Instant to) {
        return secondsBetween(from, to) > gapSeconds;
    }

    /** With an invalid point where the first missing round of each gap would have been. */
    List<ExportRow> withGapsMarked() {
        List<ExportRow> marked = new ArrayList<>();
        Instant previous = null;
        for (ExportRow point : points) {
            if (previous != null && isGap(previous, point.time())) {
                marked.add(ExportRow.invalid(previous.plusMillis(Math.round(stepSeconds * 1e3))));
            }
            marked.add(point);
            previous = point.time();
        }
        return marked;
    }
}
