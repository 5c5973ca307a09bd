package org.clocktwin.internal.pipeline.live;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.clocktwin.internal.compute.SolverContext;
import org.clocktwin.internal.cycle.Field;
import org.clocktwin.internal.cycle.FieldValues;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.cycle.Timing;
import org.clocktwin.internal.cycle.result.Advice;
import org.clocktwin.internal.estimation.Twin;
import org.clocktwin.internal.pipeline.DaemonThreads;
import org.clocktwin.internal.pipeline.chain.ActiveProfile;
import org.clocktwin.internal.pipeline.chain.ClockRegistry;
import org.clocktwin.internal.pipeline.chain.CorrectionChain;
import org.clocktwin.internal.pipeline.port.ClockProfiles;
import org.clocktwin.internal.pipeline.port.ClockUpdate;
import org.clocktwin.internal.pipeline.port.ClockView;
import org.clocktwin.internal.pipeline.port.Ingest;
import org.clocktwin.internal.pipeline.port.Journal;
import org.clocktwin.internal.pipeline.port.JournalException;
import org.clocktwin.internal.pipeline.port.LiveClocks;
import org.clocktwin.internal.pipeline.port.Reply;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.text.InputException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;

/**
 * The twin in service: the {@link CorrectionChain} with the journal as its ledger. Cycles are assessed ahead on a pool,
 * then stepped and committed in groups by one thread. A clock advances, and a sender is answered, only after the commit.
 */
public final class LiveTwin implements Ingest, LiveClocks, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LiveTwin.class);

    /** How long a sender waits for an assessment before it is told that its cycle is pending. */
    private static final Duration REPLY_TIMEOUT = Duration.ofSeconds(2);

    /** So that the first cycles get results; a table that takes longer goes on growing in the background. */
    private static final Duration WAIT_FOR_TABLES = Duration.ofSeconds(3);

    /**
     * Each clock and each sender borrows one thread at most, so their limits bound it. A smaller bound would let a few
     * slow clocks hold up the others. Idle threads end by themselves.
     */
    private static final Executor POOL = Executors.newCachedThreadPool(DaemonThreads.named("clocktwin-live"));

    private final ClockProfiles configured;
    private final ClockRegistry<LiveClock> clocks;
    private final CorrectionChain<LiveClock> chain;
    private final LiveCounters counters = new LiveCounters();
    private final Sinks.Many<Long> commits = Sinks.many().replay().latestOrDefault(0L);
    private final Sinks.Many<ClockUpdate> updates = Sinks.many().multicast().directBestEffort();
    private final JournalWriter writer;

    LiveTwin(
            Journal journal,
            ClockProfiles configured,
            SolverContext solvers,
            Executor assessors,
            Duration replyTimeout) {
        this.configured = configured;
        clocks = new ClockRegistry<>(
                configured,
                profile -> Twin.of(profile, solvers),
                (name, active) -> new LiveClock(name, active.profile().hash(), active, assessors));
        chain = new CorrectionChain<>(clocks);
        writer = new JournalWriter(journal, replyTimeout, counters, this::announce);
        new Recovery(journal, configured, clocks, assessors).restore().forEach(writer::add);
        writer.start();
    }

    /**
     * Goes on from where the journal ends. The journal stays the caller's to close, after this twin.
     *
     * @throws InputException if a clock of the journal is given a profile of another species
     */
    public static LiveTwin start(Journal journal, ClockProfiles clocks, SolverContext solvers) {
        LiveTwin live = new LiveTwin(journal, clocks, solvers, POOL, REPLY_TIMEOUT);
        CompletableFuture.runAsync(() -> live.clocks.all().forEach(clock -> warm(clock.activeProfile())), POOL)
                .completeOnTimeout(null, WAIT_FOR_TABLES.toMillis(), TimeUnit.MILLISECONDS)
                .join();
        return live;
    }

    @Override
    public Flux<Reply> submit(Flux<Received> records) {
        return submit(records, POOL);
    }

    /** The same for a subscriber that never blocks, and would otherwise have to move each reply to its own thread. */
    public Flux<Reply> submit(Flux<Received> records, Executor replies) {
        return Flux.defer(() -> chain.run(
                records.map(JournalLedger::withText), new JournalLedger(new Sender(replies), writer, counters)));
    }

    /**
     * Puts a profile in force between two cycles. Fails with an {@link InputException} for an unknown clock or another
     * species, and with a {@link JournalException} if the adoption cannot be recorded.
     *
     * @param expectedHash of the profile that it is to replace; null for whichever is in force
     * @return false if another profile than the expected one was in force, and still is
     */
    public Mono<Boolean> adopt(String clock, Profile profile, @Nullable String expectedHash) {
        return afterCommit(adopted -> {
            LiveClock.requireSameSpecies(clock, profileOf(clock), profile);
            ActiveProfile next = clocks.activate(profile.withName(clock));
            POOL.execute(() -> warm(next));
            return new JournalTask.Adopt(clocks.get(clock), next, expectedHash, adopted);
        });
    }

    @Override
    public Mono<Void> raise(List<Advice> advice) {
        return afterCommit(stored -> new JournalTask.StoreAdvice(advice, stored))
                .then();
    }

    @Override
    public Flux<ClockUpdate> updates() {
        return updates.asFlux();
    }

    /** Ticks at once and after commits, on a thread that may block. A slow subscriber gets fewer ticks. */
    public Flux<Long> commitTicks() {
        return commits.asFlux().onBackpressureLatest().publishOn(Schedulers.fromExecutor(POOL), 1);
    }

    /** A clock none of whose cycles has been stored is left out, unless it is configured. */
    @Override
    public List<String> clocks() {
        Set<String> listed = Set.copyOf(configured.names());
        return clocks.all()
                .filter(clock -> clock.isRecorded() || listed.contains(clock.name()))
                .map(LiveClock::name)
                .sorted()
                .toList();
    }

    /** Whether cycles of this clock would be taken, even if none has come yet. */
    public boolean serves(String clock) {
        return configured.serves(clock);
    }

    /** The clock of a cycle that names none; empty if there are several. */
    public Optional<String> soleClock() {
        return configured.names().size() == 1 ? Optional.of(configured.names().get(0)) : Optional.empty();
    }

    /** Of the newest cycle that the journal had of this clock when the service started. */
    public Optional<Timing> timingBeforeStart(String clock) {
        return clocks.find(clock).map(LiveClock::timingBeforeStart);
    }

    /** Like the other look-ups by name, it throws an {@link InputException} for an unknown clock. */
    public ClockView viewOf(String clock) {
        return clocks.get(clock).view();
    }

    @Override
    public Twin twinOf(String clock) {
        return clocks.get(clock).activeProfile().twin();
    }

    public Profile profileOf(String clock) {
        return clocks.get(clock).activeProfile().profile();
    }

    public LiveCounters counters() {
        return counters;
    }

    /** Why cycles cannot be stored at present, if they cannot. */
    public Optional<String> fault() {
        return writer.fault();
    }

    /** Emits if nothing can be stored any more until a restart. */
    public Mono<JournalException> death() {
        return Mono.fromFuture(writer.death(), true);
    }

    /** Stores and answers what has been submitted. Whatever comes later is answered as unavailable. */
    @Override
    public void close() {
        writer.close();
        commits.emitComplete(Sinks.EmitFailureHandler.FAIL_FAST);
        updates.emitComplete(Sinks.EmitFailureHandler.FAIL_FAST);
    }

    private void announce(List<ClockUpdate> committed) {
        committed.forEach(update -> updates.emitNext(update, Sinks.EmitFailureHandler.FAIL_FAST));
        commits.emitNext(counters.commits(), Sinks.EmitFailureHandler.FAIL_FAST);
    }

    private Mono<Boolean> afterCommit(Function<CompletableFuture<Boolean>, JournalTask> task) {
        return Mono.defer(() -> {
            CompletableFuture<Boolean> outcome = new CompletableFuture<>();
            writer.add(task.apply(outcome));
            return Mono.fromFuture(outcome.whenCompleteAsync((value, failure) -> {}, POOL), true);
        });
    }

    /** Builds the table around the profile's own conditions before the first cycle needs it. */
    private static void warm(ActiveProfile active) {
        try {
            active.twin()
                    .assess(new FieldValues()
                            .with(Field.CLOCK, active.profile().name())
                            .with(Field.ATOM_NUMBER, 1000)
                            .with(Field.EXCITATION_FRACTION, 0.5)
                            .toCycle());
        } catch (RuntimeException failure) {
            LOG.debug("the table could not be built ahead", failure);
        }
    }
}
