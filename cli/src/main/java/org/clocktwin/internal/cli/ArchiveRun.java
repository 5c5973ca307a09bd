package org.clocktwin.internal.cli;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.clocktwin.internal.connectors.archive.Archive;
import org.clocktwin.internal.connectors.archive.RecordedProfiles;
import org.clocktwin.internal.connectors.decode.Decoder;
import org.clocktwin.internal.cycle.Advice;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.estimation.Twin;
import org.clocktwin.internal.physics.Progress;
import org.clocktwin.internal.pipeline.Clocks;
import org.clocktwin.internal.pipeline.Replay;
import org.clocktwin.internal.pipeline.RunSummary;
import org.jspecify.annotations.Nullable;
import reactor.core.Exceptions;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;

/** An archive on its way through the twin, under the given profiles or else those that its store recorded. */
final class ArchiveRun {
    private static final int BATCH_CHARACTERS = 1 << 19;
    private static final int CHARACTERS_OF_ANY_ITEM = 1000;
    private static final int BATCHES_AHEAD = 4;

    private final Archive archive;
    private final @Nullable Clocks clocks;
    private final List<String> overrides;
    private final Progress progress;
    private final Replay replay;

    ArchiveRun(Archive archive, ProfileOptions profiles, Progress progress) {
        this.archive = archive;
        this.clocks = profiles.isGiven() || archive.store().isEmpty() ? profiles.clocks() : null;
        this.overrides = profiles.overrides();
        this.progress = progress;
        this.replay = new Replay(clocks, ProfileOptions.workbench(progress));
    }

    /** The advice that holds at the end, which the summary then includes. */
    List<Advice> conclude(double targetFractional) {
        return replay.conclude(targetFractional);
    }

    RunSummary summary() {
        return replay.summary();
    }

    /** Everything that decides the results; empty if an input can be read only once. */
    Optional<String> recipe() {
        Clocks given = clocks;
        List<String> profiles = given == null
                ? overrides
                : given.names().stream()
                        .map(name -> name + "=" + given.profileOf(name).hash())
                        .toList();
        return archive.fingerprint().map(input -> input + " " + profiles + " " + Twin.ENGINE);
    }

    /** Hands every outcome to the caller's thread, while another parses and computes. A third only costs cache misses. */
    void forEach(Consumer<Replay.Outcome> action) {
        Flux<Received> records = archive.read(progress);
        Flux<? extends Replay.Event> events = clocks == null
                ? RecordedProfiles.among(records, archive.store().orElseThrow(), overrides)
                : records.map(Replay.Arrived::new);
        forEach(replay.run(events), outcome -> Decoder.sizeOf(outcome.record()), action);
    }

    /** Hands records that are read on another thread to the caller's. */
    static void forEach(Flux<Received> records, Consumer<Received> action) {
        forEach(records, Decoder::sizeOf, action);
    }

    /** Reactor does not signal an error like running out of memory, which would leave the caller waiting for ever. */
    private static <T> void forEach(Flux<T> items, ToIntFunction<T> characters, Consumer<T> action) {
        AtomicInteger filled = new AtomicInteger();
        Flux<List<T>> batched = items.bufferUntil(item -> {
            boolean isFull = filled.addAndGet(CHARACTERS_OF_ANY_ITEM + characters.applyAsInt(item)) >= BATCH_CHARACTERS;
            if (isFull) {
                filled.set(0);
            }
            return isFull;
        });
        Sinks.Empty<Void> fatal = Sinks.empty();
        String hook = ArchiveRun.class.getName();
        Schedulers.onHandleError(
                hook,
                (thread, failure) ->
                        fatal.tryEmitError(new IllegalStateException("stopped by " + Exceptions.unwrap(failure))));
        try (Stream<List<T>> batches = batched.takeUntilOther(fatal.asMono()).toStream(BATCHES_AHEAD)) {

            batches.forEach(batch -> batch.forEach(action));
        } finally {
            Schedulers.resetOnHandleError(hook);
        }
    }
}
