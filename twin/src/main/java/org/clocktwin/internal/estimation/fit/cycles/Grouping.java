package org.clocktwin.internal.estimation.fit.cycles;

import java.util.ArrayList;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Groups and means, in a fixed order so that a fit gives the same bits each time. */
public final class Grouping {
    private static final double DISTINCT_LOCKS = 1.3;
    private static final double DISTINCT_DECILES = 1.9;

    private Grouping() {}

    /** In the order of each group's first item. */
    public static <T> Collection<List<T>> by(List<T> items, Function<T, Object> key) {
        Map<Object, List<T>> groups = new LinkedHashMap<>();
        items.forEach(item -> groups.computeIfAbsent(key.apply(item), absent -> new ArrayList<>())
                .add(item));
        return groups.values();
    }

    public static <T> double mean(List<T> items, ToDoubleFunction<T> value) {
        double sum = 0;
        for (int i = 0; i < items.size(); i++) {
            sum += value.applyAsDouble(items.get(i));
        }
        return sum / items.size();
    }

    /**
     * One index from each stride. The offset advances from stride to stride, so that a periodic schedule does not
     * alias.
     */
    public static IntStream everyNth(int size, int stride) {
        return IntStream.range(0, size).filter(i -> i % stride == i / stride % stride);
    }

    /** Whether the cycles hold a real comparison of densities, as opposed to the loading's own fluctuations. */
    public static <T> boolean comparesDensities(List<T> cycles, Function<T, Object> lock, ToDoubleFunction<T> density) {
        if (cycles.isEmpty()) {
            return false;
        }
        DoubleSummaryStatistics locks =
                by(cycles, lock).stream().mapToDouble(own -> mean(own, density)).summaryStatistics();
        if (locks.getMax() > DISTINCT_LOCKS * locks.getMin()) {
            return true;
        }
        double[] sorted = cycles.stream().mapToDouble(density).sorted().toArray();
        return sorted[sorted.length * 9 / 10] > DISTINCT_DECILES * sorted[sorted.length / 10];
    }
}
