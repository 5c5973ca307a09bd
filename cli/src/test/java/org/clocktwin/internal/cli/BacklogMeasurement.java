package org.clocktwin.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.clocktwin.internal.testing.Await;
import org.clocktwin.internal.testing.InfluxServer;
import org.clocktwin.internal.testing.InterleavedRun;
import org.clocktwin.internal.testing.ServiceProcess;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Run by bench/display/backlog, and not with the tests: it takes minutes. */
class BacklogMeasurement {
    private static final int CYCLES = Integer.getInteger("cycles", 1_000_000);
    private static final long RUN_SECONDS = 12_480;
    private static final int CALM_ROUND_TRIPS = 2000;

    private final List<String> run = InterleavedRun.jsonLines();
    private int sent;

    @Test
    void measure(@TempDir Path folder) throws IOException, InterruptedException {
        try (InfluxServer influx = InfluxServer.with("lab")) {
            influx.stop();
            List<String> arguments =
                    ServiceProcess.runArguments(folder, "--influx", influx.url(), "--influx-db", "lab");
            try (ServiceProcess service = ServiceProcess.launch(
                            folder, Map.of("_JAVA_OPTIONS", "-Xmx256m -XX:TieredStopAtLevel=4"), arguments)
                    .listening()) {
                while (sent < CYCLES) {
                    service.send(Stream.generate(this::next)
                            .limit(Math.min(run.size(), CYCLES - sent))
                            .toList());
                }
                Await.until("all have results", () -> backlog(service) >= CYCLES);
                for (String route : List.of("trends", "analysis")) {
                    String path = "/api/v1/page/" + route + "?clock=sr87-ramsey&last=604800";
                    double first = millisOf(service, path);
                    service.send(List.of(next()));
                    System.out.printf(
                            Locale.ROOT,
                            "a week's %s: %.0f ms at first, %.0f ms after the next cycle%n",
                            route,
                            first,
                            millisOf(service, path));
                }

                int calmEnd = sent + CALM_ROUND_TRIPS;
                DescriptiveStatistics calm = roundTrips(service, () -> sent < calmEnd);
                influx.start();
                long start = System.nanoTime();
                DescriptiveStatistics draining = roundTrips(service, () -> sent % 100 != 0 || backlog(service) > 1000);
                System.out.printf(
                        Locale.ROOT, "%d points drained in %.0f s%n", CYCLES, (System.nanoTime() - start) / 1e9);
                for (int percent : List.of(50, 99)) {
                    System.out.printf(
                            Locale.ROOT,
                            "round trip, percentile %d: %.1f ms before, %.1f ms while draining%n",
                            percent,
                            calm.getPercentile(percent),
                            draining.getPercentile(percent));
                }
                Await.until("InfluxDB has all", () -> backlog(service) == 0);
                assertThat(influx.count("lab", "clock_cycle", "status")).isEqualTo(sent);
            }
        }
    }

    private String next() {
        int index = sent++;
        return InterleavedRun.later(run.get(index % run.size()), index / run.size() * RUN_SECONDS);
    }

    private DescriptiveStatistics roundTrips(ServiceProcess service, BooleanSupplier goesOn)
            throws IOException, InterruptedException {
        DescriptiveStatistics millis = new DescriptiveStatistics();
        try (Socket socket = service.connect()) {
            socket.setTcpNoDelay(true);
            BufferedReader replies =
                    new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8));
            while (goesOn.getAsBoolean()) {
                byte[] line = (next() + "\n").getBytes(StandardCharsets.UTF_8);
                long start = System.nanoTime();
                socket.getOutputStream().write(line);
                String reply = replies.readLine();
                millis.addValue((System.nanoTime() - start) / 1e6);
                assertThat(reply).contains("\"status\":\"ok\"");
                Thread.sleep(10);
            }
        }
        return millis;
    }

    private static double millisOf(ServiceProcess service, String path) {
        long start = System.nanoTime();
        assertThat(service.request("GET", path, "").statusCode()).isEqualTo(200);
        return (System.nanoTime() - start) / 1e6;
    }

    private static long backlog(ServiceProcess service) {
        return service.get("/health").get("influx_backlog").asLong();
    }
}
