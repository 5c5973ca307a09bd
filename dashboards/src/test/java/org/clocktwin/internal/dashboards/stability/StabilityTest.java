package org.clocktwin.internal.dashboards.stability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.clocktwin.internal.cycle.result.Status;
import org.clocktwin.internal.cycle.result.Tracking;
import org.clocktwin.internal.dashboards.html.Figure;
import org.clocktwin.internal.dashboards.survey.Survey;
import org.clocktwin.internal.physics.problem.Species;
import org.clocktwin.internal.trend.Sample;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StabilityTest {
    private static final double NOISE_HZ = 0.1;

    private final Random random = new Random(2);

    /** Eight slots average the two locks' white noise to NOISE_HZ/√2 a round. */
    @ParameterizedTest
    @ValueSource(doubles = {0.37, 1, 4.5})
    void findsTheWhiteNoiseThroughFailuresPausesDriftAndAnyCycleTime(double cycleSeconds) {
        List<Sample> samples = new ArrayList<>();
        for (int i = 0; i < 40_000; i++) {
            double seconds = 1.7e9 + cycleSeconds * (i + 0.1 * random.nextDouble()) + (i > 20_003 ? 86_400 : 0);
            samples.add(cycle(
                    i,
                    i == 777 ? 4e9 : seconds,
                    0.2 * (seconds - 1.7e9) / cycleSeconds / 100,
                    random.nextDouble() < 0.01));
        }
        Survey.Pair pair = Survey.of(samples::forEach).widestPair().orElseThrow();
        Stability stability = new Stability(samples::forEach, List.of(pair.dense(), pair.sparse()));

        assertThat(pair.label()).isEqualTo("high − low");
        assertThat(stability.roundSeconds).isCloseTo(8 * cycleSeconds, withinPercentage(0.1));
        assertThat(stability.meanDifference.rounds()).isBetween(4550L, 4680L);
        assertThat(stability.after.get(0).floor()).isCloseTo(NOISE_HZ / Math.sqrt(2), withinPercentage(1e-6));
        assertThat(stability.after.get(0).deviation()).isCloseTo(NOISE_HZ / Math.sqrt(2), withinPercentage(4));
        assertThat(stability.after.get(4).deviation())
                .isCloseTo(NOISE_HZ / Math.sqrt(2 * 16 * 0.92), withinPercentage(12));
        // The dense lock's correction scatters by 0.2 Hz a cycle, and so by 0.1 Hz a round.
        assertThat(stability.before.get(0).deviation())
                .isCloseTo(Math.hypot(0.1, NOISE_HZ / Math.sqrt(2)), withinPercentage(4));
        Matcher means = Pattern.compile("Mean difference: (\\S+) .* before, (\\S+) ")
                .matcher(stability.meanDifference.inWords().replace('−', '-').replace('\u00a0', ' '));
        assertThat(means.find()).isTrue();
        assertThat(Double.parseDouble(means.group(1)) - Double.parseDouble(means.group(2)))
                .isCloseTo(-0.4, within(0.005));
    }

    @Test
    void oneLockIsLabelledAsLaserAgainstAtoms() {
        List<Sample> samples = IntStream.range(0, 400)
                .filter(i -> i % 8 < 4)
                .mapToObj(i -> cycle(i, i, 0, false))
                .toList();
        Figure figure = StabilityFigure.of(samples::forEach, Survey.of(samples::forEach), Species.SR87);
        assertThat(figure.plot().toSvg()).contains("laser against atoms");
        assertThat(figure.caption()).contains("50 complete rounds of 8 s", "not the clock's stability");
    }

    private Sample cycle(int index, double seconds, double laserHz, boolean failed) {
        boolean isHigh = index % 8 < 4;
        boolean isUp = index % 4 < 2;
        Sample.Tags tags = new Sample.Tags(
                isHigh ? "high" : "low",
                "",
                isUp ? "+9/2" : "-9/2",
                index % 2 == 0 ? "left" : "right",
                "",
                failed ? Status.FEW_ATOMS : Status.OK,
                failed ? Tracking.NONE : Tracking.USED,
                "hash");
        return new Sample(tags, seconds, seconds, quantity -> switch (quantity) {
            case ATOMS -> isHigh ? 2000 : 400;
            case CORRECTION -> isHigh ? 0.5 + 0.2 * random.nextGaussian() : 0.1;
            case CORRECTED_LINE ->
                failed ? Double.NaN : laserHz + (isUp ? 250 : -250) + NOISE_HZ * random.nextGaussian();
            case PROJECTION_NOISE -> NOISE_HZ;
            default -> Double.NaN;
        });
    }
}
