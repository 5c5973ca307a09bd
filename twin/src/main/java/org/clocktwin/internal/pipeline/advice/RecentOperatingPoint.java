package org.clocktwin.internal.pipeline.advice;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.clocktwin.internal.cycle.Conditions;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.grouping.RoundCollector;
import org.clocktwin.internal.estimation.advice.OperatingPoint;
import org.clocktwin.internal.estimation.correction.Medians;
import org.clocktwin.internal.estimation.correction.Screening;
import org.clocktwin.internal.estimation.table.Query;
import org.clocktwin.internal.profile.Profile;
import org.jspecify.annotations.Nullable;

/** One lock's last corrected cycles at one depth and under like conditions, which say where it is working. */
final class RecentOperatingPoint {
    static final int CYCLES = 32;

    private static final MathContext DEPTH_DIGITS = new MathContext(3);

    /** Conditions that are logged as measured jitter, as depths do. */
    private static final double SAME_WITHIN = 0.05;

    private static final List<Function<Conditions, @Nullable Double>> NUMBERS = List.of(
            Conditions::pulseAreaPi,
            Conditions::darkSeconds,
            Conditions::pulseSeconds,
            Conditions::lockHalfWidthHz,
            Conditions::densityScale);

    private final Deque<Cycle> cycles = new ArrayDeque<>();
    private double meanDepthEr;
    private long lastCycleNumber;

    /** Takes the depth that the twin used, which is 0 under a profile that has none. */
    void add(Cycle cycle, double depthEr, long cycleNumber) {
        // The medians are worked out only where the quick comparisons fail.
        if (!cycles.isEmpty()
                && !cycles.getLast().conditions().equals(cycle.conditions())
                && !areAlike(cycles.getFirst().conditions(), cycle.conditions(), SAME_WITHIN)
                && !areAlike(medianConditions(), cycle.conditions(), SAME_WITHIN)) {
            cycles.clear();
        }
        if (cycles.size() == CYCLES) {
            cycles.removeFirst();
        }
        cycles.addLast(cycle);
        meanDepthEr += (depthEr - meanDepthEr) / cycles.size();
        lastCycleNumber = cycleNumber;
    }

    /** Whether all but their depths agree within a fraction. */
    static boolean areAlike(Conditions one, Conditions other, double fraction) {
        for (Function<Conditions, @Nullable Double> number : NUMBERS) {
            Double first = number.apply(one);
            Double second = number.apply(other);
            boolean isClose =
                    first != null && second != null && Math.abs(first - second) <= fraction * Math.max(first, second);
            if (!isClose && !Objects.equals(first, second)) {
                return false;
            }
        }
        return one.initialState() == other.initialState();
    }

    int size() {
        return cycles.size();
    }

    double meanDepthEr() {
        return meanDepthEr;
    }

    long lastCycleNumber() {
        return lastCycleNumber;
    }

    OperatingPoint point(String clock, Profile profile) {
        Cycle last = cycles.getLast();
        List<List<Cycle>> rounds = completeRounds();
        Double excitation =
                typical(rounds, cycle -> Screening.query(profile, cycle).meanExcitation());
        double count = requireNonNull(typical(rounds, cycle -> cycle.readout().atomNumber()));
        Double depthEr =
                profile.hasDepth() ? typical(rounds, cycle -> cycle.conditions().latticeDepthEr()) : null;
        Query query = new Query(
                new Query.Counted(count, profile.setup().atomNumberMeans()),
                medianConditions()
                        .withLatticeDepthEr(
                                depthEr == null ? null : new BigDecimal(depthEr, DEPTH_DIGITS).doubleValue()),
                excitation,
                Cycle.Kind.CLOCK);
        return new OperatingPoint(last.timing().time(), clock, last.labels().lock(), query);
    }

    private Conditions medianConditions() {
        return new Conditions(
                median(Conditions::pulseAreaPi),
                median(Conditions::darkSeconds),
                median(Conditions::pulseSeconds),
                cycles.getLast().conditions().initialState(),
                median(Conditions::lockHalfWidthHz),
                median(Conditions::densityScale),
                null);
    }

    /** A value that some cycle had, since a new one might need a slow solve. */
    private @Nullable Double median(Function<Conditions, @Nullable Double> number) {
        List<Double> values = cycles.stream()
                .map(Cycle::conditions)
                .map(number)
                .filter(Objects::nonNull)
                .sorted()
                .toList();
        return values.isEmpty() ? null : values.get(values.size() / 2);
    }

    private List<List<Cycle>> completeRounds() {
        List<List<Cycle>> complete = new ArrayList<>();
        RoundCollector<Cycle> rounds = new RoundCollector<>(complete::add);
        cycles.forEach(cycle -> rounds.add(cycle, cycle));
        rounds.finish();
        return complete;
    }

    /** The median of the rounds' means. One over the cycles would pick one Zeeman state where their loads differ. */
    private static @Nullable Double typical(List<List<Cycle>> rounds, Function<Cycle, @Nullable Double> value) {
        double[] means = rounds.stream()
                .flatMapToDouble(
                        round -> round.stream()
                                .map(value)
                                .filter(Objects::nonNull)
                                .mapToDouble(Double::doubleValue)
                                .average()
                                .stream())
                .toArray();
        return means.length == 0 ? null : Medians.of(means);
    }
}
