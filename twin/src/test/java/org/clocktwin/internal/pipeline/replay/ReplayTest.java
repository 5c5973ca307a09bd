package org.clocktwin.internal.pipeline.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.clocktwin.internal.compute.SolverContext;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.cycle.result.Advice;
import org.clocktwin.internal.estimation.Runs;
import org.clocktwin.internal.estimation.checks.SetupChecks;
import org.clocktwin.internal.pipeline.port.ClockProfiles;
import org.clocktwin.internal.profile.Profile;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

class ReplayTest {
    @Test
    void theSummaryCountsTheAdviceThatItLeavesOut() {
        Replay replay = new Replay(ClockProfiles.of(List.of(Runs.sr("model=mean-field"))), SolverContext.BARE);
        Received.Origin origin = new Received.Origin("test", 1, () -> "", null);
        // Each adoption starts the checks afresh, and a window of cycles without a correction raises one.
        List<Profile> profiles = List.of(Runs.sr("model=mean-field"), Runs.calibrated("model=mean-field"));
        Cycle inPercent = Runs.cycle(1000, 50).toCycle();
        Flux<Replay.Event> events = Flux.range(0, 1005)
                .concatMap(episode -> Flux.<Replay.Event>just(
                                new Replay.Adopted("sr87-ramsey", profiles.get(episode % 2)))
                        .concatWith(Flux.range(0, SetupChecks.WINDOW_CYCLES)
                                .map(each -> new Replay.Arrived(new Received.Decoded(origin, inPercent)))));

        assertThat(replay.run(events)
                        .flatMapIterable(Replay.Outcome::advice)
                        .count()
                        .block())
                .isEqualTo(1005);
        List<Advice> listed = replay.summary().advice();
        assertThat(listed).hasSize(1001);
        assertThat(listed.get(1000).figure("advice_left_out")).hasValue(5);
    }
}
