package org.clocktwin.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.clocktwin.internal.testing.Await;
import org.clocktwin.internal.testing.FaultyProxy;
import org.clocktwin.internal.testing.InfluxServer;
import org.clocktwin.internal.testing.InterleavedRun;
import org.clocktwin.internal.testing.ServiceProcess;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged service, while InfluxDB fails in every way between its cycles. */
class InfluxFaultsIT {
    private static final int BATCH = 150;

    private final Iterator<String> cycles = InterleavedRun.jsonLines().iterator();
    private final List<JsonNode> replies = new ArrayList<>();

    @Test
    void everyCycleIsAnsweredMeanwhileAndEndsUpInInfluxDbOnce(@TempDir Path folder) throws IOException {
        try (InfluxServer influx = InfluxServer.with("lab");
                FaultyProxy proxy = new FaultyProxy(influx)) {
            String[] options = {"--influx", proxy.url(), "--influx-db", "lab"};
            try (ServiceProcess service = ServiceProcess.run(folder, options)) {
                for (int status : List.of(401, 404, 429, 500)) {
                    proxy.answer(status);
                    send(service);
                    awaitTrouble(service, "answered " + status);
                }
                proxy.recover();
                awaitDrained(service);

                influx.freeze();
                send(service);
                assertThat(service.get("/health").get("influx_backlog").asLong())
                        .isGreaterThanOrEqualTo(BATCH);
                influx.kill();
                send(service);
                awaitTrouble(service, "does not answer");
                assertThat(service.stop()).as(service.output()).isZero();
                assertThat(service.output()).contains("stay in the journal").doesNotContain("\tat ");
            }
            influx.start();
            String refused = " " + nanosOf(replies.get(replies.size() - 10));
            proxy.answer(write -> Optional.of(new FaultyProxy.Answer(400, "{\"error\":\"unable to parse\"}", Map.of()))
                    .filter(unused -> write.body()
                            .lines()
                            .anyMatch(line -> line.startsWith("clock_cycle") && line.endsWith(refused))));
            try (ServiceProcess service = ServiceProcess.run(folder, options)) {
                send(service);
                awaitDrained(service);
                assertThat(service.get("/health").at("/influx/set_aside").asLong())
                        .isOne();
                assertThat(influx.query("lab", "SELECT correction_hz FROM clock_cycle"))
                        .map(point -> point.get("time").asLong() + " "
                                + point.get("correction_hz").asDouble())
                        .hasSize(replies.size() - 1)
                        .isEqualTo(service.results().stream()
                                .filter(result -> !refused.equals(" " + nanosOf(result)))
                                .map(result -> nanosOf(result) + " "
                                        + result.get("correction_hz").asDouble())
                                .toList());
            }
        }
    }

    private void send(ServiceProcess service) {
        List<JsonNode> answers =
                service.send(Stream.generate(cycles::next).limit(BATCH).toList());
        assertThat(answers).hasSize(BATCH).noneMatch(answer -> answer.has("error"));
        replies.addAll(answers);
        service.results();
    }

    private static long nanosOf(JsonNode result) {
        return Duration.between(Instant.EPOCH, Instant.parse(result.get("time").asText()))
                .toNanos();
    }

    private static void awaitTrouble(ServiceProcess service, String words) {
        Await.until(
                "the health says: " + words,
                () -> service.get("/health").at("/influx/detail").asText().contains(words));
        assertThat(service.get("/health").get("status").asText()).isEqualTo("degraded");
    }

    private static void awaitDrained(ServiceProcess service) {
        Await.until(
                "InfluxDB has all",
                () -> service.get("/health").get("influx_backlog").asLong() == 0);
        assertThat(service.get("/health").get("status").asText()).isEqualTo("ok");
    }
}
