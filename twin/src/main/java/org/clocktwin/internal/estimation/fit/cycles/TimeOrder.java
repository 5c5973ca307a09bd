package org.clocktwin.internal.estimation.fit.cycles;

import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.Side;
import org.clocktwin.internal.estimation.tracking.LineCentreMeasurement;
import org.jspecify.annotations.Nullable;

/**
 * Puts one line's cycles in order of time, if they were saved lock by lock or newest first. Times that step back within
 * a lock, or that have no date, may belong to another run with another laser, so those stay as they are.
 */
final class TimeOrder {
    private record Probed(
            String lock, @Nullable String state, @Nullable Side side) {}

    private static final class Direction {
        double lastSeconds = Double.NaN;
        boolean rises;
        boolean falls;

        void add(double seconds) {
            rises |= seconds > lastSeconds;
            falls |= seconds < lastSeconds;
            lastSeconds = seconds;
        }
    }

    private final IntStream.Builder numbers = IntStream.builder();
    private final DoubleStream.Builder seconds = DoubleStream.builder();
    private final Map<Probed, Direction> directions = new HashMap<>();
    private final Direction overall = new Direction();
    private boolean isDated = true;

    void add(int number, Cycle cycle) {
        double time = LineCentreMeasurement.secondsBetween(
                Instant.EPOCH, cycle.timing().trackingTime());
        numbers.add(number);
        seconds.add(time);
        isDated &= cycle.timing().time() != null && !cycle.timing().goesByElapsed();
        overall.add(time);
        directions
                .computeIfAbsent(
                        new Probed(
                                cycle.labels().lock(),
                                cycle.labels().state(),
                                cycle.probe().side()),
                        probed -> new Direction())
                .add(time);
    }

    /** To be called once, after the last cycle. */
    int[] numbers() {
        int[] given = numbers.build().toArray();
        if (!overall.falls || !isDated || directions.values().stream().anyMatch(each -> each.rises && each.falls)) {
            return given;
        }
        double[] times = seconds.build().toArray();
        return IntStream.range(0, given.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> times[i]))
                .mapToInt(i -> given[i])
                .toArray();
    }
}
