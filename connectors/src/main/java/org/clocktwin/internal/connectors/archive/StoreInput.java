package org.clocktwin.internal.connectors.archive;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.clocktwin.internal.connectors.decode.Decoder;
import org.clocktwin.internal.connectors.decode.mapping.FieldNames;
import org.clocktwin.internal.connectors.decode.mapping.Mapping;
import org.clocktwin.internal.connectors.decode.mapping.ProfileHints;
import org.clocktwin.internal.connectors.decode.record.Unit;
import org.clocktwin.internal.connectors.json.JsonOutput;
import org.clocktwin.internal.connectors.json.JsonRecords;
import org.clocktwin.internal.connectors.sqlite.RowSpan;
import org.clocktwin.internal.connectors.sqlite.SqliteHistory;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.cycle.result.Result;
import org.clocktwin.internal.pipeline.port.Adoption;
import org.clocktwin.internal.pipeline.port.History;
import org.clocktwin.internal.pipeline.port.Journal;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.Profiles;
import org.clocktwin.internal.text.InputException;
import reactor.core.publisher.Flux;

/**
 * A store's cycles up to the newest that it had when it was found, so that a service may go on writing to it. Each
 * record's line is its cycle's number, which is what adoptions count by.
 */
public final class StoreInput implements Input {
    static final int PAGE = 2000;

    private final Path store;
    private final long lastNumber;
    private final List<Adoption> adoptions;
    private final boolean isSimulated;

    StoreInput(Path store) {
        this.store = store;
        try (SqliteHistory history = SqliteHistory.openForReading(store)) {
            this.lastNumber = history.lastCycleNumber();
            this.adoptions = history.adoptions();
            this.isSimulated = history.isSimulated();
        }
    }

    public List<Adoption> adoptions() {
        return adoptions;
    }

    /** The profile that each clock had last. */
    public List<Profile> lastProfiles() {
        Map<String, Adoption> last = new LinkedHashMap<>();
        adoptions.forEach(adoption -> last.put(adoption.clock(), adoption));
        return last.values().stream().map(StoreInput::parse).toList();
    }

    /** Asks the journal something, and closes it again. */
    public <T> T ask(Function<History, T> question) {
        try (SqliteHistory history = SqliteHistory.openForReading(store)) {
            return question.apply(history);
        }
    }

    public boolean isSimulated() {
        return isSimulated;
    }

    @Override
    public String name() {
        return store.toString();
    }

    @Override
    public List<Path> files() {
        try (Stream<Path> files = Files.isDirectory(store) ? Files.list(store) : Stream.of(store)) {
            return files.filter(file -> file.toString().contains(".sqlite")).toList();
        } catch (IOException failure) {
            throw InputException.ofFile(store, failure);
        }
    }

    /** A store only grows at one end and is pruned at the other, and its first adoption dates it to the nanosecond. */
    @Override
    public Optional<String> fingerprint() {
        try (SqliteHistory history = SqliteHistory.openForReading(store)) {
            return Optional.of(
                    Fingerprints.ofText(history.cyclesAfter(0, 1) + " to " + lastNumber + " under " + adoptions));
        }
    }

    @Override
    public long size() {
        return lastNumber;
    }

    /** With a mapping, the records are decoded again as they were received: all of them, as their times may change. */
    @Override
    public Flux<Received> read(ReadContext reading) {
        noteUnits(reading);
        return Flux.using(
                () -> SqliteHistory.openForReading(store),
                history -> reading.mapping().isEmpty()
                        ? cycles(history, reading)
                        : new StoredRecords(history, lastNumber, name(), reading).decodeAgain(),
                SqliteHistory::close);
    }

    /** A cycle is stored in the voltage unit of the profile that it met, which need not be the one that it meets now. */
    private void noteUnits(ReadContext reading) {
        Map<String, Unit> units = new HashMap<>();
        for (Adoption adoption : adoptions) {
            Unit unit = ProfileHints.of(parse(adoption)).signalUnit();
            Unit given = reading.mapping().profiles().hintsOf(adoption.clock()).signalUnit();
            Unit other = units.computeIfAbsent(adoption.clock(), clock -> given == null ? unit : given);
            if (unit != null && other != null && !unit.equals(other)) {
                reading.notes()
                        .say("clock " + adoption.clock() + " counts in " + unit.voltageSymbol() + " from "
                                + adoption.time() + " on, and in " + other.voltageSymbol()
                                + " under another profile. Only a"
                                + " replay without --profile and reading options gives each cycle its own unit; otherwise take"
                                + " the cycles of one unit with --from and --to, or the numbers are wrong");
            }
        }
    }

    private static Profile parse(Adoption adoption) {
        return Profiles.parse(adoption.yaml(), "the store's profile", List.of());
    }

    Flux<Result> recordedResults(TimeRange range) {
        return Flux.using(
                () -> SqliteHistory.openForReading(store),
                history -> {
                    RowSpan span = range.isAll()
                            ? new RowSpan(1, history.lastResultPosition())
                            : history.resultSpan(range.from(), range.to());
                    return pages(span.first() - 1, after -> history.resultsAfter(after, PAGE), History.Entry::position)
                            .takeWhile(entry -> entry.position() <= span.last())
                            .map(History.Entry::value)
                            .filter(result ->
                                    range.contains(result.cycle().timing().axis()));
                },
                SqliteHistory::close);
    }

    static <T> Flux<T> pages(long start, Function<Long, List<T>> pageAfter, Function<T, Long> number) {
        return Flux.<List<T>, Long>generate(() -> start, (after, sink) -> {
                    List<T> page = pageAfter.apply(after);
                    if (page.isEmpty()) {
                        sink.complete();
                        return after;
                    }
                    sink.next(page);
                    return number.apply(page.get(page.size() - 1));
                })
                .flatMapIterable(page -> page, 1);
    }

    private Flux<Received> cycles(SqliteHistory history, ReadContext reading) {
        TimeRange range = reading.range();
        RowSpan span = range.isAll() ? new RowSpan(1, lastNumber) : history.cycleSpan(range.from(), range.to());
        Decoder decoder = reading.decoder(name());
        reading.advance().accept(span.first() - 1);
        return pages(span.first() - 1, after -> history.cyclesAfter(after, PAGE), Journal.StoredCycle::number)
                .takeWhile(stored -> stored.number() <= Math.min(span.last(), lastNumber))
                .doOnNext(stored -> reading.advance().accept(1))
                .map(stored -> received(stored, decoder, reading.mapping()));
    }

    /** A depth that the service only echoed is decoded now if the profile has a use for it. */
    private Received received(Journal.StoredCycle stored, Decoder decoder, Mapping mapping) {
        Cycle cycle = stored.cycle();
        boolean hasEchoedDepth = mapping.hints().usesDepth()
                && cycle.conditions().latticeDepthEr() == null
                && cycle.others().stream().anyMatch(other -> FieldNames.isDepth(other.name()));
        return hasEchoedDepth
                ? decoder.decode(JsonRecords.parse(JsonOutput.of(cycle), stored.number()))
                        .get(0)
                : new Received.Decoded(
                        new Received.Origin(name(), stored.number(), () -> JsonOutput.of(cycle), null), cycle);
    }
}
