package org.clocktwin.internal.connectors.influx;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Gives each point of a replay its time, moved on by nanoseconds until no earlier point of its series has it, as the
 * journal does. The times taken are kept in a temporary database, so that a run of any length and order fits in memory.
 */
final class ReplayTimes implements AutoCloseable {
    private final Connection database;
    private final PreparedStatement take;
    private final Map<List<String>, Series> series = new HashMap<>();

    /** Remembers its last move, so that many points at one time do not each start from the beginning. */
    private static final class Series {
        final int number;
        long lastWanted = Long.MIN_VALUE;
        long lastGiven = Long.MIN_VALUE;

        Series(int number) {
            this.number = number;
        }
    }

    ReplayTimes() {
        try {
            database = DriverManager.getConnection("jdbc:sqlite:");
            try (Statement statement = database.createStatement()) {
                statement.execute("PRAGMA journal_mode = OFF");
                statement.execute("CREATE TABLE taken (series, nanos, PRIMARY KEY (series, nanos)) WITHOUT ROWID");
            }
            database.setAutoCommit(false);
            take = database.prepareStatement("INSERT OR IGNORE INTO taken VALUES (?, ?)");
        } catch (SQLException failure) {
            throw unusable(failure);
        }
    }

    long take(List<String> seriesKey, long wantedNanos) {
        Series one = series.computeIfAbsent(seriesKey, key -> new Series(series.size()));
        long nanos = wantedNanos == one.lastWanted ? one.lastGiven : wantedNanos;
        try {
            take.setInt(1, one.number);
            take.setLong(2, nanos);
            while (take.executeUpdate() == 0) {
                take.setLong(2, ++nanos);
            }
        } catch (SQLException failure) {
            throw unusable(failure);
        }
        one.lastWanted = wantedNanos;
        one.lastGiven = nanos;
        return nanos;
    }

    @Override
    public void close() {
        try {
            database.close();
        } catch (SQLException failure) {
            throw unusable(failure);
        }
    }

    private static IllegalStateException unusable(SQLException failure) {
        return new IllegalStateException(
                "a temporary file for InfluxDB's time stamps failed: " + failure.getMessage(), failure);
    }
}
