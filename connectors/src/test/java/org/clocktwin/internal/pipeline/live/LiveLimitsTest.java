package org.clocktwin.internal.pipeline.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.clocktwin.internal.compute.SolverContext;
import org.clocktwin.internal.connectors.sqlite.SqliteJournal;
import org.clocktwin.internal.cycle.Field;
import org.clocktwin.internal.cycle.FieldValues;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.pipeline.chain.CorrectionChain;
import org.clocktwin.internal.pipeline.chain.RunningClock;
import org.clocktwin.internal.pipeline.chain.SlowConditionLimiter;
import org.clocktwin.internal.pipeline.port.ClockProfiles;
import org.clocktwin.internal.pipeline.port.Reply;
import org.clocktwin.internal.pipeline.replay.Replay;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.Profiles;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;

/** What the live twin does for a clock that asks too much of the solver. */
@Tag("slow")
class LiveLimitsTest {
    private static final Duration DEADLINE = Duration.ofMinutes(2);
    private static final Profile PROFILE =
            Profiles.load("sr87-ramsey", List.of("model=mean-field", "detection.frequency_factor=200"));
    private static final ClockProfiles CLOCKS = ClockProfiles.of(List.of(PROFILE));

    private final CompletableFuture<Void> solver = new CompletableFuture<>();
    private SqliteJournal journal;
    private LiveTwin live;

    @BeforeEach
    void open(@TempDir Path store) {
        journal = SqliteJournal.open(store, false);
    }

    @AfterEach
    void stop() {
        solver.complete(null);
        live.close();
        journal.close();
    }

    @Test
    void oneSlowConditionTooManyIsRefusedLiveAndInAReplayAlike() {
        solver.complete(null);
        start(DEADLINE);
        int most = SlowConditionLimiter.MAX_CONDITIONS;
        Flux<Received> records = Flux.range(0, most)
                .map(index -> slow(index, index))
                .concatWithValues(
                        slow(most, most),
                        slow(most + 1, 5),
                        Cycles.fields(most + 2),
                        Cycles.fields(most + 3).with(Field.DARK_TIME_S, 0.0812345),
                        slow(most + 4, most).with(Field.CLOCK, "other"),
                        slow(3600, most),
                        slow(3601, most),
                        slow(3601, most + 1))
                .map(Cycles::record);

        List<Reply> replies = send(records);

        assertThat(replies.subList(0, most)).map(LiveLimitsTest::kind).containsOnly("done");
        assertThat(replies.subList(most, replies.size()))
                .map(LiveLimitsTest::kind)
                .containsExactly("limit", "done", "done", "done", "done", "limit", "done", "limit");
        assertThat(replay(records)).isEqualTo(replies);
    }

    @Test
    void neitherAJitteringDepthNorACycleThatIsSetAsideIsANewSlowCondition() {
        solver.complete(null);
        start(DEADLINE);
        Flux<Received> records = Flux.range(0, SlowConditionLimiter.MAX_CONDITIONS + 1)
                .flatMapIterable(i -> List.of(
                        slow(i, 0).with(Field.LATTICE_DEPTH_ER, 15 + i / 1e4),
                        slow(i, i).with(Field.VALID, false),
                        slow(i, i).with(Field.ATOM_NUMBER, 0),
                        slow(i, i).with(Field.KIND, "empty")))
                .map(Cycles::record);
        assertThat(replay(records)).map(LiveLimitsTest::kind).containsOnly("done");
    }

    @ParameterizedTest
    @CsvSource({"LOCK, 256", "CLOCK, 1000"})
    void refusedRecordsTakeNoRoomUnderALimit(Field label, int limit) {
        solver.complete(null);
        start(DEADLINE);
        Flux<Received> records = Flux.range(0, limit)
                .map(index ->
                        Cycles.fields(index).with(label, "bad " + index).with(Field.PROBE_HZ, new BigDecimal("9e15")))
                .concatWithValues(Cycles.fields(limit).with(label, "good"))
                .map(fields -> Cycles.record(fields));

        List<Reply> replies = send(records);
        assertThat(replies.subList(0, limit)).map(LiveLimitsTest::kind).containsOnly("bad_value");
        assertThat(kind(replies.get(limit))).isEqualTo("done");
        assertThat(replay(records)).isEqualTo(replies);
    }

    @Test
    void oneLockTooManyIsRefusedByTheServiceAReplayAndTheLibraryAlike() {
        solver.complete(null);
        start(DEADLINE);
        Flux<FieldValues> cycles = Flux.range(0, RunningClock.MAX_LOCKS + 1)
                .map(i -> Cycles.fields(i).with(Field.LOCK, "lock " + i));
        List<Reply> replies = send(cycles.map(Cycles::record));
        assertThat(replies).map(LiveLimitsTest::kind).containsOnlyOnce("limit").endsWith("limit");
        assertThat(replay(cycles.map(Cycles::record))).isEqualTo(replies);
        StepVerifier.create(CorrectionChain.correct(live.twinOf(PROFILE.name()), cycles.map(FieldValues::toCycle)))
                .expectNextSequence(replies.subList(0, RunningClock.MAX_LOCKS).stream()
                        .map(reply -> ((Reply.Done) reply).result())
                        .toList())
                .verifyErrorMessage(((Reply.Failed) replies.get(RunningClock.MAX_LOCKS))
                        .refusal()
                        .message());
    }

    @Test
    void aClockWhoseSolverIsFarBehindIsTurnedBackUntilItHasCaughtUp() {
        start(Duration.ZERO);
        int most = Backlog.MAX_CYCLES;
        assertThat(send(Cycles.records(0, most))).map(LiveLimitsTest::kind).containsOnly("pending");

        assertThat(send(Cycles.records(most, most + 50)))
                .map(LiveLimitsTest::kind)
                .containsOnly("unavailable");
        assertThat(send(Flux.just(Cycles.record(Cycles.fields(0).with(Field.CLOCK, "other")))))
                .map(LiveLimitsTest::kind)
                .containsExactly("pending");

        solver.complete(null);
        awaitResults(most + 1);
        assertThat(send(Cycles.records(most, most + 50)))
                .map(LiveLimitsTest::kind)
                .doesNotContain("unavailable");
        awaitResults(most + 51);
        assertThat(journal.lastCycleNumber()).isEqualTo(most + 51);
    }

    /** Real pulses make a solve slow. These are so long that the model gives up at once, which keeps the test quick. */
    private static FieldValues slow(int second, int variant) {
        return Cycles.fields(second).with(Field.PULSE_TIME_S, 100).with(Field.DENSITY_SCALE, 1 + variant / 1e4);
    }

    private void start(Duration patience) {
        Executor gated = task -> solver.thenRunAsync(task).isDone();
        live = new LiveTwin(journal, CLOCKS, SolverContext.BARE, gated, patience);
    }

    private List<Reply> send(Flux<Received> records) {
        return live.submit(records).collectList().block(DEADLINE);
    }

    private static List<Reply> replay(Flux<Received> records) {
        return new Replay(CLOCKS, SolverContext.BARE)
                .run(records.map(Replay.Arrived::new))
                .map(Replay.Outcome::reply)
                .collectList()
                .block(DEADLINE);
    }

    private void awaitResults(int count) {
        live.commitTicks().filter(tick -> journal.lastResultPosition() >= count).blockFirst(DEADLINE);
    }

    private static String kind(Reply reply) {
        if (reply instanceof Reply.Failed failed) {
            return failed.refusal().code().label();
        }
        return reply instanceof Reply.Done ? "done" : "pending";
    }
}
