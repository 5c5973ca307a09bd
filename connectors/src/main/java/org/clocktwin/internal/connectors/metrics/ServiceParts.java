package org.clocktwin.internal.connectors.metrics;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.clocktwin.internal.connectors.influx.InfluxPublisher;
import org.clocktwin.internal.pipeline.live.LiveTwin;
import org.clocktwin.internal.pipeline.port.ClockView;
import org.clocktwin.internal.pipeline.port.Source;

/** The parts of a running service that /health and /metrics report on. */
public record ServiceParts(
        LiveTwin live,
        boolean simulated,
        Path store,
        List<Source> sources,
        Optional<InfluxPublisher> publisher,
        ThreadFailures failures,
        Supplier<List<String>> adviceFaults) {
    /** The points that InfluxDB does not have yet; 0 where nothing is published. It may block. */
    public long influxBacklog() {
        return publisher.map(InfluxPublisher::backlog).orElse(0L);
    }

    /** Since a cycle of this clock last arrived, by this machine's time; NaN if none has since the start. */
    static double silenceSeconds(ClockView clock) {
        Instant arrival = clock.lastArrival();
        return arrival == null ? Double.NaN : secondsBetween(arrival, Instant.now());
    }

    static double secondsBetween(Instant earlier, Instant later) {
        return Math.max(0, Duration.between(earlier, later).toMillis() / 1e3);
    }

    long freeBytes() {
        return store.toFile().getUsableSpace();
    }
}
