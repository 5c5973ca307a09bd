package org.clocktwin.internal.pipeline.advice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.clocktwin.internal.compute.SolverContext;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.Field;
import org.clocktwin.internal.cycle.result.Advice;
import org.clocktwin.internal.estimation.Runs;
import org.clocktwin.internal.estimation.Twin;
import org.clocktwin.internal.pipeline.chain.CorrectionChain;
import org.clocktwin.internal.profile.Profiles;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

class OperatingPointsTest {
    private static final Twin LINEAR = Twin.of(
            Profiles.load(
                    "sr87-shallow", List.of("model=linear", "linear.slope_hz_per_count={value: -1e-6, sigma: 1e-7}")),
            SolverContext.BARE);

    private final OperatingPoints points = new OperatingPoints("sr");
    private final Random jitter = new Random(1);

    @Test
    void aJitteringDepthIsOnePointAndIsAdvisedOnOnce() {
        add(LINEAR, 200, 40);
        assertThat(correctionsHz(LINEAR))
                .singleElement()
                .satisfies(hertz -> assertThat(hertz).isCloseTo(correctionAt(40), withinPercentage(2)));
        add(LINEAR, 200, 40);
        assertThat(correctionsHz(LINEAR)).isEmpty();
    }

    @Test
    void aJitteringPulseAreaIsOnePointAtItsMedianUntilItIsChanged() {
        Twin twin = Twin.of(Runs.calibrated("model=mean-field"), SolverContext.BARE);
        List<Double> advised = new ArrayList<>();
        for (double areaPi : List.of(0.3, 0.3, 0.31, 0.5)) {
            Flux<Cycle> run = Flux.range(0, 200)
                    .map(i -> Runs.cycle(i == 199 ? 1800 : 1000, 0.5)
                            .with(Field.PULSE_AREA_PI, areaPi * (1 + 0.01 * jitter.nextGaussian()))
                            .toCycle());
            CorrectionChain.correct(twin, run).doOnNext(points::add).blockLast();

            for (Advice advice : points.newAdvice(twin, 1e-18, 16)) {
                if (advice.kind() == Advice.Kind.CORRECTION) {
                    assertThat(advice.figure("atom_number")).hasValue(1000);
                    assertThat(advice.figure("pulse_area_pi").orElseThrow()).isCloseTo(areaPi, withinPercentage(0.7));
                    advised.add(areaPi);
                }
            }
        }
        assertThat(advised).containsExactly(0.3, 0.31, 0.5);
    }

    @Test
    void depthsThatAlternateAreKeptApart() {
        add(LINEAR, 64, 15, 40);
        assertThat(correctionsHz(LINEAR).stream().sorted())
                .satisfiesExactly(
                        hertz -> assertThat(hertz).isCloseTo(correctionAt(15), withinPercentage(2)),
                        hertz -> assertThat(hertz).isCloseTo(correctionAt(40), withinPercentage(2)));
    }

    @Test
    void aDepthThatTheClockReturnsToIsAdvisedOnAgain() {
        for (double depthEr : List.of(15.0, 40.0, 15.0)) {
            add(LINEAR, 100, depthEr);
            assertThat(correctionsHz(LINEAR))
                    .singleElement()
                    .satisfies(hertz -> assertThat(hertz).isCloseTo(correctionAt(depthEr), withinPercentage(2)));
        }
    }

    @Test
    void aDepthThatIsOnlyEchoedPlaysNoPart() {
        Twin withoutDepth = Twin.of(Runs.calibrated("model=mean-field"), SolverContext.BARE);
        add(withoutDepth, 16, 15, 40);
        assertThat(correctionsHz(withoutDepth)).hasSize(1);
    }

    /** Every fourth cycle is followed by an empty one. */
    private void add(Twin twin, int cycles, double... depthsEr) {
        Flux<Cycle> run = Flux.range(0, cycles).flatMapIterable(i -> {
            double depthEr = depthsEr[i % depthsEr.length] * (1 + 0.015 * jitter.nextGaussian());
            Cycle loaded =
                    Runs.cycle(1000, 0.5).with(Field.LATTICE_DEPTH_ER, depthEr).toCycle();
            Cycle empty = Runs.cycle(-3, 0.5).with(Field.KIND, "empty").toCycle();
            return i % 4 == 0 ? List.of(loaded, empty) : List.of(loaded);
        });
        CorrectionChain.correct(twin, run).doOnNext(points::add).blockLast();
    }

    private List<Double> correctionsHz(Twin twin) {
        return points.newAdvice(twin, 1e-18, 16).stream()
                .filter(advice -> advice.kind() == Advice.Kind.CORRECTION)
                .flatMap(advice -> advice.figures().stream())
                .filter(figure -> figure.name().equals("correction_hz"))
                .map(Advice.Figure::value)
                .toList();
    }

    private static double correctionAt(double depthEr) {
        return 1e-6 * 1000 * Math.pow(depthEr / 15, 1.25);
    }
}
