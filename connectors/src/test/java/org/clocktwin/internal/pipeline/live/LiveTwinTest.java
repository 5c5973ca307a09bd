package org.clocktwin.internal.pipeline.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.clocktwin.internal.compute.SolverContext;
import org.clocktwin.internal.connectors.metrics.HealthReport;
import org.clocktwin.internal.connectors.metrics.ServiceParts;
import org.clocktwin.internal.connectors.metrics.ThreadFailures;
import org.clocktwin.internal.connectors.sqlite.SqliteJournal;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.Field;
import org.clocktwin.internal.cycle.FieldValues;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.cycle.Refusal;
import org.clocktwin.internal.cycle.Timing;
import org.clocktwin.internal.cycle.result.Result;
import org.clocktwin.internal.cycle.result.Status;
import org.clocktwin.internal.estimation.ClockState;
import org.clocktwin.internal.estimation.Step;
import org.clocktwin.internal.estimation.Twin;
import org.clocktwin.internal.physics.Model;
import org.clocktwin.internal.pipeline.chain.ActiveProfile;
import org.clocktwin.internal.pipeline.chain.AdmittedCycle;
import org.clocktwin.internal.pipeline.chain.ChainItem;
import org.clocktwin.internal.pipeline.chain.ClockRegistry;
import org.clocktwin.internal.pipeline.chain.RunningClock;
import org.clocktwin.internal.pipeline.port.Adoption;
import org.clocktwin.internal.pipeline.port.ClockProfiles;
import org.clocktwin.internal.pipeline.port.History;
import org.clocktwin.internal.pipeline.port.Journal;
import org.clocktwin.internal.pipeline.port.JournalException;
import org.clocktwin.internal.pipeline.port.Reply;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.Profiles;
import org.clocktwin.internal.text.InputException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Sinks;

/** The live twin on a real journal, against the plain sequence of steps that it must equal. */
class LiveTwinTest {
    private static final Duration DEADLINE = Duration.ofMinutes(1);
    private static final Profile FIRST = Profiles.load("sr87-ramsey", List.of("model=mean-field"));
    private static final Profile SECOND =
            Profiles.load("sr87-ramsey", List.of("model=mean-field", "interactions.chi_hz=0.25"));
    private static final String CLOCK = FIRST.name();

    @TempDir
    Path store;

    private final AtomicBoolean diskIsFull = new AtomicBoolean();
    private final AtomicReference<CompletableFuture<Void>> gate =
            new AtomicReference<>(CompletableFuture.completedFuture(null));
    private SqliteJournal journal;
    private LiveTwin live;

    @AfterEach
    void stop() {
        if (live != null) {
            live.close();
            journal.close();
            live = null;
        }
    }

    @Test
    void aRestartGoesOnAsIfUnbroken() {
        start(FIRST, DEADLINE);
        send(Cycles.records(0, 150));
        start(FIRST, DEADLINE);
        assertThat(live.viewOf(CLOCK).latest()).hasSize(2);
        send(Cycles.records(150, 400));
        assertThat(stored()).isEqualTo(stepped(400, 400));
        assertThat(journal.adoptions()).hasSize(1);
    }

    @Test
    void aFailureOfTheTwinCostsOneCorrectionAndShowsInHealth() {
        start(FIRST, DEADLINE);
        Received.Decoded record =
                (Received.Decoded) Cycles.record(Cycles.fields(0).with(Field.CLOCK, CLOCK));
        ActiveProfile active = new ActiveProfile(FIRST, live.twinOf(CLOCK));
        LiveClock clock = new LiveClock(CLOCK, FIRST.hash(), active, Runnable::run);
        AdmittedCycle<LiveClock> failing = new AdmittedCycle<>(clock, record.cycle(), new ActiveProfile(FIRST, null));
        failing.assessOn(Runnable::run);
        QueuedCycle cycle = QueuedCycle.arrived(
                new ChainItem.Admitted<>(record, record.cycle(), failing),
                new AwaitedReply(new Sender(Runnable::run), record.origin(), live.counters()));
        GroupCommit group = new GroupCommit(live.counters());

        journal.commit(changes -> group.write(List.of(new CommitBatchPlanner.Planned(cycle, false)), changes));
        group.takeEffect();

        assertThat(stored().get(0).verdict().status()).isEqualTo(Status.INVALID);
        JsonNode health = HealthReport.of(
                new ServiceParts(live, false, store, List.of(), Optional.empty(), new ThreadFailures(), List::of));
        assertThat(health.get("status").asText()).isEqualTo("degraded");
        assertThat(health.get("twin_failure").asText()).contains(CLOCK, "NullPointerException");
    }

    @Test
    void twoCyclesThatAreStampedInOneTickAreBothKept() {
        start(FIRST, DEADLINE);
        Received.Decoded bare = (Received.Decoded)
                Cycles.record(Cycles.fields(0).without(Field.TIME).with(Field.CLOCK, CLOCK));
        ActiveProfile active = new ActiveProfile(FIRST, live.twinOf(CLOCK));
        LiveClock clock = new LiveClock(CLOCK, FIRST.hash(), active, Runnable::run);
        AdmittedCycle<LiveClock> stamped =
                new AdmittedCycle<>(clock, bare.cycle().withTiming(new Timing(Cycles.START, null, true)), active);
        stamped.assessOn(Runnable::run);
        CommitBatchPlanner.Planned planned = new CommitBatchPlanner.Planned(
                QueuedCycle.arrived(
                        new ChainItem.Admitted<>(bare, bare.cycle(), stamped),
                        new AwaitedReply(new Sender(Runnable::run), bare.origin(), live.counters())),
                false);

        journal.commit(changes -> new GroupCommit(new LiveCounters()).write(List.of(planned, planned), changes));

        assertThat(stored()).hasSize(2);
    }

    @Test
    void aRefusalIsFinalOnlyOnceItIsStoredAndStoringItEndsTheFault() {
        start(FIRST, DEADLINE);
        Flux<Received> bad = Flux.just(new Received.Refused(
                new Received.Origin("test", 1, () -> "{", null),
                new Refusal(Refusal.Code.MALFORMED, "no", null, 1, null)));
        diskIsFull.set(true);
        assertThat(send(bad)).map(LiveTwinTest::kind).containsExactly("unavailable");

        diskIsFull.set(false);
        assertThat(send(bad)).map(LiveTwinTest::kind).containsExactly("malformed");
        assertThat(journal.refusedAfter(0, 9)).hasSize(1);
        assertThat(live.fault()).isEmpty();
    }

    @Test
    void aStaleRecordIsTurnedBackAndASenderWithoutBookmarksGoesOn() {
        start(FIRST, DEADLINE);
        Received.Decoded read = (Received.Decoded) Cycles.record(Cycles.fields(1));
        Received stale = new Received.Decoded(read.origin(), read.cycle(), false, () -> true);

        assertThat(send(Cycles.records(0, 1).concatWithValues(stale).concatWith(Cycles.records(2, 3))))
                .map(LiveTwinTest::kind)
                .containsExactly("new", "unavailable", "new");
    }

    @Test
    void anOverloadTurnsBackNoEarlierRecord() {
        start(FIRST, DEADLINE);
        CompletableFuture<Void> slow = new CompletableFuture<>();
        gate.set(slow);

        Flux<Received> records = Flux.range(0, 3)
                .map(index -> Cycles.record(Cycles.fields(index), "after " + index))
                .doOnNext(record -> {
                    if (record.origin().bookmark().equals("after 1")) {
                        LongStream.range(0, Runtime.getRuntime().maxMemory() >> 20)
                                .forEach(each -> live.counters().countUnanswered(1 << 20));
                    }
                })
                .doOnComplete(() -> slow.complete(null));

        assertThat(send(records)).map(LiveTwinTest::kind).containsExactly("new", "unavailable", "unavailable");
        assertThat(journal.bookmark("test")).contains("after 0");
    }

    @Test
    void aCycleSentAgainGetsItsFirstResult() {
        start(FIRST, DEADLINE);
        FieldValues named = Cycles.fields(1).without(Field.TIME).with(Field.ID, "a");
        FieldValues bare = Cycles.fields(2).without(Field.TIME);
        List<Reply> replies = send(Flux.just(
                        Cycles.fields(0),
                        Cycles.fields(0),
                        named,
                        named,
                        Cycles.fields(3).without(Field.TIME).with(Field.ID, "a"),
                        Cycles.fields(0).with(Field.ATOM_NUMBER, 1234),
                        Cycles.fields(0).with(Field.CLOCK, "other"),
                        bare,
                        bare)
                .map(Cycles::record));
        assertThat(replies)
                .map(LiveTwinTest::kind)
                .containsExactly("new", "again", "new", "again", "id_conflict", "new", "new", "new", "new");
        assertThat(((Reply.Done) replies.get(3)).result()).isEqualTo(((Reply.Done) replies.get(2)).result());
        assertThat(stored()).hasSize(6);
        assertThat(stored().get(1).cycle().timing().isArrival()).isTrue();
        assertThat(journal.refusedAfter(0, 9)).hasSize(1);
        assertThat(live.clocks()).containsExactly("other", CLOCK);
    }

    @Test
    void storedDigestsStayValid() {
        Cycle cycle = new FieldValues()
                .with(Field.TIME, Cycles.START)
                .with(Field.ATOM_NUMBER, 1000)
                .with(Field.PROBE_HZ, new BigDecimal("1.50"))
                .toCycle();
        assertThat(CycleDigest.of(cycle)).isEqualTo(4810872890989907104L);
    }

    @Test
    void aTimeThatNoJournalHoldsCostsOneCycle() {
        start(FIRST, DEADLINE);
        Received wild = Cycles.record(Cycles.fields(1).with(Field.TIME, Instant.parse("9999-01-01T00:00:00Z")));
        assertThat(send(Cycles.records(0, 1).concatWithValues(wild).concatWith(Cycles.records(1, 2))))
                .map(LiveTwinTest::kind)
                .containsExactly("new", "bad_value", "new");
    }

    @Test
    void pendingCyclesAreFinishedInOrderUnderTheirOwnProfileAfterARestart() {
        start(FIRST, Duration.ofMillis(20));
        gate.set(new CompletableFuture<>());
        assertThat(send(Cycles.records(0, 30))).map(LiveTwinTest::kind).containsOnly("pending");
        assertThat(live.adopt(CLOCK, SECOND, FIRST.hash()).block(DEADLINE)).isTrue();
        assertThat(send(Cycles.records(29, 40)).get(0))
                .isEqualTo(new Reply.Pending(Cycles.fields(29).toCycle().withClock(CLOCK), true));
        assertThat(stored()).isEmpty();
        assertThat(live.viewOf(CLOCK).pending()).isEqualTo(40);

        gate.set(CompletableFuture.completedFuture(null));
        start(FIRST, DEADLINE);
        assertThat(send(Cycles.records(40, 60))).map(LiveTwinTest::kind).containsOnly("new");
        assertThat(stored()).isEqualTo(stepped(60, 30));
        assertThat(journal.pendingCycles()).isEmpty();
    }

    @Test
    void aSlowClockHoldsUpNoOtherAndIsFinishedLater() {
        start(FIRST, Duration.ofMillis(20));
        CompletableFuture<Void> slow = new CompletableFuture<>();
        gate.set(slow);
        send(Cycles.records(0, 20));
        gate.set(CompletableFuture.completedFuture(null));
        send(Flux.just(Cycles.record(Cycles.fields(0).with(Field.CLOCK, "quick"))));
        awaitResults(1);
        assertThat(stored()).extracting(Result::clock).containsExactly("quick");
        slow.complete(null);
        awaitResults(21);
        assertThat(stored().subList(1, 21)).isEqualTo(stepped(20, 20));
    }

    @Test
    void anAdoptionFallsBetweenTwoCyclesOfAStream() {
        start(FIRST, DEADLINE);
        send(Cycles.records(0, 100).concatWith(Flux.defer(() -> {
            live.adopt(CLOCK, SECOND, null).subscribe();
            return Cycles.records(100, 200);
        })));
        assertThat(stored()).isEqualTo(stepped(200, 100));
        assertThat(journal.adoptions()).extracting(Adoption::afterCycle).containsExactly(0L, 100L);
        assertThat(live.adopt(CLOCK, FIRST, FIRST.hash()).block(DEADLINE)).isFalse();
    }

    @Test
    void anAdoptionOutlivesARestartUnlessTheFileHasChanged() {
        start(FIRST, DEADLINE);
        live.adopt(CLOCK, SECOND, null).block(DEADLINE);
        start(FIRST, DEADLINE);
        assertThat(live.profileOf(CLOCK).hash()).isEqualTo(SECOND.hash());
        Profile edited = FIRST.withModel(Model.TWA);
        start(edited, DEADLINE);
        assertThat(live.profileOf(CLOCK).hash()).isEqualTo(edited.hash());
        assertThat(journal.adoptions()).extracting(Adoption::hash).containsExactly(SECOND.hash(), edited.hash());
    }

    @Test
    void aStoreTakesAClockOfAnotherSpeciesOnlyUnderANewName() {
        start(FIRST, DEADLINE);
        send(Cycles.records(0, 1));
        Profile ytterbium = Profiles.parse(FIRST.toYaml().replace("Sr87", "Yb171"), "yb", List.of());
        start(ytterbium.withName("yb"), DEADLINE);
        assertThat(send(Flux.just(Cycles.fields(1), Cycles.fields(1).with(Field.CLOCK, CLOCK))
                        .map(Cycles::record)))
                .map(LiveTwinTest::kind)
                .containsExactly("new", "unknown_clock");
        assertThatThrownBy(() -> live.adopt(CLOCK, ytterbium, null).block(DEADLINE))
                .hasMessageContaining("Yb171");
        assertThatThrownBy(() -> start(ytterbium, DEADLINE)).isInstanceOf(InputException.class);
        journal.close();
    }

    @Test
    void aFailedCommitAdvancesNothing() {
        start(FIRST, DEADLINE);
        send(Cycles.records(0, 50));
        diskIsFull.set(true);
        assertThat(send(Cycles.records(50, 60))).map(LiveTwinTest::kind).containsOnly("unavailable");
        assertThatThrownBy(() -> live.adopt(CLOCK, SECOND, null).block(DEADLINE))
                .isInstanceOf(JournalException.class);
        assertThat(live.fault()).isPresent();
        diskIsFull.set(false);
        send(Cycles.records(50, 100));
        assertThat(stored()).isEqualTo(stepped(100, 100));
        assertThat(live.fault()).isEmpty();
    }

    @Test
    void aBookmarkNeverPassesARecordThatWasTurnedBack() {
        start(FIRST, DEADLINE);
        Sinks.Many<Received> source = Sinks.many().unicast().onBackpressureBuffer();
        Iterator<Reply> replies = live.submit(source.asFlux()).toIterable().iterator();
        List<String> kinds = new ArrayList<>();
        for (int index = 0; index < 3; index++) {
            diskIsFull.set(index == 1);
            source.tryEmitNext(Cycles.record(Cycles.fields(index), "after " + index))
                    .orThrow();
            kinds.add(kind(replies.next()));
        }
        assertThat(kinds).containsExactly("new", "unavailable", "unavailable");
        assertThat(journal.bookmark("test")).contains("after 0");
    }

    @Test
    void refusesOneClockTooMany() {
        start(FIRST, DEADLINE);
        List<Reply> replies = send(Flux.range(0, ClockRegistry.MAX_CLOCKS)
                .map(index -> Cycles.record(Cycles.fields(0).with(Field.CLOCK, "clock " + index))));
        assertThat(replies).map(LiveTwinTest::kind).containsOnlyOnce("limit").endsWith("new", "limit");
    }

    @Test
    void refusesOneLockTooMany() {
        start(FIRST, DEADLINE);
        List<Reply> replies = send(Flux.range(0, RunningClock.MAX_LOCKS + 2)
                .map(index -> Cycles.record(
                        Cycles.fields(index).with(Field.LOCK, "lock " + index % (RunningClock.MAX_LOCKS + 1)))));
        assertThat(replies).map(LiveTwinTest::kind).containsOnlyOnce("limit").endsWith("limit", "new");
    }

    private void start(Profile profile, Duration patience) {
        stop();
        journal = SqliteJournal.open(store, false);
        Executor gated =
                task -> gate.get().thenRunAsync(task, ForkJoinPool.commonPool()).isDone();
        live = new LiveTwin(
                failingWhenFull(journal), ClockProfiles.of(List.of(profile)), SolverContext.BARE, gated, patience);
    }

    /** Fails after all the changes were made, as a commit does. */
    private Journal failingWhenFull(Journal real) {
        return (Journal) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Journal.class}, (proxy, method, arguments) -> {
                    if (method.getName().equals("commit") && diskIsFull.get()) {
                        real.commit(transaction -> {
                            @SuppressWarnings("unchecked") // Reflection has erased the type of commit's argument.
                            Consumer<Journal.Transaction> changes = (Consumer<Journal.Transaction>) arguments[0];
                            changes.accept(transaction);
                            throw new JournalException("the disk is full", new IOException());
                        });
                    }
                    return method.invoke(real, arguments);
                });
    }

    private List<Reply> send(Flux<Received> records) {
        return live.submit(records).collectList().block(DEADLINE);
    }

    private void awaitResults(int count) {
        live.commitTicks().filter(tick -> journal.lastResultPosition() >= count).blockFirst(DEADLINE);
    }

    private List<Result> stored() {
        return journal.resultsAfter(0, 10_000).stream()
                .map(History.Entry::value)
                .toList();
    }

    private static List<Result> stepped(int count, int firstUnderSecondProfile) {
        Twin first = Twin.of(FIRST, SolverContext.BARE);
        Twin second = Twin.of(SECOND, SolverContext.BARE);
        List<Result> results = new ArrayList<>();
        ClockState state = ClockState.INITIAL;
        for (int index = 0; index < count; index++) {
            Twin twin = index < firstUnderSecondProfile ? first : second;
            Step step =
                    twin.step(state, twin.assess(Cycles.fields(index).toCycle().withClock(CLOCK)));
            state = step.state();
            results.add(step.result());
        }
        assertThat(results.get(count - 1).tracked().residualHz()).isNotNull();
        return results;
    }

    private static String kind(Reply reply) {
        if (reply instanceof Reply.Done done) {
            return done.duplicate() ? "again" : "new";
        }
        return reply instanceof Reply.Failed failed ? failed.refusal().code().label() : "pending";
    }
}
