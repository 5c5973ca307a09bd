package org.clocktwin.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A secret that is written where none belongs is refused before anything is connected, and not repeated. */
@Timeout(120)
class SecretsTest {
    private static final String SECRET = "s3cr3t-Zq9";

    @TempDir
    Path folder;

    private ServerSocketChannel server;

    @BeforeEach
    void listen() throws IOException {
        server = ServerSocketChannel.open().bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        server.configureBlocking(false);
    }

    @AfterEach
    void nothingHasConnected() throws IOException {
        try (ServerSocketChannel closing = server) {
            assertThat(closing.accept()).isNull();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--token SECRET",
                "--token=SECRET",
                "--influx-token SECRET",
                "--influx-password=SECRET",
                "--token-file SECRET",
                "--tls-cert SECRET --tls-key SECRET",
                "--influx http://lab:SECRET@SERVER --influx-db lab",
                "--influx http://SERVER?u=lab&p=SECRET --influx-db lab",
                "--influx http://SERVER --influx-db lab --influx-token-file SECRET",
                "--influxx http://lab:SECRET@SERVER",
                "--source mqtt://lab:SECRET@SERVER/cycles",
                "--source mqtt://SERVER/cycles?password=SECRET",
                "--source mqtt://SERVER/cycles?username=lab&password_file=SECRET",
                "--source influx://SERVER/lab/cycles?token=SECRET",
                "--source influx://SERVER/lab/cycles?token_file=SECRET",
                "--source artiq://lab:SECRET@SERVER/clock",
                "--set token=SECRET"
            })
    void inTheOptionsOfAService(String options) {

        assertRefusedInSilence(
                Ran.clocktwin("run --profile sr87-ramsey --tcp off --http off " + filled(options), "--store", folder));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "influx://lab:SECRET@SERVER/lab/cycles",
                "influx://SERVER/lab/cycles?password=SECRET",
                "http://lab:SECRET@SERVER/run.csv",
                "http://SERVER/run.csv?token=SECRET"
            })
    void inTheInputOfAReplay(String input) {
        assertRefusedInSilence(Ran.clocktwin("replay --profile sr87-ramsey " + filled(input)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "token: SECRET",
                "token_file: SECRET",
                "token: [SECRET",
                "influx: {url: 'http://SERVER', db: lab, token: SECRET}",
                "influx: {url: 'http://lab:SECRET@SERVER', db: lab}",
                "sources: ['mqtt://lab:SECRET@SERVER/cycles']",
                "sources: [{uri: 'mqtt://SERVER/cycles', password: SECRET}]"
            })
    void inAConfiguration(String line) throws IOException {
        Path file = Files.writeString(
                folder.resolve("lab.yaml"), "format: 1\nclocks: [{profile: sr87-ramsey}]\n" + filled(line));

        assertRefusedInSilence(
                Ran.clocktwin("run --http off --tcp off --config", file, "--store", folder.resolve("store")));
    }

    private String filled(String template) {
        return template.replace("SECRET", SECRET)
                .replace("SERVER", "127.0.0.1:" + server.socket().getLocalPort());
    }

    private static void assertRefusedInSilence(Ran ran) {
        assertThat(ran.refusal() + ran.out()).startsWith("clocktwin: ").doesNotContain(SECRET);
    }
}
