package org.clocktwin.internal.estimation.fit.cycles;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.clocktwin.internal.compute.Progress;
import org.clocktwin.internal.cycle.BadFieldException;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.result.Verdict;
import org.clocktwin.internal.estimation.correction.Screening;
import org.clocktwin.internal.estimation.table.Query;
import org.clocktwin.internal.physics.problem.BeyondModelException;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.shift.LinearShift;
import org.jspecify.annotations.Nullable;

/**
 * The cycles that a fit may use, whatever the parameters turn out to be, sorted by what they measure. Only their
 * numbers are kept, and each is read again when it is screened.
 */
public final class Candidates {
    public static final String OTHER_SEQUENCE = "taken with other pulses than the linear profile's";

    /**
     * A longer line is cut, so that screening holds few cycles at a time. Each cut loses about ten cycles, while the
     * line is found again.
     */
    private static final int MAX_LINE_CYCLES = 32_000;

    private static final int SAMPLE_CYCLES = 6144;
    private static final int SAMPLE_PIECE_CYCLES = 512;
    private static final int CYCLES_PER_REPORT = 4096;
    private static final String TASK = "sorting cycles";

    /**
     * Cycles by their numbers.
     *
     * @param lines lock cycles in order of time; those of one line share a run, a setting and a depth, and so a laser
     *     and a light shift
     * @param direct monitor cycles and measured shifts
     */
    public record Selection(List<int[]> lines, int[] direct) {
        public long lockCycles() {
            return lines.stream().mapToLong(line -> line.length).sum();
        }
    }

    private record LineKey(int run, @Nullable String setting, int depthNumber) {}

    private final JoinedRuns cycles;
    private final Profile profile;
    private final ConditionGroup[] groups;
    private final SetAside setAside = new SetAside();
    private final EmptyCycles empty;
    private final Selection all;
    private final Map<ConditionGroup, FitCycle> densest = new LinkedHashMap<>();
    private final DoubleSummaryStatistics signals = new DoubleSummaryStatistics();

    public Candidates(List<List<Cycle>> runs, Profile profile, Progress progress) {
        this.cycles = new JoinedRuns(runs);
        this.profile = profile;
        this.groups = new ConditionGroup[cycles.size()];
        BitSet repeats = RepeatedCycles.of(cycles);
        ConditionGroups grouping = new ConditionGroups(profile);
        Map<LineKey, TimeOrder> lines = new LinkedHashMap<>();
        IntStream.Builder direct = IntStream.builder();
        DoubleStream.Builder emptyCounts = DoubleStream.builder();
        for (int number = 0; number < cycles.size(); number++) {
            if (number % CYCLES_PER_REPORT == 0) {
                progress.report(TASK, number, cycles.size());
            }
            Cycle cycle = cycles.get(number);
            String reason = reasonAgainst(cycle);
            if (reason != null || repeats.get(number)) {
                setAside.add(reason == null ? "given twice" : reason);
            } else if (cycle.kind() == Cycle.Kind.EMPTY) {
                emptyCounts.add(requireNonNull(cycle.readout().atomNumber()));
            } else {
                Query query = Screening.query(profile, cycle);
                ConditionGroup group = grouping.of(cycle.labels().setting(), query);
                densest.merge(
                        group,
                        new FitCycle(number, cycle, query, group),
                        (old, next) -> next.count() > old.count() ? next : old);
                groups[number] = group;
                signals.accept(requireNonNull(cycle.readout().atomNumber())
                        - profile.detector().offset());
                if (cycle.kind() == Cycle.Kind.MONITOR || cycle.measuredShift() != null) {
                    direct.add(number);
                } else {
                    lines.computeIfAbsent(
                                    new LineKey(cycles.runOf(number), group.setting(), group.depthNumber()),
                                    key -> new TimeOrder())
                            .add(number, cycle);
                }
            }
        }
        progress.report(TASK, cycles.size(), cycles.size());
        this.empty = EmptyCycles.of(emptyCounts.build().toArray(), setAside);
        this.all = new Selection(
                lines.values().stream()
                        .flatMap(line -> pieces(line.numbers(), MAX_LINE_CYCLES).stream())
                        .toList(),
                direct.build().toArray());
    }

    public Selection all() {
        return all;
    }

    /** A few thousand cycles from all over the data, which is enough to bring a fit near its answer. */
    public Selection sample() {
        int stride = (int) Math.max(1, all.lockCycles() / SAMPLE_CYCLES);
        List<int[]> pieces = all.lines().stream()
                .flatMap(line -> pieces(line, SAMPLE_PIECE_CYCLES).stream())
                .toList();
        return new Selection(
                stride == 1
                        ? all.lines()
                        : Grouping.everyNth(pieces.size(), stride)
                                .mapToObj(pieces::get)
                                .toList(),
                Grouping.everyNth(all.direct().length, Math.max(1, all.direct().length / SAMPLE_CYCLES))
                        .map(i -> all.direct()[i])
                        .toArray());
    }

    public JoinedRuns cycles() {
        return cycles;
    }

    /** The mean count less the detector's offset, which sets the scale of whatever is in counts; 1 without cycles. */
    public double typicalSignal() {
        return signals.getCount() == 0 ? 1 : signals.getAverage();
    }

    /** The cycle with the highest count of each group of conditions. */
    public Collection<FitCycle> densest() {
        return densest.values();
    }

    public EmptyCycles empty() {
        return empty;
    }

    public FitCycle get(int number) {
        Cycle cycle = cycles.get(number);
        return new FitCycle(number, cycle, Screening.query(profile, cycle), groups[number]);
    }

    public SetAside setAside() {
        return setAside.copy();
    }

    /** The linear model has a slope for its profile's own sequence only, so other cycles say nothing for or against it. */
    public static boolean hasOtherSequence(Profile profile, Cycle cycle) {
        try {
            if (profile.shiftModel() instanceof LinearShift linear && cycle.kind() != Cycle.Kind.EMPTY) {
                linear.formula(cycle.conditions().withLatticeDepthEr(null));
            }
            return false;
        } catch (BeyondModelException otherSequence) {
            return true;
        }
    }

    private @Nullable String reasonAgainst(Cycle cycle) {
        try {
            Screening.refuseContradictions(profile, cycle);
        } catch (BadFieldException contradiction) {
            return contradiction.getMessage();
        }
        Verdict verdict = Screening.setAside(profile, cycle);
        if (verdict != null) {
            return switch (verdict.status()) {
                case EMPTY -> null;
                case FEW_ATOMS -> "too few atoms";
                case INVALID -> "marked as not valid, or not a number";
                default -> "excitation far outside 0 to 1";
            };
        }
        if (hasOtherSequence(profile, cycle)) {
            return OTHER_SEQUENCE;
        }
        boolean measures = cycle.kind() == Cycle.Kind.MONITOR
                || cycle.measuredShift() != null
                || cycle.probe().hasFrequency();
        return measures ? null : "no frequency";
    }

    private static List<int[]> pieces(int[] numbers, int maxLength) {
        long count = ((long) numbers.length + maxLength - 1) / maxLength;
        return LongStream.range(0, count)
                .mapToObj(piece -> Arrays.copyOfRange(
                        numbers, (int) (piece * numbers.length / count), (int) ((piece + 1) * numbers.length / count)))
                .toList();
    }
}
