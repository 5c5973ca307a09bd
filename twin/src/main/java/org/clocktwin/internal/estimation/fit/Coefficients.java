package org.clocktwin.internal.estimation.fit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.clocktwin.internal.cycle.Conditions;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.estimation.correction.Estimate;
import org.clocktwin.internal.estimation.correction.Predictor;
import org.clocktwin.internal.estimation.fit.cycles.Grouping;
import org.clocktwin.internal.estimation.fit.observations.Cell;
import org.clocktwin.internal.estimation.fit.solver.FitSolution;
import org.clocktwin.internal.estimation.table.Query;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.values.Parameter;
import org.clocktwin.internal.profile.values.Uncertain;
import org.jspecify.annotations.Nullable;

/** States a fit's result for each setting, depth and pulse area, beside the straight line that a laboratory would draw. */
final class Coefficients {
    private static final int MAX_GROUPS = 60;
    private static final int BINS_PER_LOCK = 4;

    /** Counts that differ by this factor, with none between them, are two densities under one label. */
    private static final double DENSITY_GAP = 1.25;

    /** A lock, or a group of conditions, with a smaller part of the cycles than this is no operating point. */
    private static final double MIN_FRACTION_OF_CYCLES = 0.02;

    /** A density with fewer cycles than this fraction of the lock's commonest is taken for a period of poor loading. */
    private static final double MIN_FRACTION_WITHIN_LOCK = 0.2;

    private final FitSolution solved;
    private final Predictor fitted;
    private final Profile profile;
    private final double offset;
    private final List<GroupSums> groups;

    Coefficients(FitSolution solved, Predictor fitted) {
        this.solved = solved;
        this.fitted = fitted;
        this.profile = fitted.profile();
        this.offset = profile.detector().offset();
        this.groups = GroupSums.of(solved).stream()
                .sorted(Comparator.comparingLong(group -> -group.cycles()))
                .limit(MAX_GROUPS)
                .sorted(Comparator.comparing((GroupSums group) -> Objects.requireNonNullElse(settingOf(group), ""))
                        .thenComparingDouble(group -> Objects.requireNonNullElse(depthOf(group), 0.0))
                        .thenComparingDouble(this::areaOf))
                .toList();
    }

    List<FitResult.Group> byLock() {
        return groups.stream()
                .flatMap(
                        group -> Grouping.by(group.cells(), Cell::lock).stream().map(cells -> describe(group, cells)))
                .toList();
    }

    /** The operating point first. */
    List<Coefficient> byConditions() {
        long maxCycles = groups.stream().mapToLong(GroupSums::cycles).max().orElse(0);
        Stream<GroupSums> operating = groups.stream()
                .filter(group -> group.cycles() >= MIN_FRACTION_OF_CYCLES * maxCycles)
                .min(Comparator.comparingDouble(this::distanceFromProfile).thenComparingLong(group -> -group.cycles()))
                .stream();
        return Stream.concat(operating, groups.stream())
                .distinct()
                .map(this::coefficient)
                .toList();
    }

    private FitResult.Group describe(GroupSums group, List<Cell> cells) {
        double count = Cell.mean(cells, Cell::count);
        Estimate estimate = fitted.lookUp(queryOf(cells));
        Uncertain line = group.lineSlopeHzPerCount();
        return new FitResult.Group(
                cells.get(0).lock(),
                settingOf(group),
                depthOf(group),
                estimate.solution().pulseAreaPi(),
                count,
                Cell.cyclesOf(cells),
                new Uncertain(estimate.correctionHz(), estimate.sigmaHz()),
                line == null ? null : new Uncertain(-line.value() * (count - offset), line.sigma() * (count - offset)),
                group.meanResidualHz(cells));
    }

    private Coefficient coefficient(GroupSums group) {
        List<List<Cell>> densities = Grouping.by(group.cells(), Cell::lock).stream()
                .flatMap(cells -> withoutRare(cut(cells, Long.MAX_VALUE), MIN_FRACTION_WITHIN_LOCK))
                .toList();
        List<Cell> lowest = withoutRare(densities, MIN_FRACTION_OF_CYCLES)
                .min(Comparator.comparingDouble(cells -> Cell.mean(cells, Cell::count)))
                .orElseThrow();
        double count = Cell.mean(lowest, Cell::count);
        Query query = queryOf(lowest);
        Estimate estimate = fitted.lookUp(query);
        double slope = estimate.shiftHz() / (count - offset);
        // An error of the offset changes the shift and the signal alike, and so leaves their ratio.
        double slopeSigma =
                estimate.budget().plusSlope(Parameter.COUNT_OFFSET, slope).sigmaHz() / (count - offset);
        List<Coefficient.ShiftBin> bins = bins(group);
        return new Coefficient(
                settingOf(group),
                depthOf(group),
                estimate.solution().pulseAreaPi(),
                new Coefficient.LowestDensity(
                        lowest.get(0).lock(),
                        count,
                        query,
                        new Uncertain(estimate.shiftHz(), estimate.sigmaHz()),
                        estimate.budget().byCause()),
                new Uncertain(slope, slopeSigma),
                group.lineSlopeHzPerCount(),
                bins,
                new ShiftCurve(fitted, query, bins.get(bins.size() - 1).count(), group.lineSlopeHzPerCount()),
                group.periods(slope));
    }

    private static Stream<List<Cell>> withoutRare(List<List<Cell>> densities, double minFraction) {
        long maxCycles = densities.stream().mapToLong(Cell::cyclesOf).max().orElseThrow();
        return densities.stream().filter(cells -> Cell.cyclesOf(cells) >= minFraction * maxCycles);
    }

    private List<Coefficient.ShiftBin> bins(GroupSums group) {
        return Grouping.by(group.cells(), Cell::lock).stream()
                .flatMap(cells -> cut(cells, 1 + (Cell.cyclesOf(cells) - 1) / BINS_PER_LOCK).stream())
                .map(cells -> {
                    double modelHz = Cell.mean(
                            cells, cell -> solved.residuals().solutionOf(cell).shiftHz());
                    Uncertain residualHz = group.meanResidualHz(cells);
                    return new Coefficient.ShiftBin(
                            cells.get(0).lock(),
                            Cell.mean(cells, Cell::count),
                            Cell.cyclesOf(cells),
                            new Uncertain(modelHz + residualHz.value(), residualHz.sigma()),
                            modelHz);
                })
                .sorted(Comparator.comparingDouble(Coefficient.ShiftBin::count))
                .toList();
    }

    /** Cuts cells, which are in order of count, at each gap and after so many cycles. */
    private List<List<Cell>> cut(List<Cell> cells, long maxCycles) {
        List<List<Cell>> pieces = new ArrayList<>();
        int start = 0;
        long cycles = 0;
        for (int end = 1; end <= cells.size(); end++) {
            Cell last = cells.get(end - 1);
            cycles += last.cycles();
            if (end == cells.size()
                    || cycles >= maxCycles
                    || cells.get(end).count() - offset > DENSITY_GAP * (last.count() - offset)) {
                pieces.add(cells.subList(start, end));
                start = end;
                cycles = 0;
            }
        }
        return pieces;
    }

    /** At the cells' mean count, depth and excitation, and otherwise under the conditions of the fullest. */
    private Query queryOf(List<Cell> cells) {
        Query fullest =
                Collections.max(cells, Comparator.comparingLong(Cell::cycles)).query();
        Double excitation = fullest.meanExcitation();
        Conditions conditions = fullest.conditions();
        return new Query(
                Query.ofCount(profile, Cell.mean(cells, Cell::count), conditions)
                        .atoms(),
                conditions.latticeDepthEr() == null || !profile.hasDepth()
                        ? conditions
                        : conditions.withLatticeDepthEr(meanDepthEr(cells)),
                excitation == null
                        ? null
                        : Cell.mean(
                                cells,
                                cell -> Objects.requireNonNullElse(cell.query().meanExcitation(), excitation)),
                Cycle.Kind.CLOCK);
    }

    private double distanceFromProfile(GroupSums group) {
        Double depthEr = depthOf(group);
        double distance = Math.abs(areaOf(group) - profile.value(Parameter.PULSE_AREA))
                + (depthEr == null ? 0 : Math.abs(Math.log(depthEr / profile.depthEr(Conditions.AS_PROFILE))));
        // Rounded, so that jitter does not decide between groups that are equally near.
        return Math.rint(20 * distance);
    }

    private static @Nullable String settingOf(GroupSums group) {
        return group.cells().get(0).group().setting();
    }

    private @Nullable Double depthOf(GroupSums group) {
        return profile.hasDepth() ? meanDepthEr(group.cells()) : null;
    }

    private double meanDepthEr(List<Cell> cells) {
        return Cell.mean(cells, cell -> profile.depthEr(cell.query().conditions()));
    }

    private double areaOf(GroupSums group) {
        return Cell.mean(
                group.cells(), cell -> solved.residuals().solutionOf(cell).pulseAreaPi());
    }
}
