package org.clocktwin.internal.connectors.metrics;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.FunctionTimer;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.concurrent.TimeUnit;
import org.clocktwin.internal.cycle.Refusal;
import org.clocktwin.internal.cycle.result.Status;
import org.clocktwin.internal.pipeline.live.LiveCounters;
import org.clocktwin.internal.pipeline.port.ClockView;
import org.clocktwin.internal.pipeline.port.Source;

/** The answer to {@code /metrics}. Each scrape reads the service afresh, so an unscraped one pays nothing. */
public final class Metrics {
    private final MeterRegistry registry;

    private Metrics(MeterRegistry registry) {
        this.registry = registry;
    }

    /** In Prometheus's text format. It may block. */
    public static String scrape(ServiceParts parts) {
        PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        try {
            Metrics metrics = new Metrics(registry);
            metrics.addCounters(parts.live().counters());
            metrics.addParts(parts);
            parts.live().clocks().forEach(clock -> metrics.addClock(parts.live().viewOf(clock)));
            new JvmMemoryMetrics().bindTo(registry);
            new UptimeMetrics().bindTo(registry);
            return registry.scrape();
        } finally {
            registry.close();
        }
    }

    private void addCounters(LiveCounters counters) {
        for (Status status : Status.values()) {
            counter(
                    "cycles",
                    "Cycles stored with their results",
                    Tags.of("status", status.label()),
                    counters.results(status));
        }
        for (Refusal.Code code : Refusal.Code.values()) {
            counter("refused", "Records refused", Tags.of("code", code.label()), counters.refusals(code));
        }
        counter("duplicates", "Cycles that were sent again", Tags.empty(), counters.duplicates());
        gauge("unanswered", "Records that wait for their commit", Tags.empty(), counters.unanswered());
        FunctionTimer.builder(
                        "clocktwin.commit",
                        counters,
                        LiveCounters::commits,
                        LiveCounters::commitNanos,
                        TimeUnit.NANOSECONDS)
                .description("Commits of the journal")
                .register(registry);
    }

    private void addParts(ServiceParts parts) {
        flag(
                "store.writable",
                "0 after a commit has failed",
                Tags.empty(),
                parts.live().fault().isEmpty());
        gauge("store.free.bytes", "Room on the store's disk", Tags.empty(), parts.freeBytes());
        counter(
                "thread.failures",
                "Threads that an error has ended",
                Tags.empty(),
                parts.failures().count());
        gauge("influx.backlog", "Points that InfluxDB does not have yet", Tags.empty(), parts.influxBacklog());
        parts.publisher().ifPresent(publisher -> {
            flag(
                    "influx.connected",
                    "0 after a write has failed",
                    Tags.empty(),
                    publisher.health().connected());
            counter("influx.set.aside", "Points that InfluxDB refused", Tags.empty(), publisher.setAside());
        });
        for (Source source : parts.sources()) {
            flag(
                    "source.connected",
                    "0 while a source is away, or gives no cycles",
                    Tags.of("source", source.name()),
                    source.health().connected());
        }
    }

    private void addClock(ClockView clock) {
        Tags tags = Tags.of("clock", clock.name());
        gauge("pending", "Stored cycles that wait for their table", tags, clock.pending());
        flag(
                "calibrated",
                "Whether the profile in force is calibrated",
                tags,
                clock.profile().isCalibrated());
        if (clock.lastArrival() != null) {
            Gauge.builder("clocktwin.last.cycle.age.seconds", () -> ServiceParts.silenceSeconds(clock))
                    .description("Time since a cycle last arrived")
                    .tags(tags)
                    .register(registry);
        }
    }

    private void counter(String name, String help, Tags tags, long count) {
        // A meter holds its object weakly, so it is given one that outlives the scrape.
        FunctionCounter.builder("clocktwin." + name, registry, unused -> count)
                .description(help)
                .tags(tags)
                .register(registry);
    }

    private void flag(String name, String help, Tags tags, boolean value) {
        gauge(name, help, tags, value ? 1 : 0);
    }

    private void gauge(String name, String help, Tags tags, long value) {
        Gauge.builder("clocktwin." + name, () -> value)
                .description(help)
                .tags(tags)
                .register(registry);
    }
}
