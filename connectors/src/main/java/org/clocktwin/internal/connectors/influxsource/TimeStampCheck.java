package org.clocktwin.internal.connectors.influxsource;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Looks for points that arrive where a live source does not read: behind its position, or in the future. Most come from
 * a logger that writes local time as if it were UTC.
 */
final class TimeStampCheck {

    /** Beyond any time zone's offset. */
    private static final long SEARCH_RANGE_NANOS = Duration.ofHours(15).toNanos();

    /** Two computers' clocks may differ by this much without harm. */
    private static final long SKEW_NANOS = Duration.ofMinutes(1).toNanos();

    private static final int INTERVALS_BETWEEN_LOOKS_AHEAD = 2;

    /** Counting hours of points is costly, so it is done only while the source is idle, and with a growing interval. */
    private static final int INTERVALS_BEFORE_A_SOURCE_IS_IDLE = 20;

    private static final int MAX_INTERVALS_BETWEEN_COUNTS = 60;
    private static final String REMEDY =
            ". Does the logger stamp them with local time, or in another unit? InfluxDB expects UTC";

    private final Queries queries;
    private long polls;
    private long positionNanos = Long.MIN_VALUE;
    private long nextCount;
    private long countPause = 1;
    private @Nullable Past past;
    private @Nullable String arrivingBehind;
    private long aheadNanos;
    private boolean isArrivingAhead;

    /** What lies up to the position. */
    private record Past(long newestNanos, long recentValues) {}

    TimeStampCheck(Queries queries) {
        this.queries = queries;
    }

    /** Called once a polling interval, with the time up to which the source has been read. */
    void poll(long readThroughNanos) throws IOException {
        if (readThroughNanos != positionNanos) {
            countPause = polls == 0 ? 1 : INTERVALS_BEFORE_A_SOURCE_IS_IDLE;
            nextCount = polls == 0 ? 0 : polls + countPause;
            positionNanos = readThroughNanos;
            past = null;
            arrivingBehind = null;
        }
        if (polls >= nextCount) {
            lookBehind();
            nextCount = polls + countPause;
            countPause = Math.min(2 * countPause, MAX_INTERVALS_BETWEEN_COUNTS);
        }
        if (polls++ % INTERVALS_BETWEEN_LOOKS_AHEAD == 0) {
            lookAhead();
        }
    }

    /** A sentence for points that were seen to arrive with wrong times. */
    Optional<String> fault() {
        return isArrivingAhead ? pointsAhead() : Optional.ofNullable(arrivingBehind);
    }

    /** A sentence for points in the future, even if no more are coming. */
    Optional<String> pointsAhead() {
        return aheadNanos == 0
                ? Optional.empty()
                : Optional.of("points are stamped " + inWords(aheadNanos - nowNanos())
                        + " ahead of this machine's clock, and are not read until then" + REMEDY);
    }

    /** A sentence for a newest point that a running logger cannot have stamped rightly. */
    Optional<String> onlyOldPoints() {
        return past == null || past.newestNanos() == 0 || past.newestNanos() > positionNanos - SKEW_NANOS
                ? Optional.empty()
                : Optional.of(
                        "the newest point is " + inWords(nowNanos() - past.newestNanos())
                                + " old, and a service would start after it. If the logger is running, its time stamps are not UTC");
    }

    private void lookBehind() throws IOException {
        Past now = new Past(
                queries.newest(0, positionNanos),
                queries.countValues(Math.max(0, positionNanos - SEARCH_RANGE_NANOS), positionNanos));
        if (past != null && now.newestNanos() > past.newestNanos()) {
            arrivingBehind = "points arrive that are stamped " + inWords(nowNanos() - now.newestNanos())
                    + " behind this machine's clock, and are not read" + REMEDY;
        } else if (past != null && now.recentValues() > past.recentValues()) {
            arrivingBehind = "points arrive that are stamped before " + InfluxLocation.instantOf(positionNanos)
                    + ", up to which the source has been read. Has the logger's clock been set back? replay reads them";
        }
        past = now;
    }

    void lookAhead() throws IOException {
        long after = nowNanos() + SKEW_NANOS;
        long newest = queries.newest(after, after + SEARCH_RANGE_NANOS);
        isArrivingAhead = newest > after && (isArrivingAhead || (aheadNanos != 0 && newest > aheadNanos));
        aheadNanos = newest > after ? newest : 0;
    }

    private static long nowNanos() {
        return InfluxLocation.nanosOf(Instant.now());
    }

    private static String inWords(long nanos) {
        Duration span = Duration.ofNanos(nanos);
        if (span.toHours() >= 48) {
            return span.toDays() + " days";
        }
        if (span.toMinutes() >= 30) {
            return String.format(Locale.ROOT, "%.1f h", span.toSeconds() / 3600.0);
        }
        return span.toSeconds() + " s";
    }
}
