package org.clocktwin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.List;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.Result;
import org.clocktwin.internal.cycle.Side;
import org.clocktwin.internal.estimation.Runs;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;

class ClockTwinTest {
    @Test
    void givesTheNumbersOfThePipelineOnEverySubscription() {
        List<Cycle> cycles = Runs.interleaved().subList(0, 40);
        Flux<Outcome> outcomes = ClockTwin.load("sr87-ramsey")
                .correct(Flux.fromIterable(cycles).map(cycle -> {
                    Shot shot = Shot.of(
                                    cycle.readout().atomNumber(),
                                    cycle.readout().excitationFraction())
                            .at(cycle.timing().time())
                            .inLock(cycle.labels().lock())
                            .onState(cycle.labels().state())
                            .withPulseAreaPi(cycle.conditions().pulseAreaPi());
                    return cycle.probe().side() == Side.LEFT
                            ? shot.probingLeft(cycle.probe().probeHz())
                            : shot.probingRight(cycle.probe().probeHz());
                }));
        Result expected = Runs.results(Runs.sr(), cycles).get(39);
        for (Outcome last : List.of(outcomes.blockLast(), outcomes.blockLast())) {
            assertThat(last.correctionHz())
                    .hasValue(expected.verdict().correction().hertz());
            assertThat(last.residualHz()).hasValue(expected.tracked().residualHz());
        }
    }

    @Test
    void waitsForDemandAndSaysWhatIsWrong() {
        StepVerifier.create(
                        ClockTwin.load("sr87-paper")
                                .correct(Flux.just(
                                        Shot.of(3, 0.5), Shot.of(1000, 0.5).probingLeft(BigDecimal.ONE))),
                        0)
                .expectSubscription()
                .thenRequest(1)
                .assertNext(outcome -> assertThat(outcome.toString()).startsWith("few_atoms: 3 atoms"))
                .thenRequest(1)
                .verifyError(IllegalArgumentException.class);
        assertThatThrownBy(() -> ClockTwin.load("sr87-paper", "losses.ee_per_s=-1"))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("losses.ee_per_s");
    }
}
