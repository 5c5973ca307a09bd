package org.clocktwin.internal.pipeline.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.clocktwin.internal.compute.Progress;
import org.clocktwin.internal.compute.SolverContext;
import org.clocktwin.internal.connectors.archive.Archive;
import org.clocktwin.internal.connectors.archive.Input;
import org.clocktwin.internal.connectors.archive.RecordedProfiles;
import org.clocktwin.internal.connectors.archive.TimeRange;
import org.clocktwin.internal.connectors.decode.mapping.Mapping;
import org.clocktwin.internal.connectors.decode.record.Notes;
import org.clocktwin.internal.connectors.source.Feed;
import org.clocktwin.internal.connectors.source.Feeder;
import org.clocktwin.internal.connectors.source.Following;
import org.clocktwin.internal.connectors.sqlite.SqliteJournal;
import org.clocktwin.internal.cycle.Field;
import org.clocktwin.internal.cycle.FieldValues;
import org.clocktwin.internal.cycle.result.Result;
import org.clocktwin.internal.pipeline.port.ClockProfiles;
import org.clocktwin.internal.pipeline.port.History;
import org.clocktwin.internal.pipeline.port.Ingest;
import org.clocktwin.internal.pipeline.port.Reply;
import org.clocktwin.internal.pipeline.replay.Replay;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.Profiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;

/** A source's backlog on a real twin, with something going wrong in the middle of a batch. */
class LiveSourceTest {
    private static final Duration DEADLINE = Duration.ofMinutes(1);
    private static final int RECORDS = 600;
    private static final int FAULTY_LINE = 400;

    @TempDir
    Path folder;

    @Test
    void aBacklogIsReadAgainInTheUnitOfAnAdoptedProfile() throws IOException {
        Profile inVolts = linear("V", "-0.021");
        List<Result> results = feed(
                linear("mV", "-0.000021"),
                RECORDS,
                live -> live.adopt("yb", inVolts, null).subscribe());

        assertThat(results)
                .extracting(result -> result.cycle().readout().atomNumber())
                .containsOnly(1000.0, 1.0);
        assertThat(results)
                .allSatisfy(result -> assertThat(correctionHz(result)).isCloseTo(0.021, within(1e-12)));
        assertThat(notesOnReadingTheStore()).singleElement().asString().contains("counts in V", "in mV");
    }

    @Test
    void aBacklogStopsAtADepthThatAnAdoptedProfileNeedsAndCannotRead() throws IOException {
        Profile without = linear("mV", "-0.000021");
        Profile with = Profiles.parse(without.toYaml(), "yb", List.of("lattice.depth_er=100"));
        List<Result> results = feed(
                without, FAULTY_LINE - 1, live -> live.adopt("yb", with, null).subscribe());

        assertThat(results)
                .extracting(result -> result.provenance().profileHash())
                .containsOnly(without.hash());
        assertThat(notesOnReadingTheStore()).isEmpty();
    }

    @Test
    void anExceptionStoresNoRecordTwice() throws IOException {
        feed(linear("mV", "-0.000021"), RECORDS, live -> {
            throw new IllegalStateException("made up");
        });
    }

    @Test
    void anErrorDoesNotHangTheSource() throws IOException {
        feed(linear("mV", "-0.000021"), RECORDS, live -> {
            throw new OutOfMemoryError("made up");
        });
    }

    /** The records have neither id nor time, so one that is submitted twice is stored twice. */
    private List<Result> feed(Profile profile, int expected, Consumer<LiveTwin> atFaultyLine) throws IOException {
        Path log = Files.writeString(
                folder.resolve("log.csv"),
                IntStream.range(0, RECORDS)
                        .mapToObj(row -> "1000,0.5,50," + row + "\n")
                        .collect(Collectors.joining(
                                "", "atom_number [mV],excitation_fraction,lattice_depth,elapsed_s\n", "")));
        Feed feed = Following.feedOf("file:" + log, Mapping.builder().profiles(List.of(profile)));
        try (SqliteJournal journal = SqliteJournal.open(folder.resolve("store"), false);
                LiveTwin live = LiveTwin.start(journal, ClockProfiles.of(List.of(profile)), SolverContext.BARE)) {
            feed.mapping().profiles().follow(clock -> Optional.of(live.profileOf(clock)));
            AtomicInteger submitted = new AtomicInteger();
            Ingest faulty = records -> live.submit(records.doOnNext(record -> {
                if (submitted.incrementAndGet() == FAULTY_LINE) {
                    atFaultyLine.accept(live);
                }
            }));
            Feeder feeder = new Feeder(feed);
            Disposable running = feeder.feed(faulty, null).subscribe();
            Flux.interval(Duration.ofMillis(20))
                    .onBackpressureLatest()
                    .publishOn(Schedulers.boundedElastic())
                    .filter(tick -> journal.lastResultPosition() >= RECORDS
                            || feeder.health().detail().contains("has no unit"))
                    .blockFirst(DEADLINE);
            running.dispose();

            List<Result> results = journal.resultsAfter(0, 2 * RECORDS).stream()
                    .map(History.Entry::value)
                    .toList();
            assertThat(results)
                    .extracting(
                            result -> result.cycle().timing().elapsedSeconds().intValue())
                    .isEqualTo(IntStream.range(0, expected).boxed().toList());
            assertThat(replayed(new ArrayList<>())).isEqualTo(results);
            return results;
        }
    }

    private List<String> notesOnReadingTheStore() {
        List<String> notes = new ArrayList<>();
        replayed(notes);
        return notes;
    }

    private List<Result> replayed(List<String> said) {
        Notes notes = new Notes(said::add);
        List<Input> inputs = Archive.find(folder.resolve("store").toString(), Mapping.NONE, notes);
        Archive archive = new Archive(inputs, Mapping.NONE, new TimeRange(null, null), notes);
        return new Replay(null, SolverContext.BARE)
                .run(RecordedProfiles.among(
                        archive.read(Progress.SILENT), archive.store().orElseThrow(), List.of()))
                .map(outcome -> ((Reply.Done) outcome.reply()).result())
                .collectList()
                .block(DEADLINE);
    }

    private static double correctionHz(Result result) {
        FieldValues fields = new FieldValues();
        result.writeComputedTo(fields);
        return fields.number(Field.CORRECTION_HZ);
    }

    private static Profile linear(String unit, String slope) {
        return Profiles.parse("""
                format: 1
                name: yb
                species: Yb171
                model: linear
                linear:
                  slope_hz_per_count: {value: %s, sigma: 0.000002}
                sequence:
                  kind: rabi
                  initial_state: g
                  pulse_area_pi: 1
                  pulse_time_s: 0.56
                detection:
                  excitation_means: readout
                  count_unit: %s
                  atoms_per_count: unknown
                """.formatted(slope, unit), "yb", List.of()).withName("yb");
    }
}
