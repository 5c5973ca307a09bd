package org.clocktwin.internal.connectors.archive;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.clocktwin.internal.connectors.decode.CycleTimeAssigner;
import org.clocktwin.internal.connectors.decode.Decoder;
import org.clocktwin.internal.connectors.json.JsonRecords;
import org.clocktwin.internal.connectors.sqlite.SqliteHistory;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.cycle.Side;
import org.clocktwin.internal.cycle.Timing;
import org.clocktwin.internal.pipeline.port.Journal;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/** Mends a wrong mapping: decodes a store's records again, the refused ones too, in the order in which they came. */
final class StoredRecords {
    private static final Comparator<Stored> ARRIVAL = Comparator.comparing(
                    (Stored stored) -> stored.record().received())
            .thenComparingLong(stored -> stored.record().line());

    private final SqliteHistory history;
    private final long lastNumber;
    private final String name;
    private final ReadContext reading;
    private final Map<String, Decoder> decoders = new HashMap<>();
    private final Map<String, CycleTimeAssigner> timesOfClock = new HashMap<>();
    private @Nullable String lastStoredClock;
    private @Nullable Stored previous;
    private long number;

    /** A record with the cycle that was made of it at the time, if any was. */
    private record Stored(
            SqliteHistory.RawRecord record, @Nullable Cycle cycle) {}

    StoredRecords(SqliteHistory history, long lastNumber, String name, ReadContext reading) {
        this.history = history;
        this.lastNumber = lastNumber;
        this.name = name;
        this.reading = reading;
    }

    Flux<Received> decodeAgain() {
        Flux<Stored> accepted = StoreInput.pages(
                        0, this::acceptedAfter, stored -> stored.record().number())
                .takeWhile(stored -> stored.record().number() <= lastNumber);
        Flux<Stored> refused = StoreInput.pages(
                        0, after -> history.refusedAfter(after, StoreInput.PAGE), SqliteHistory.RawRecord::number)
                .map(record -> new Stored(record, null));
        return accepted.mergeComparingWith(refused, ARRIVAL).flatMapIterable(this::decode);
    }

    private List<Stored> acceptedAfter(long after) {
        List<SqliteHistory.RawRecord> records = history.recordsAfter(after, StoreInput.PAGE);
        Map<Long, Cycle> cycles = history.cyclesAfter(after, StoreInput.PAGE).stream()
                .collect(Collectors.toMap(Journal.StoredCycle::number, Journal.StoredCycle::cycle));
        return records.stream()
                .map(record -> new Stored(record, cycles.get(record.number())))
                .toList();
    }

    private List<Received> decode(Stored stored) {
        boolean isSecondOfPair = previous != null && isOneRow(previous, stored);
        previous = isSecondOfPair ? null : stored;
        if (stored.cycle() != null) {
            number = stored.record().number();
            lastStoredClock = stored.cycle().labels().clock();
            reading.advance().accept(1);
        }
        if (isSecondOfPair) {
            return List.of();
        }
        Decoder decoder = decoders.computeIfAbsent(
                stored.record().source(), any -> new Decoder(name, reading.mapping(), reading.notes(), this::timesOf));
        return decoder.decode(JsonRecords.parse(stored.record().text(), Math.max(number, 1))).stream()
                .map(received -> received instanceof Received.Decoded decoded
                        ? new Received.Decoded(decoded.origin(), asTheServiceWould(decoded.cycle(), stored))
                        : received)
                .toList();
    }

    /** Each clock has its own count of cycles, as in the service. The first goes on with that of the whole run. */
    private CycleTimeAssigner timesOf(@Nullable String named) {
        String clock = named == null ? lastStoredClock : named;
        return clock == null
                ? reading.timeline()
                : timesOfClock.computeIfAbsent(
                        clock,
                        any -> timesOfClock.isEmpty() ? reading.timeline() : new CycleTimeAssigner(reading.mapping()));
    }

    /** A row with both sides was stored once for each. */
    private static boolean isOneRow(Stored first, Stored second) {
        boolean areSides = (first.cycle() == null || second.cycle() == null)
                ? first.record().received().equals(second.record().received())
                : first.cycle().probe().side() == Side.LEFT
                        && second.cycle().probe().side() == Side.RIGHT;
        return areSides
                && first.record().line() == second.record().line()
                && first.record().source().equals(second.record().source())
                && first.record().text().equals(second.record().text());
    }

    /** Adds what the service did to a cycle that lacked them: its clock, and its time of arrival. */
    private static Cycle asTheServiceWould(Cycle cycle, Stored stored) {
        Cycle before = stored.cycle();
        Timing stamp = before != null && before.timing().isArrival()
                ? before.timing()
                : new Timing(stored.record().received(), null, true);
        Timing arrival = cycle.timing().isKnown()
                ? new Timing(stamp.time(), cycle.timing().elapsedSeconds(), true)
                : stamp;
        Cycle timed = cycle.timing().time() == null ? cycle.withTiming(arrival) : cycle;
        String clock = before == null ? null : before.labels().clock();
        return cycle.labels().clock() == null && clock != null ? timed.withClock(clock) : timed;
    }
}
