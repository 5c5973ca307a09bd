package org.clocktwin.internal.connectors.influxsource;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.clocktwin.internal.connectors.source.Tap;
import org.clocktwin.internal.pipeline.port.Source;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Follows a measurement. Points arrive out of order, so it reads only up to the newest time stamp that it had seen one
 * lag earlier. That needs no agreement between the laboratory's clock and this machine's.
 */
final class InfluxTap implements Tap {

    private static final Logger LOG = LoggerFactory.getLogger(InfluxTap.class);
    /** A point from the future would take the cursor past all that is still to come. */
    private static final Duration MAX_AHEAD = Duration.ofSeconds(2);

    private static final int LAGS_BEFORE_A_RECOUNT = 10;

    private final Queries queries;
    private final Cursor cursor;
    private final Duration lag;
    private final Duration interval;
    private final Deque<NewestSeen> seen = new ArrayDeque<>();
    private final OptionalLong serviceStartNanos;
    private final TimeStampCheck stamps;
    private long horizonNanos;
    private boolean isBehind;
    private boolean isFirst = true;
    private ValueCount counted;
    private ValueCount toCount;
    private Optional<String> missingMeasurement = Optional.empty();
    private Optional<String> unmatchedTags = Optional.empty();
    private String lateValues = "";

    private record NewestSeen(long whenNanos, long newestNanos) {}

    private record ValueCount(long whenNanos, long cutNanos, long values) {}

    /** @param serviceStartNanos for a trial that reads older points than a service would: where the service would start */
    InfluxTap(Queries queries, Cursor cursor, Duration lag, Duration interval, OptionalLong serviceStartNanos) {
        this.serviceStartNanos = serviceStartNanos;
        stamps = new TimeStampCheck(queries);
        this.queries = queries;
        this.cursor = cursor;
        this.lag = lag;
        this.interval = interval;
        horizonNanos = cursor.cutNanos();
        counted = countNow();
        toCount = counted;
    }

    @Override
    public Batch poll() throws IOException, InterruptedException {
        if (!isBehind) {
            Thread.sleep(isFirst ? 0 : interval.toMillis());
            look();
            recount();
            isFirst = false;
        }
        long before = cursor.cutNanos();
        List<Item> items = horizonNanos > before ? cursor.advance(horizonNanos, true) : List.of();
        isBehind = cursor.cutNanos() > before && cursor.cutNanos() < horizonNanos;
        return Batch.of(items);
    }

    @Override
    public Source.Health health() {
        return whyNoCycles()
                .or(() -> missingMeasurement)
                .or(cursor.use()::silentNow)
                .or(() -> serviceStartNanos.isPresent()
                        ? stamps.pointsAhead().or(stamps::onlyOldPoints)
                        : Optional.empty())
                .map(why -> new Source.Health(false, why))
                .orElseGet(() -> new Source.Health(
                        true, "read up to " + InfluxLocation.instantOf(cursor.cutNanos()) + lateValues));
    }

    @Override
    public Optional<String> whyNoCycles() {
        return stamps.fault()
                .or(cursor.use()::noFieldUnderstood)
                .or(() -> unmatchedTags)
                .or(() -> cursor.hasTaken() ? Optional.empty() : stamps.pointsAhead());
    }

    @Override
    public void close() {
        queries.close();
    }

    private void look() throws IOException {
        long latestNanos = InfluxLocation.nanosOf(Instant.now().plus(MAX_AHEAD));
        if (isFirst || missingMeasurement.isPresent() || unmatchedTags.isPresent()) {
            missingMeasurement = queries.missingMeasurement();
            unmatchedTags = queries.tagsMatchNothing(latestNanos);
        }
        stamps.poll(serviceStartNanos.orElse(cursor.cutNanos()));
        long newest = queries.newest(horizonNanos, latestNanos);
        seen.add(new NewestSeen(System.nanoTime(), newest));
        while (!seen.isEmpty() && System.nanoTime() - seen.element().whenNanos() >= lag.toNanos()) {
            horizonNanos = Math.max(horizonNanos, seen.remove().newestNanos());
        }
    }

    /** A point that comes later than the lag is passed over; counting again a while later keeps that from being silent. */
    private void recount() throws IOException {
        if (System.nanoTime() - toCount.whenNanos()
                < lag.plus(interval).multipliedBy(LAGS_BEFORE_A_RECOUNT).toNanos()) {
            return;
        }
        if (toCount.cutNanos() > counted.cutNanos()) {
            long late =
                    queries.countValues(counted.cutNanos(), toCount.cutNanos()) - (toCount.values() - counted.values());
            if (late > 0) {
                String sentence = late + " values between " + InfluxLocation.instantOf(counted.cutNanos()) + " and "
                        + InfluxLocation.instantOf(toCount.cutNanos())
                        + " were written too late to be read. Give a longer lag; replay reads them";
                LOG.warn("InfluxDB: {}", sentence);
                lateValues = "; " + sentence;
            }
        }
        counted = toCount;
        toCount = countNow();
    }

    private ValueCount countNow() {
        return new ValueCount(System.nanoTime(), cursor.cutNanos(), cursor.valuesPassed());
    }
}
