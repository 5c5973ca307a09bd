package org.clocktwin.internal.dashboards.live;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.clocktwin.internal.cycle.result.Advice;
import org.clocktwin.internal.dashboards.survey.CycleGroup;
import org.clocktwin.internal.dashboards.survey.DensityComparison;
import org.clocktwin.internal.dashboards.survey.DensityDifference;
import org.clocktwin.internal.dashboards.survey.DensityDifferences;
import org.clocktwin.internal.pipeline.port.History;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.trend.Sample;
import org.clocktwin.internal.trend.Trends;

/**
 * Each clock's high-minus-low differences since its calibration began. It follows the journal, so that an update reads
 * only the new results. A calibration begins anew where the twin found that the shift had changed, and with a profile
 * adopted after a {@code check}, since the older cycles may have been misread.
 */
final class Calibrations {
    private static final int PAGE = 10_000;
    /** A long journal is read over several requests, so that none of them times out. */
    private static final int MAX_PAGES_AT_ONCE = 10;

    private final History history;
    private final Trends trends;
    private final Map<String, Reader> readers = new ConcurrentHashMap<>();

    /**
     * The differences of one clock.
     *
     * @param isComplete false while the journal is still being read
     */
    record Calibration(Map<CycleGroup, List<DensityDifference>> groups, boolean isComplete) {

        /** Only what this profile corrected. */
        Calibration under(String profile) {
            Map<CycleGroup, List<DensityDifference>> own = new LinkedHashMap<>();
            groups.forEach((group, differences) -> own.put(
                    group,
                    differences.stream()
                            .filter(one -> one.profile().equals(profile))
                            .toList()));
            own.values().removeIf(List::isEmpty);
            return new Calibration(own, isComplete);
        }

        /** Of the groups that pass a test, the one that was measured last. */
        Optional<CycleGroup> latest(Predicate<CycleGroup> test) {
            return groups.keySet().stream()
                    .filter(test)
                    .filter(group -> comparison(group).hasUncertainty())
                    .max(Comparator.comparingDouble(group -> last(group).endSeconds()));
        }

        List<DensityDifference> differences(CycleGroup group) {
            return groups.getOrDefault(group, List.of());
        }

        DensityDifference last(CycleGroup group) {
            return differences(group).get(differences(group).size() - 1);
        }

        DensityComparison comparison(CycleGroup group) {
            return DensityComparison.of(differences(group), group, groups.keySet());
        }
    }

    Calibrations(History history, Trends trends) {
        this.history = history;
        this.trends = trends;
    }

    Calibration of(String clock, Profile profile) {
        return readers.computeIfAbsent(clock, Reader::new)
                .update(profile.detector().offset());
    }

    private final class Reader {
        private final String clock;
        private final DensityDifferences differences = new DensityDifferences();
        private final TreeSet<Long> checkNanos = new TreeSet<>();
        private double changeSeconds = Double.NEGATIVE_INFINITY;
        private long resultPosition;
        private long advicePosition;

        Reader(String clock) {
            this.clock = clock;
        }

        synchronized Calibration update(double countOffset) {
            long last = history.lastResultPosition();
            for (int page = 0; page < MAX_PAGES_AT_ONCE && resultPosition < last; ) {
                long through = Math.min(last, resultPosition + PAGE);
                List<Sample> samples = trends.between(clock, resultPosition, through);
                samples.forEach(sample -> differences.add(sample, countOffset));
                resultPosition = through;
                page += samples.isEmpty() ? 0 : 1;
            }
            readAdvice();
            differences.dropBefore(startSeconds());
            return new Calibration(differences.byGroup(), resultPosition >= last);
        }

        private void readAdvice() {
            List<History.Entry<Advice>> page;
            do {
                page = history.adviceAfter(advicePosition, PAGE);
                page.forEach(this::note);
            } while (page.size() == PAGE);
        }

        private void note(History.Entry<Advice> entry) {
            advicePosition = entry.position();
            Advice advice = entry.value();
            if (advice.clock().equals(clock) && advice.kind() == Advice.Kind.CHECK) {
                checkNanos.add(entry.pointEpochNanos());
            } else if (advice.clock().equals(clock) && advice.kind() == Advice.Kind.REFIT) {
                advice.figures().stream()
                        .filter(figure -> figure.name().equals(Advice.SINCE_UNIX_SECONDS))
                        .forEach(since -> changeSeconds = since.value());
            }
        }

        private double startSeconds() {
            double start = changeSeconds;
            long previous = Long.MIN_VALUE;
            for (long adoption : trends.adoptionNanos(clock)) {
                Long check = checkNanos.ceiling(previous);
                if (check != null && check < adoption) {
                    start = Math.max(start, adoption / Window.NANOS_PER_SECOND);
                }
                previous = adoption;
            }
            return start;
        }
    }
}
