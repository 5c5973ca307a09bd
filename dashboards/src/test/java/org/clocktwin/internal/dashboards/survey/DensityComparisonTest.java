package org.clocktwin.internal.dashboards.survey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.clocktwin.internal.cycle.result.Status;
import org.clocktwin.internal.cycle.result.Tracking;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.Profiles;
import org.clocktwin.internal.trend.Sample;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DensityComparisonTest {
    private static final Profile PROFILE = Profiles.load("sr87-ramsey", List.of());
    private static final double TRUE_HZ_PER_COUNT = -5e-7;
    private static final double NOISE_HZ = 0.012;

    private final Random random = new Random(5);

    /** The drift moves the line by 30 times the shift from one cycle to the next, and the profile is off by half. */
    @ParameterizedTest
    @ValueSource(ints = {1, 4, 100})
    void measuresTheCoefficientThroughDriftWhateverTheInterleaving(int cyclesAtOneDensity) {
        List<Sample> samples = IntStream.range(0, 40_000)
                .mapToObj(i -> cycle(i, i / cyclesAtOneDensity % 2 == 0, 15, 0.05 * i, NOISE_HZ))
                .toList();

        DensityComparison comparison = onlySplitOf(samples);
        double idealSigma = 2 * NOISE_HZ / Math.sqrt(40_000) / 3300;
        assertThat(comparison.measured().sigmaHzPerCount()).isBetween(0.95 * idealSigma, 1.25 * idealSigma);
        assertThat(comparison.measured().hzPerCount()).isCloseTo(TRUE_HZ_PER_COUNT, within(3 * idealSigma));
        assertThat(comparison.predictedHzPerCount()).isCloseTo(TRUE_HZ_PER_COUNT / 2, withinPercentage(1e-6));
        assertThat(comparison.isSignificant()).isTrue();
    }

    /** The cycles state a third of their noise, and the laser also takes a random walk. */
    @Test
    void theSigmaCoversTheTruthWhenTheStatedNoiseIsTooSmall() {
        SummaryStatistics pulls = new SummaryStatistics();
        for (int run = 0; run < 100; run++) {
            List<Sample> samples = new ArrayList<>();
            double laserHz = 0;
            for (int i = 0; i < 1024; i++) {
                laserHz += 0.01 * random.nextGaussian();
                samples.add(cycle(i, i % 2 == 0, 15, laserHz, NOISE_HZ / 3));
            }
            Slope measured = onlySplitOf(samples).measured();
            pulls.addValue((measured.hzPerCount() - TRUE_HZ_PER_COUNT) / measured.sigmaHzPerCount());
        }

        assertThat(pulls.getQuadraticMean()).isBetween(0.8, 1.25);
    }

    @Test
    void locksAtDifferentDepthsAreNotCompared() {
        List<Sample> samples = IntStream.range(0, 2000)
                .mapToObj(i -> cycle(i, i % 2 == 0, i % 2 == 0 ? 40 : 15, 0, NOISE_HZ))
                .toList();

        assertThat(DensityComparison.allOf(samples::forEach, PROFILE)).isEmpty();
        assertThat(Survey.of(samples::forEach).widestPair()).isEmpty();
    }

    @Test
    void eachDepthHasItsOwnSplitThoughItJittersAndShiftsTheLine() {
        List<Sample> samples = IntStream.range(0, 4000)
                .mapToObj(i -> {
                    double depthEr = i / 3 % 2 == 0 ? 15 : 120;
                    return cycle(
                            i,
                            i % 2 == 0,
                            depthEr * (i < 6 ? 1 : 0.98 + 0.04 * random.nextDouble()),
                            depthEr,
                            NOISE_HZ);
                })
                .toList();

        List<DensityComparison> splits = DensityComparison.allOf(samples::forEach, PROFILE);
        assertThat(splits).map(DensityComparison::place).containsExactly(" at 15 Er", " at 120 Er");
        assertThat(splits)
                .allSatisfy(comparison -> assertThat(comparison.measured().hzPerCount())
                        .isCloseTo(
                                TRUE_HZ_PER_COUNT, within(comparison.measured().detectableHzPerCount())));
        assertThat(Survey.of(samples::forEach).widestPair().orElseThrow().label())
                .startsWith("H − L at ");
    }

    @Test
    void shiftsThatTheLaboratoryMeasuredGiveTheirWeightedMean() {
        List<Sample> samples = IntStream.range(0, 4)
                .mapToObj(i -> new Sample(tags("lock", "", Tracking.NONE), i, i, quantity -> switch (quantity) {
                    case ATOMS -> 1500;
                    case REFERENCE_ATOMS -> 500;
                    case MEASURED_SHIFT -> -0.5;
                    case RESIDUAL -> -0.1;
                    case RESIDUAL_SIGMA -> 0.02;
                    default -> Double.NaN;
                }))
                .toList();

        DensityComparison comparison = onlySplitOf(samples);
        assertThat(comparison.measured().hzPerCount()).isCloseTo(-5e-4, withinPercentage(1e-9));
        assertThat(comparison.measured().sigmaHzPerCount()).isCloseTo(1e-5, withinPercentage(10));
        assertThat(comparison.predictedHzPerCount()).isCloseTo(-4e-4, withinPercentage(1e-9));
    }

    private static DensityComparison onlySplitOf(List<Sample> samples) {
        List<DensityComparison> splits = DensityComparison.allOf(samples::forEach, PROFILE);
        assertThat(splits).hasSize(1);
        return splits.get(0);
    }

    private Sample cycle(int index, boolean isHigh, double depthEr, double laserHz, double statedNoiseHz) {
        double count = (isHigh ? 3900 : 600) * (1 + 0.05 * random.nextGaussian());
        boolean isUp = random.nextBoolean();
        double correctionHz = -TRUE_HZ_PER_COUNT / 2 * count;
        double lineHz = laserHz + (isUp ? 11 : -11) + TRUE_HZ_PER_COUNT * count + NOISE_HZ * random.nextGaussian();
        double seconds = 1.7e9 + 2.5 * index;
        return new Sample(
                tags(isHigh ? "H" : "L", isUp ? "up" : "down", Tracking.USED),
                seconds,
                seconds,
                quantity -> switch (quantity) {
                    case ATOMS -> count;
                    case DEPTH -> depthEr;
                    case CORRECTION -> correctionHz;
                    case CORRECTED_LINE -> lineHz + correctionHz;
                    case RESIDUAL_SIGMA -> statedNoiseHz;
                    default -> Double.NaN;
                });
    }

    private static Sample.Tags tags(String lock, String state, Tracking tracking) {
        return new Sample.Tags(lock, "", state, "", "", Status.OK, tracking, "hash");
    }
}
