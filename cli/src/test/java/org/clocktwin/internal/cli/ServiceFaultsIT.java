package org.clocktwin.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.clocktwin.internal.connectors.decode.Decoder;
import org.clocktwin.internal.connectors.decode.Mapping;
import org.clocktwin.internal.connectors.decode.Notes;
import org.clocktwin.internal.connectors.json.JsonOutput;
import org.clocktwin.internal.connectors.json.JsonRecords;
import org.clocktwin.internal.connectors.listen.Port;
import org.clocktwin.internal.connectors.sqlite.SqliteHistory;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.estimation.ClockState;
import org.clocktwin.internal.estimation.Step;
import org.clocktwin.internal.estimation.Twin;
import org.clocktwin.internal.physics.Workbench;
import org.clocktwin.internal.profile.Profiles;
import org.clocktwin.internal.testing.Await;
import org.clocktwin.internal.testing.InfluxServer;
import org.clocktwin.internal.testing.InterleavedRun;
import org.clocktwin.internal.testing.ServiceProcess;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Faults of the machine and of its senders, on the real process. After each, the results are an unbroken run's. */
class ServiceFaultsIT {
    private static final int KILLS = Integer.getInteger("clocktwin.kills", 3);
    private static final long SEED = Long.getLong("clocktwin.seed", 1);

    @TempDir
    Path folder;

    @Test
    void killedAtRandomMomentsItLosesAndDoublesNothing() {
        List<String> lines = InterleavedRun.longer(1500 * (KILLS + 1));
        Random dice = new Random(SEED);
        try (InfluxServer influx = InfluxServer.with("lab")) {
            String[] options = {"--influx", influx.url(), "--influx-db", "lab"};
            int acknowledged = 0;
            for (int round = 0; round < KILLS; round++) {
                int fatalReply = 1 + dice.nextInt(1000);
                int delayMicros = dice.nextInt(20_000);
                try (ServiceProcess service = ServiceProcess.run(folder, options)) {
                    List<JsonNode> replies = service.send(lines.subList(acknowledged, acknowledged + 1500), count -> {
                        if (count == fatalReply) {
                            LockSupport.parkNanos(1000L * delayMicros);
                            service.kill();
                        }
                    });
                    assertThat(replies).hasSizeGreaterThanOrEqualTo(fatalReply).noneMatch(reply -> reply.has("error"));
                    acknowledged += replies.size();
                }
            }
            List<String> all = lines.subList(0, acknowledged + 1500);
            try (ServiceProcess service = ServiceProcess.run(folder, options)) {
                service.send(all.subList(acknowledged, all.size()));
                assertEqualsUnbrokenRun(service, all);
                Await.until(
                        "InfluxDB has all",
                        () -> service.get("/health").path("influx_backlog").asLong() == 0);
                assertThat(influx.count("lab", "clock_cycle", "status")).isEqualTo(all.size());
            }
        }
    }

    /** A limit on the size of its files makes the process's writes fail in mid-commit, and needs no root. */
    @Test
    void aFullDiskIsToldAndOutlived() throws Exception {
        assumeTrue(Files.isExecutable(Path.of("/usr/bin/prlimit")), "prlimit is missing");
        List<String> lines = InterleavedRun.longer(3000);
        try (ServiceProcess service = ServiceProcess.run(folder)) {
            service.send(lines.subList(0, 300));
            service.results();
            limitFileSize(service, String.valueOf(Files.size(folder.resolve("store/journal.sqlite-wal")) + 10_000));
            List<JsonNode> replies = service.send(lines.subList(300, 900));
            assertThat(replies)
                    .hasSize(600)
                    .allMatch(reply -> reply.path("retry").asBoolean());
            assertThat(service.request("POST", "/api/v1/cycles", lines.get(300)).statusCode())
                    .isEqualTo(503);
            assertThat(service.get("/health").path("status").asText()).isEqualTo("failing");

            limitFileSize(service, "unlimited");
            service.send(lines.subList(300, 3000));
            assertEqualsUnbrokenRun(service, lines);
            assertThat(service.get("/health").path("status").asText()).isEqualTo("ok");
        }
    }

    @Test
    void sigtermUnderLoadAnswersAndPublishesAllThatWasStored() {
        List<String> lines = InterleavedRun.longer(20_000);
        try (InfluxServer influx = InfluxServer.with("lab");
                ServiceProcess service = ServiceProcess.run(folder, "--influx", influx.url(), "--influx-db", "lab")) {
            try (ServiceProcess second = ServiceProcess.launch(folder, Map.of(), ServiceProcess.runArguments(folder))) {
                assertThat(second.exitStatus()).isEqualTo(Main.BAD_INPUT);
                assertThat(second.output()).contains("in use by another").hasLineCount(1);
            }
            service.send(lines.subList(0, 500));
            service.results();
            List<JsonNode> replies = service.send(lines.subList(500, lines.size()), count -> {
                if (count == 300) {
                    ProcessHandle.of(service.pid()).orElseThrow().destroy();
                }
            });
            assertThat(service.exitStatus()).as(service.output()).isZero();
            assertThat(replies).noneMatch(reply -> reply.has("error"));
            assertThat(folder.resolve("store").toFile().list()).containsExactlyInAnyOrder("journal.sqlite", "lock");
            try (SqliteHistory store = SqliteHistory.openForReading(folder.resolve("store"))) {
                assertThat(store.lastCycleNumber()).isEqualTo(500 + replies.size());
                assertThat(influx.count("lab", "clock_cycle", "status")).isEqualTo(store.lastResultPosition());
            }
        }
    }

    @Test
    void aQuietClockIsServedBesideSendersThatFloodStallOrNeverRead() throws Exception {
        List<String> quiet = InterleavedRun.longer(200);
        String padding = "{\"clock\": \"noisy\", \"note\": \"" + "x".repeat(1000) + "\", ";
        String flood = InterleavedRun.longer(14_000).stream()
                .map(line -> line.replace("{", padding) + "\n")
                .collect(Collectors.joining());
        try (ServiceProcess service = smallHeap();
                Socket stalled = service.connect();
                Socket deaf = service.connect();
                Socket browser = new Socket(stalled.getInetAddress(), service.httpPort())) {
            write(stalled, "{\"atom_number\": 10");
            write(browser, "GET /api/v1/events HTTP/1.1\r\nHost: localhost\r\n\r\n");
            CompletableFuture<Void> flooding = CompletableFuture.runAsync(() -> write(deaf, flood));
            for (String line : quiet) {
                assertThat(service.request("POST", "/api/v1/cycles", line).statusCode())
                        .isEqualTo(200);
            }
            flooding.get(3, TimeUnit.MINUTES);
            Await.until(
                    "all are stored",
                    () -> service.get("/health").path("cycles").asInt() == 14_200);
            assertThat(service.get("/api/v1/cycles?clock=sr87-ramsey"))
                    .map(JsonNode::toString)
                    .isEqualTo(unbroken(quiet));
            assertThat(service.output()).contains("does not read its replies");
        }
    }

    @Test
    void timeStampsThatJumpCostFewCycles() {
        List<String> lines = new ArrayList<>(InterleavedRun.longer(900));
        lines.set(300, InterleavedRun.later(lines.get(300), 2_000_000_000L));
        for (int i = 500; i < lines.size(); i++) {
            lines.set(i, InterleavedRun.later(lines.get(i), i < 700 ? -3600 : 3600));
        }
        try (ServiceProcess service = ServiceProcess.run(folder, "--time-format", "unix-s")) {
            service.send(lines);
            assertEqualsUnbrokenRun(service, lines);
            List<JsonNode> results = service.results();
            for (int[] stretch : new int[][] {{305, 500}, {560, 700}, {760, 900}}) {
                assertThat(results.subList(stretch[0], stretch[1]))
                        .allMatch(result -> result.path("tracking").asText().equals("used"));
            }
        }
    }

    @Test
    void whatIsBeyondALimitIsRefusedUnderASmallHeap() throws IOException {
        String cycle = "{\"atom_number\": 1000, \"excitation_fraction\": 0.5";
        try (ServiceProcess service = smallHeap()) {
            assertThat(service.send(List.of(
                            cycle + ", \"note\": \"" + "x".repeat(100 << 20) + "\"}",
                            cycle + ", \"note\": " + "[".repeat(100_000) + "}",
                            cycle + ", \"probe_hz\": 1" + "0".repeat(100_000) + "}",
                            cycle + ", \"probe_hz\": 1e-999999999}",
                            cycle + ", \"lock\": \"" + "x".repeat(5000) + "\"}",
                            cycle + "}")))
                    .map(reply -> reply.has("error"))
                    .containsExactly(true, true, true, true, true, false);
            assertThat(service.request("POST", "/api/v1/cycles", " ".repeat(40 << 20))
                            .statusCode())
                    .isEqualTo(413);
            String large = (cycle + ", \"note\": \"" + "x".repeat(5000) + "\"}\n").repeat(3000);
            assertThat(service.request("POST", "/api/v1/cycles", large).body())
                    .hasLineCount(3000)
                    .doesNotContain("error");

            List<Socket> crowd = new ArrayList<>();
            try {
                while (crowd.size() < Port.MOST_CONNECTIONS) {
                    crowd.add(service.connect());
                }
                Await.until(
                        "one more is refused",
                        () -> service.send(List.of(cycle + "}")).toString().contains("connections"));
            } finally {
                for (Socket socket : crowd) {
                    socket.close();
                }
            }
            Await.until(
                    "there is room again",
                    () -> service.send(List.of(cycle + "}")).toString().contains("correction_hz"));
            assertThat(service.output()).doesNotContain("Memory", "\tat ");
        }
    }

    private ServiceProcess smallHeap() {
        return ServiceProcess.launch(
                        folder, Map.of("JAVA_TOOL_OPTIONS", "-Xmx96m"), ServiceProcess.runArguments(folder))
                .listening();
    }

    private static void assertEqualsUnbrokenRun(ServiceProcess service, List<String> lines) {
        assertThat(service.results()).map(JsonNode::toString).isEqualTo(unbroken(lines));
    }

    private static List<String> unbroken(List<String> lines) {
        Twin twin = Twin.of(Profiles.load("sr87-ramsey", List.of()), Workbench.BARE);
        Decoder decoder =
                new Decoder("test", Mapping.builder().timeFormat("unix-s").build(), Notes.unheard());
        ObjectMapper json = new ObjectMapper();
        List<String> results = new ArrayList<>();
        ClockState state = ClockState.INITIAL;
        for (String line : lines) {
            Received.Decoded record = (Received.Decoded)
                    decoder.decode(JsonRecords.parse(line, 1)).get(0);
            Step step = twin.step(state, twin.assess(record.cycle()));
            state = step.state();
            try {
                results.add(json.readTree(JsonOutput.of(step.result())).toString());
            } catch (IOException notJson) {
                throw new UncheckedIOException(notJson);
            }
        }
        return results;
    }

    private static void limitFileSize(ServiceProcess service, String bytes) throws Exception {
        String pid = String.valueOf(service.pid());
        assertThat(new ProcessBuilder("prlimit", "--pid", pid, "--fsize=" + bytes + ":")
                        .start()
                        .waitFor())
                .isZero();
    }

    private static void write(Socket socket, String text) {
        try {
            socket.getOutputStream().write(text.getBytes(StandardCharsets.UTF_8));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
