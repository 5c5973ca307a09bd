package org.clocktwin.internal.connectors.sqlite;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gives each row of a table a time that no other row of its InfluxDB series has, by moving it on in nanoseconds. */
final class PointTimes {
    private static final int REMEMBERED_SERIES = 4096;

    private final Database database;
    private final String takenFrom;

    /** Spares a sender whose time stamps are stuck a search through all its cycles for each new one. */
    private final Map<Series, Moved> lastMoved = new HashMap<>();

    private record Series(
            String clock, @Nullable String lock, @Nullable String stateOrKind) {}

    private record Moved(long timeNanos, long pointNanos) {}

    /**
     * Takes the query that finds the points in the way.
     *
     * @param takenFrom selects a clock's point times from one on, in order, each with the two other tags of its series
     */
    PointTimes(Database database, String takenFrom) {
        this.database = database;
        this.takenFrom = takenFrom;
    }

    long claim(String clock, @Nullable String lock, @Nullable String stateOrKind, Instant time) {
        Series series = new Series(clock, lock, stateOrKind);
        long timeNanos = EpochNanos.of(time);
        Moved moved = lastMoved.get(series);
        long point =
                firstFree(series, moved != null && moved.timeNanos() == timeNanos ? moved.pointNanos() : timeNanos);
        if (point != timeNanos) {
            if (lastMoved.size() >= REMEMBERED_SERIES) {
                forget();
            }
            lastMoved.put(series, new Moved(timeNanos, point));
        }
        return point;
    }

    void forget() {
        lastMoved.clear();
    }

    private long firstFree(Series series, long start) {
        return database.query(
                takenFrom,
                rows -> {
                    long free = start;
                    while (rows.next() && rows.getLong(1) <= free) {
                        if (series.equals(new Series(series.clock(), rows.getString(2), rows.getString(3)))) {
                            free = rows.getLong(1) + 1;
                        }
                    }
                    return free;
                },
                series.clock(),
                start);
    }
}
