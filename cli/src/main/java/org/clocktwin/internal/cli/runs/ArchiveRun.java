package org.clocktwin.internal.cli.runs;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.clocktwin.internal.cli.options.ProfileOptions;
import org.clocktwin.internal.compute.Progress;
import org.clocktwin.internal.connectors.archive.Archive;
import org.clocktwin.internal.connectors.archive.RecordedProfiles;
import org.clocktwin.internal.connectors.decode.Decoder;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.cycle.result.Advice;
import org.clocktwin.internal.estimation.Twin;
import org.clocktwin.internal.pipeline.port.ClockProfiles;
import org.clocktwin.internal.pipeline.replay.BatchPipeline;
import org.clocktwin.internal.pipeline.replay.Replay;
import org.clocktwin.internal.pipeline.replay.RunSummary;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/** An archive on its way through the twin, under the given profiles or else those that its store recorded. */
final class ArchiveRun {

    private final Archive archive;
    private final @Nullable ClockProfiles clocks;
    private final List<String> overrides;
    private final Progress progress;
    private final Replay replay;

    ArchiveRun(Archive archive, ProfileOptions profiles, Progress progress) {
        this.archive = archive;
        this.clocks = profiles.isGiven() || archive.store().isEmpty() ? profiles.clocks() : null;
        this.overrides = profiles.overrides();
        this.progress = progress;
        this.replay = new Replay(clocks, ProfileOptions.context(progress));
    }

    /** The advice that holds at the end, which the summary then includes. */
    List<Advice> conclude(double targetFractional) {
        return replay.conclude(targetFractional);
    }

    RunSummary summary() {
        return replay.summary();
    }

    /** Everything that decides the results; empty if an input can be read only once. */
    Optional<String> fingerprint() {
        ClockProfiles given = clocks;
        List<String> profiles = given == null
                ? overrides
                : given.names().stream()
                        .map(name -> name + "=" + given.profileOf(name).hash())
                        .toList();
        return archive.fingerprint().map(input -> input + " " + profiles + " " + Twin.ENGINE);
    }

    /** Hands on every outcome, in order and one at a time, but not on the caller's thread. */
    void forEach(Consumer<Replay.Outcome> action) {
        Flux<Received> records = archive.read(progress);
        Flux<Replay.Event> events = clocks == null
                ? RecordedProfiles.among(records, archive.store().orElseThrow(), overrides)
                : records.map(Replay.Arrived::new);
        BatchPipeline.run(
                BatchPipeline.Threads.forReplay(!archive.isSizeKnown()),
                events,
                event -> event instanceof Replay.Arrived arrived ? Decoder.sizeOf(arrived.record()) : 0,
                replay::run,
                action);
    }

    /** The same for records that need no twin. */
    static void forEach(Flux<Received> records, Consumer<Received> action) {
        BatchPipeline.run(BatchPipeline.Threads.THREE, records, Decoder::sizeOf, batch -> batch, action);
    }
}
