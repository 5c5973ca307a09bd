package org.clocktwin.internal.dashboards.stability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.clocktwin.internal.dashboards.stability.AllanDeviation.Point;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AllanDeviationTest {
    @Test
    void matchesTheNineValuesOfNistSp1065() {
        List<Point> points = of(new double[] {892, 809, 823, 798, 671, 644, 883, 903, 677}, 1, 2);
        assertThat(points.get(0).deviation()).isCloseTo(91.22945, within(5e-6));
        assertThat(points.get(1).deviation()).isCloseTo(85.95287, within(5e-6));
    }

    @Test
    void matchesTheThousandValuesOfNistSp1065() {
        double[] values = LongStream.iterate(1234567890, n -> 16807 * n % 2147483647)
                .limit(1000)
                .mapToDouble(n -> n / 2147483647.0)
                .toArray();
        List<Point> points = of(values, 1, 10, 100);
        assertThat(points.get(0).deviation()).isCloseTo(0.2922319, within(5e-8));
        assertThat(points.get(1).deviation()).isCloseTo(0.09159953, within(5e-9));
        assertThat(points.get(2).deviation()).isCloseTo(0.03241343, within(5e-9));
    }

    @Test
    void aDriftGivesItsTextbookSlopeAtEveryLength() {
        assertThat(of(IntStream.range(0, 5000).mapToDouble(i -> 1e9 + i).toArray(), 1, 256, 2048))
                .hasSize(3)
                .allSatisfy(point ->
                        assertThat(point.deviation()).isCloseTo(point.cells() / Math.sqrt(2), withinPercentage(1e-9)));
    }

    @Test
    void aStepAcrossAPauseIsNoNoise() {
        AllanDeviation allan = new AllanDeviation(1, 16, 1024);
        for (long cell = 0; cell < 4000; cell++) {
            allan.add(cell < 2000 ? cell : cell + 1_000_000_000, cell < 2000 ? 0 : 1000, 0);
        }
        assertThat(allan.finish()).extracting(Point::deviation).containsExactly(0.0, 0.0, 0.0);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.2})
    void theErrorBarsCoverWhiteNoiseTwoTimesInThree(double lostShare) {
        Random random = new Random(1);
        int trials = 600;
        int covered = 0;
        for (int trial = 0; trial < trials; trial++) {
            AllanDeviation allan = new AllanDeviation(1, 4, 32);
            IntStream.range(0, 500)
                    .filter(cell -> random.nextDouble() >= lostShare)
                    .forEach(cell -> allan.add(cell, 3 * random.nextGaussian(), 9));
            for (Point point : allan.finish()) {
                covered += point.low() < point.floor() && point.floor() < point.high() ? 1 : 0;
            }
        }
        assertThat(covered / (3.0 * trials)).isCloseTo(0.683, within(0.04));
    }

    private static List<Point> of(double[] values, int... lengths) {
        AllanDeviation allan = new AllanDeviation(lengths);
        for (int cell = 0; cell < values.length; cell++) {
            allan.add(cell, values[cell], 0);
        }
        return allan.finish();
    }
}
