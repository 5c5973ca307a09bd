package org.clocktwin.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clocktwin.internal.testing.ServiceProcess;
import org.clocktwin.internal.testing.Tools;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PythonSenderIT {

    @TempDir
    Path folder;

    @BeforeAll
    static void requirePython() {
        boolean isThere = Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                .anyMatch(place -> Files.isExecutable(Path.of(place, "python3")));
        Assumptions.assumeTrue(isThere || "true".equals(System.getenv("CI")), "python3 is missing");
    }

    @Test
    void cyclesOutliveATwinThatHangsAndAProgramThatDiesAndAreStoredOnce() throws Exception {
        try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            // It ends only if no send waits for an answer, since none ever comes.
            python("http://127.0.0.1:" + silent.getLocalPort(), """
                    twin = Sender(url, spool="spool")
                    for atoms in range(1000, 1500):
                        twin.send(atom_number=atoms, excitation_fraction=0.5)
                    while sqlite3.connect("spool").execute("SELECT count(*) FROM unsent").fetchone()[0] < 500:
                        time.sleep(0.01)
                    os._exit(0)
                    """);
        }
        Files.copy(folder.resolve("spool"), folder.resolve("copy"));
        try (ServiceProcess service = ServiceProcess.run(folder)) {
            String output = python(service.url(), """
                    twin = Sender(url, spool="spool")
                    twin.send(atom_number="many", excitation_fraction=0.5)
                    twin.send(atom_number=["a", "b"], excitation_fraction=[0.5, 0.5])
                    twin.send(atom_number=1500, excitation_fraction=0.5, side="left", probe_hz=Decimal("429228004229873.0012"))
                    assert twin.flush(120) and twin.refused == 2
                    replies = []
                    assert Sender(url, spool="copy", on_reply=replies.append).flush(120)
                    assert [reply["duplicate"] for reply in replies] == [True] * 500
                    """);
            assertThat(output).contains("clocktwin refused", "many");
            List<JsonNode> results = service.results();
            assertThat(results)
                    .extracting(result -> result.path("atom_number").asInt())
                    .isEqualTo(IntStream.rangeClosed(1000, 1500).boxed().toList());
            assertThat(results).noneMatch(result -> result.has("time_is_arrival"));
            assertThat(service.request("GET", "/api/v1/latest", "").body()).contains("429228004229873.0012");

            String example = ConnectingPageIT.example("Sending from Python", "python")
                    .replace("http://127.0.0.1:8700", service.url())
                    .replace("flush()", "flush(120)");
            assertThat(Double.parseDouble(python(service.url(), example)))
                    .isEqualTo(service.results().get(501).path("correction_hz").asDouble());
        }
    }

    @Test
    void withoutItsTokenNothingIsLost() throws Exception {
        try (ServiceProcess service = ServiceProcess.launch(
                        folder, Map.of("CLOCKTWIN_TOKEN", "hunter2"), ServiceProcess.runArguments(folder))
                .listening()) {
            String output = python(service.url(), """
                    complained = threading.Event()
                    logging.getLogger("clocktwin").addFilter(lambda record: complained.set() or True)
                    with Sender(url) as twin:
                        twin.send(atom_number=1000, excitation_fraction=0.5)
                        assert complained.wait(120)
                        twin.close(0)
                    twin = Sender(url, token="hunter2")
                    assert twin.flush(120) and twin.latest["atom_number"] == 1000
                    """);
            assertThat(output)
                    .contains("it wants its token", "1 cycles wait in")
                    .doesNotContain("hunter2");
        }
    }

    private String python(String url, String script) throws IOException, InterruptedException {
        String imports =
                "import logging, os, sqlite3, sys, threading, time\nfrom decimal import Decimal\nfrom clocktwin_sender import Sender\nurl = sys.argv[1]\n";
        Path log = folder.resolve("python.log");
        ProcessBuilder builder = new ProcessBuilder("python3", "-B", "-S", "-c", imports + script, url)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().remove("CLOCKTWIN_TOKEN");
        builder.environment()
                .putAll(Map.of(
                        "PYTHONPATH", Tools.ROOT.resolve("clients").toString(), "XDG_DATA_HOME", folder.toString()));
        Process process = builder.start();
        try {
            assertThat(process.waitFor(3, TimeUnit.MINUTES) && process.exitValue() == 0)
                    .as(Files.readString(log))
                    .isTrue();
        } finally {
            process.destroyForcibly();
        }
        return Files.readString(log);
    }
}
