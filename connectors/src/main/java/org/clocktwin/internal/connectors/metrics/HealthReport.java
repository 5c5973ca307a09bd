package org.clocktwin.internal.connectors.metrics;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.clocktwin.internal.estimation.checks.Verification;
import org.clocktwin.internal.pipeline.live.LiveTwin;
import org.clocktwin.internal.pipeline.port.ClockView;
import org.clocktwin.internal.pipeline.port.Source;
import org.clocktwin.internal.text.Secrets;

/** The answer to {@code /health}. */
public final class HealthReport {
    private static final Duration DEGRADED_AFTER_TWIN_FAILURE = Duration.ofMinutes(10);

    private HealthReport() {}

    /** Its status is failing while nothing can be stored, and degraded while any other part is unwell. */
    public static ObjectNode of(ServiceParts parts) {
        LiveTwin live = parts.live();
        Optional<String> fault = live.fault();
        ObjectNode report = JsonNodeFactory.instance.objectNode().put("status", "ok");
        report.put("influx_backlog", parts.influxBacklog())
                .put("simulated", parts.simulated())
                .put("cycles", live.counters().results())
                .put("refused", live.counters().refusals())
                .put("store_free_bytes", parts.freeBytes());
        parts.publisher()
                .ifPresent(publisher -> describe(publisher.health(), report.putObject("influx"), report)
                        .put("destination", publisher.destination())
                        .put("set_aside", publisher.setAside()));
        ArrayNode sources = report.putArray("sources");
        for (Source source : parts.sources()) {
            describe(source.health(), sources.addObject().put("name", source.name()), report);
        }
        ArrayNode clocks = report.putArray("clocks");
        live.clocks().forEach(clock -> describe(live.viewOf(clock), clocks.addObject()));
        parts.failures()
                .latest()
                .ifPresent(failure -> report.put("status", "degraded").put("thread_failure", failure));
        live.counters().lastFailure().ifPresent(failure -> {
            report.put(
                    "twin_failure",
                    Secrets.masked("a cycle of " + failure.clock() + " got no correction at " + failure.time() + ": "
                            + failure.cause()));
            if (Instant.now().isBefore(failure.time().plus(DEGRADED_AFTER_TWIN_FAILURE))) {
                report.put("status", "degraded");
            }
        });
        for (String adviceFault : parts.adviceFaults().get()) {
            report.put("status", "degraded").withArrayProperty("advice_faults").add(Secrets.masked(adviceFault));
        }
        fault.ifPresent(cause -> report.put("status", "failing").put("error", cause));
        return report;
    }

    private static ObjectNode describe(Source.Health health, ObjectNode part, ObjectNode report) {
        if (!health.connected()) {
            report.put("status", "degraded");
        }
        return part.put("connected", health.connected()).put("detail", health.detail());
    }

    private static void describe(ClockView clock, ObjectNode part) {
        Verification verification = clock.state().verification();
        part.put("clock", clock.name())
                .put("profile", clock.profile().hash())
                .put("calibrated", clock.profile().isCalibrated())
                .put("pending", clock.pending())
                .put("verification", verification.label());
        if (clock.lastArrival() != null) {
            part.put("last_cycle_age_s", ServiceParts.silenceSeconds(clock));
        }
        Instant lastCheck = verification.lastCheck();
        if (lastCheck != null) {
            part.put("last_check", lastCheck.toString())
                    .put("last_check_age_s", ServiceParts.secondsBetween(lastCheck, Instant.now()));
        }
    }
}
