package org.clocktwin.internal.estimation.advice;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.clocktwin.internal.cycle.Conditions;
import org.clocktwin.internal.estimation.correction.Estimate;
import org.clocktwin.internal.estimation.correction.Predictor;
import org.clocktwin.internal.estimation.correction.Readouts;
import org.clocktwin.internal.estimation.table.Query;
import org.clocktwin.internal.estimation.table.ResponseTable;
import org.clocktwin.internal.estimation.table.Solution;
import org.clocktwin.internal.estimation.tracking.LaserNoise;
import org.clocktwin.internal.physics.Model;
import org.clocktwin.internal.physics.problem.BeyondModelException;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.values.Parameter;
import org.clocktwin.internal.text.Figures;
import org.jspecify.annotations.Nullable;

/**
 * The interleaved measurement that would shrink the parameters' part of a correction's σ fastest.
 *
 * @param counts the densities to interleave, in the detector's units
 * @param settings the pulse areas and depths to take in turn, with the densities interleaved at each
 * @param cyclesToTarget null where no month of such cycles would reach the target
 */
record MeasurementPlan(
        List<Double> counts,
        List<Conditions> settings,
        double sigmaNowHz,
        long cycles,
        double sigmaAfterHz,
        @Nullable Long cyclesToTarget) {
    private static final double[] FRACTIONS_OF_HIGHEST = {0.1, 0.2, 0.35, 0.5, 0.7, 1};

    /** A deeper lattice magnifies the shift, but the result then depends on the depth law. */
    private static final double[] DEPTH_FACTORS = {1, 3, 8};

    private static final double MAX_DEPTH_ER = 200;
    private static final double SECONDS_TO_PLAN_FOR = 3 * 3600;
    private static final double MONTH_SECONDS = 30 * 86_400;

    /** A design with one more density, area or depth must give a σ smaller by this factor. */
    private static final double GAIN_FOR_ONE_MORE = 0.97;

    /** One density at one setting: the shift's slope by each parameter, and the variance of one cycle. */
    private record Probe(double[] slopes, double varianceHz2) {}

    /**
     * Its rows are the whitened slopes of one cycle, less their weighted mean, which the laser's unknown offset
     * absorbs.
     */
    private record Design(List<Double> counts, List<Conditions> settings, RealMatrix rows) {

        double sigmaAfterHz(RealMatrix covariance, RealVector shiftSlopes, double cycles) {
            RealVector crossCovariance = rows.operate(covariance.operate(shiftSlopes));
            RealMatrix innovationCovariance = rows.multiply(covariance)
                    .multiply(rows.transpose())
                    .add(MatrixUtils.createRealIdentityMatrix(rows.getRowDimension())
                            .scalarMultiply(1 / cycles));
            double variance = shiftSlopes.dotProduct(covariance.operate(shiftSlopes))
                    - crossCovariance.dotProduct(new LUDecomposition(innovationCovariance, 0)
                            .getSolver()
                            .solve(crossCovariance));
            return Math.sqrt(Math.max(0, variance));
        }
    }

    static Optional<MeasurementPlan> find(
            Predictor predictor,
            OperatingPoint point,
            Estimate now,
            double targetFractional,
            double cycleSeconds,
            @Nullable Double maxCount) {
        RealMatrix covariance = new Array2DRowRealMatrix(predictor.covariance());
        RealVector shiftSlopes =
                new ArrayRealVector(now.solution().shiftSlopes().perParameter());
        double sigmaNowHz = Math.sqrt(Math.max(0, shiftSlopes.dotProduct(covariance.operate(shiftSlopes))));
        long cycles = Math.round(Figures.rounded(SECONDS_TO_PLAN_FOR / cycleSeconds, 2));
        Design best = null;
        double bestHz = sigmaNowHz;
        double bestScore = sigmaNowHz;
        for (Design design : designs(predictor, point, now, maxCount)) {
            double afterHz = design.sigmaAfterHz(covariance, shiftSlopes, (double) Math.max(1, cycles));
            double score = afterHz
                    / Math.pow(
                            GAIN_FOR_ONE_MORE,
                            design.counts().size() + design.settings().size() - 3);
            if (score < bestScore) {
                best = design;
                bestHz = afterHz;
                bestScore = score;
            }
        }
        if (best == null) {
            return Optional.empty();
        }
        double targetHz = targetFractional * predictor.profile().species().transitionHz();
        double needed = 1;
        while (needed * cycleSeconds < MONTH_SECONDS && best.sigmaAfterHz(covariance, shiftSlopes, needed) > targetHz) {
            needed *= 1.1;
        }
        return Optional.of(new MeasurementPlan(
                best.counts(),
                best.settings(),
                sigmaNowHz,
                cycles,
                bestHz,
                needed * cycleSeconds < MONTH_SECONDS ? Math.round(needed) : null));
    }

    /** Each pulse area alone or all in turn, and likewise the depths. */
    private static List<List<Conditions>> settingChoices(Profile profile, Conditions now, double presentAreaPi) {
        boolean isLinear = profile.model() == Model.LINEAR;
        Conditions present = isLinear ? now : now.withPulseAreaPi(Math.rint(presentAreaPi * 100) / 100);
        List<List<Conditions>> families = new ArrayList<>(List.of(List.of(present)));
        // A Rabi lock has little choice of area, and a straight line holds for one only.
        if (!isLinear && !profile.isRabi()) {
            families.add(Stream.of(present.pulseAreaPi(), 0.3, 0.7)
                    .distinct()
                    .sorted()
                    .map(present::withPulseAreaPi)
                    .toList());
        }
        if (profile.hasDepthLaw()) {
            double presentEr = profile.depthEr(now);
            List<Conditions> depths = Arrays.stream(DEPTH_FACTORS)
                    .filter(factor -> factor == 1 || factor * presentEr <= MAX_DEPTH_ER)
                    .mapToObj(factor ->
                            factor == 1 ? present : present.withLatticeDepthEr(Figures.rounded(factor * presentEr, 2)))
                    .toList();
            families.add(depths);
            depths.stream().skip(1).forEach(deeper -> families.add(List.of(present, deeper)));
        }
        return families.stream()
                .flatMap(family -> Stream.concat(family.stream().map(List::of), Stream.of(family)))
                .distinct()
                .toList();
    }

    /** Every two or three densities, with every choice of settings. */
    private static List<Design> designs(
            Predictor predictor, OperatingPoint point, Estimate now, @Nullable Double maxCount) {
        Profile profile = predictor.profile();
        List<List<Conditions>> choices = settingChoices(
                profile, point.query().conditions(), now.solution().pulseAreaPi());
        double offset = profile.detector().offset();
        double highest = maxCount == null ? TypicalLoading.highestCount(profile, point.count()) : maxCount;
        List<Double> counts = Arrays.stream(FRACTIONS_OF_HIGHEST)
                .mapToObj(fraction -> Figures.rounded(offset + fraction * (highest - offset), 2))
                .toList();
        Map<Query, Optional<Probe>> probes = new HashMap<>();
        List<Design> designs = new ArrayList<>();
        for (int chosen = 1; chosen < 1 << counts.size(); chosen++) {
            int mask = chosen;
            List<Double> some = IntStream.range(0, counts.size())
                    .filter(i -> (mask >> i & 1) == 1)
                    .mapToObj(counts::get)
                    .toList();
            if (some.size() == 2 || some.size() == 3) {
                for (List<Conditions> settings : choices) {
                    design(
                                    some,
                                    settings,
                                    (count, setting) -> probes.computeIfAbsent(
                                            point.at(count, setting), query -> probe(predictor, query)))
                            .ifPresent(designs::add);
                }
            }
        }
        return designs;
    }

    private static Optional<Design> design(
            List<Double> counts, List<Conditions> settings, BiFunction<Double, Conditions, Optional<Probe>> probeAt) {
        List<double[]> rows = new ArrayList<>();
        for (Conditions setting : settings) {
            List<Probe> probes = counts.stream()
                    .flatMap(count -> probeAt.apply(count, setting).stream())
                    .toList();
            if (probes.size() < counts.size()) {
                return Optional.empty();
            }
            double weights = probes.stream()
                    .mapToDouble(probe -> 1 / probe.varianceHz2())
                    .sum();
            RealVector common = probes.stream()
                    .map(probe -> new ArrayRealVector(probe.slopes()).mapDivide(probe.varianceHz2() * weights))
                    .reduce(RealVector::add)
                    .orElseThrow();
            probes.forEach(probe -> rows.add(new ArrayRealVector(probe.slopes())
                    .subtract(common)
                    .mapDivide(Math.sqrt(probe.varianceHz2() * counts.size() * settings.size()))
                    .toArray()));
        }
        return Optional.of(new Design(counts, settings, new Array2DRowRealMatrix(rows.toArray(double[][]::new))));
    }

    private static Optional<Probe> probe(Predictor predictor, Query query) {
        Profile profile = predictor.profile();
        try {
            Solution solution = predictor.table().lookUp(query);
            LaserNoise laser = LaserNoise.of(profile);
            double varianceHz2 = Readouts.lockVarianceHz2(profile, query.conditions(), solution)
                    + Readouts.countingVarianceHz2(profile, solution)
                    + laser.whiteHz() * laser.whiteHz();
            boolean isUsable = solution.contrast() >= ResponseTable.MIN_CONTRAST
                    && solution.detectedAtoms() >= profile.value(Parameter.MINIMUM_ATOMS);
            return isUsable
                    ? Optional.of(new Probe(solution.shiftSlopes().perParameter(), varianceHz2))
                    : Optional.empty();
        } catch (BeyondModelException beyond) {
            return Optional.empty();
        }
    }
}
