package org.clocktwin.internal.connectors.sqlite;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.clocktwin.internal.text.InputException;
import org.jspecify.annotations.Nullable;

/** Checks, copies and prunes a store, whether or not a service is running on it. */
public final class StoreKeeper implements AutoCloseable {
    /** Small enough that a running service's replies hardly wait. */
    private static final int ROWS_AT_A_TIME = 1000;

    private static final Duration PAUSE_FOR_THE_SERVICE = Duration.ofMillis(30);

    private final Path journal;
    private final SqliteHistory history;

    /** What a store holds. The times are those of arrival. */
    public record Contents(
            int format,
            boolean simulated,
            long bytes,
            long cycles,
            long pending,
            long refusals,
            List<String> clocks,
            @Nullable Instant first,
            @Nullable Instant last) {}

    /**
     * What pruning did.
     *
     * @param spared cycles that were old enough, but are still needed
     */
    public record Pruned(long removed, long spared) {}

    public StoreKeeper(Path store) {
        history = SqliteHistory.openForReading(store);
        journal = StoreFolder.journalOf(store).toAbsolutePath();
    }

    /** Reads every page, and throws an {@link InputException} if one is damaged. */
    public Contents check() {
        return history.read(database -> {
            Inspection.readEveryPage(database);
            return new Contents(
                    (int) database.number("PRAGMA user_version"),
                    Schema.isSimulated(database),
                    database.number("PRAGMA page_count") * database.number("PRAGMA page_size"),
                    database.number("SELECT count(*) FROM cycles"),
                    database.number("SELECT count(*) FROM pending"),
                    database.number("SELECT count(*) FROM refusals"),
                    database.list("SELECT DISTINCT clock FROM adoptions ORDER BY clock", row -> row.getString(1)),
                    arrival(database, "ASC"),
                    arrival(database, "DESC"));
        });
    }

    /** Makes a new store that holds this one as of one moment, and returns when that is on the disk and checked. */
    public Contents archive(Path folder) {
        Path copy = folder.resolve(StoreFolder.JOURNAL);
        if (Files.exists(copy)) {
            throw new InputException(folder + " already holds a store; give a new folder");
        }
        Path partial = folder.resolve(StoreFolder.JOURNAL + ".partial").toAbsolutePath();
        try {
            Files.createDirectories(folder);
            try {
                Files.deleteIfExists(partial);
                history.read(database -> {
                    database.execute("VACUUM INTO ?", partial.toString());
                    return true;
                });
                try (FileChannel file = FileChannel.open(partial, StandardOpenOption.WRITE)) {
                    file.force(true);
                }
                Files.move(partial, copy);
            } finally {
                Files.deleteIfExists(partial);
            }
        } catch (IOException failure) {
            throw InputException.ofFile(folder, failure);
        }
        try (StoreKeeper archived = new StoreKeeper(folder)) {
            return archived.check();
        }
    }

    /**
     * Archives the store, then removes the cycles that arrived before a time. It spares those that are pending or that
     * an InfluxDB has not had yet, and the newest, from which numbers go on.
     */
    public Pruned prune(Instant before, Path archive) {
        archive(archive);
        long old;
        long removable;
        try (SqliteHistory copy = SqliteHistory.openForReading(archive)) {
            old = copy.read(database -> database.number(
                    "SELECT coalesce((SELECT min(cycle) - 1 FROM cycles WHERE received >= ?), (SELECT max(cycle) FROM cycles))",
                    EpochNanos.ofBound(before)));
            removable = copy.read(database -> lastRemovablePosition(database, old));
        }
        try (Database database = Database.forWriting(journal)) {
            long removed = removeThrough(database, removable);
            return new Pruned(removed, database.number("SELECT count(*) FROM cycles WHERE cycle <= ?", old));
        }
    }

    @Override
    public void close() {
        history.close();
    }

    private static long lastRemovablePosition(Database database, long lastOldCycle) {
        return database.number("""
                SELECT min(position) FROM (
                    SELECT max(position) - 1 AS position FROM results
                    UNION ALL SELECT min(position) - 1 FROM results
                        WHERE cycle > ? OR cycle = (SELECT max(cycle) FROM cycles)
                    UNION ALL SELECT position FROM cursors WHERE reader LIKE 'influx % results')
                """, lastOldCycle);
    }

    private static long removeThrough(Database database, long lastPosition) {
        long first = database.number("SELECT min(position) FROM results");
        for (long start = first; first > 0 && start <= lastPosition; start += ROWS_AT_A_TIME) {
            long end = Math.min(lastPosition, start + ROWS_AT_A_TIME - 1);
            database.inTransaction(() -> {
                database.execute(
                        "DELETE FROM cycles WHERE cycle IN (SELECT cycle FROM results WHERE position <= ?)", end);
                database.execute("DELETE FROM results WHERE position <= ?", end);
            });
            LockSupport.parkNanos(PAUSE_FOR_THE_SERVICE.toNanos());
        }
        return first == 0 ? 0 : Math.max(0, lastPosition - first + 1);
    }

    private static @Nullable Instant arrival(Database database, String order) {
        return database.first(
                        "SELECT received FROM cycles ORDER BY cycle " + order + " LIMIT 1",
                        row -> EpochNanos.toInstant(row.getLong(1)))
                .orElse(null);
    }
}
