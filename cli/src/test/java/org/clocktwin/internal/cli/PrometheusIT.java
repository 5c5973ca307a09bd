package org.clocktwin.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.clocktwin.internal.testing.Await;
import org.clocktwin.internal.testing.PrometheusServer;
import org.clocktwin.internal.testing.ServiceProcess;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real Prometheus scrapes the service, with the token, as the manual says. */
class PrometheusIT {
    private static final String TOKEN = "correct-horse-battery";
    private static final String CYCLE =
            "{\"clock\": \"Sr \\\"µ\\\", {1}\", \"atom_number\": 1000, \"excitation_fraction\": 0.5}";

    @TempDir
    Path folder;

    @Test
    void prometheusReadsTheCountsAndAnAwkwardClocksName() throws IOException {
        Path token = Files.writeString(folder.resolve("token"), TOKEN + "\n");
        try (ServiceProcess service = ServiceProcess.run(folder, "--token-file", token.toString());
                PrometheusServer prometheus = new PrometheusServer(service, token)) {
            assertThat(service.send(List.of("{\"token\": \"" + TOKEN + "\"}", CYCLE, CYCLE, "not JSON")))
                    .hasSize(3);

            Await.until(
                    "both cycles are counted", () -> prometheus.valueOf("clocktwin_cycles_total{status='ok'}") == 2);
            Await.until(
                    "the refusal is counted",
                    () -> prometheus.valueOf("clocktwin_refused_total{code='malformed'}") == 1);
            assertThat(prometheus.valueOf("clocktwin_store_writable")).isEqualTo(1);
            assertThat(prometheus.query("clocktwin_last_cycle_age_seconds").findValuesAsText("clock"))
                    .containsExactly("Sr \"µ\", {1}");
        }
    }
}
