package org.clocktwin.internal.connectors.tcp;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.clocktwin.internal.connectors.decode.mapping.Mapping;
import org.clocktwin.internal.connectors.decode.record.Notes;
import org.clocktwin.internal.connectors.listen.Access;
import org.clocktwin.internal.connectors.listen.Intake;
import org.clocktwin.internal.connectors.listen.LiveFixture;
import org.clocktwin.internal.connectors.listen.Port;
import org.clocktwin.internal.connectors.sqlite.SqliteHistory;
import org.clocktwin.internal.pipeline.live.Cycles;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TcpListenerTest {
    @TempDir
    Path store;

    private LiveFixture twin;
    private Port port;

    @AfterEach
    void stop() {
        port.close();
        twin.close();
    }

    @Test
    void answersEachLineInOrderAlsoAfterTheSenderHasClosedItsHalf() throws IOException {
        start(Access.OPEN);
        List<JsonNode> replies = exchange("\uFEFF" + Cycles.json(0) + "\r\n\n{broken\n" + "x".repeat(2 << 20) + "\n"
                + "{\"id\": \"k\", \"atom_numbr\": 5, \"excitation_fraction\": 0.5}\n" + Cycles.json(1));
        assertThat(replies)
                .extracting(
                        reply -> reply.path("status").asText(reply.path("code").asText() + reply.path("line")))
                .containsExactly("ok", "malformed3", "limit4", "unknown_field5", "ok");
        assertThat(replies.get(3).path("id").asText()).isEqualTo("k");
    }

    @Test
    void saysAtWhichLineAConnectionWasReset() throws IOException {
        twin = new LiveFixture(store);
        CompletableFuture<String> said = new CompletableFuture<>();
        Notes notes = new Notes(sentence -> {
            if (sentence.contains("broke")) {
                said.complete(sentence);
            }
        });
        port = TcpListener.open(LiveFixture.ANY_PORT, Access.OPEN, new Intake(twin.live, Mapping.NONE, notes));
        assertThat(exchange(lines(600))).hasSize(600);
        assertThat(said).isNotDone();

        try (Socket socket = connect()) {
            socket.getOutputStream().write(lines(5000).getBytes(StandardCharsets.UTF_8));
            twin.awaitCycles(601);
        }

        assertThat(said).succeedsWithin(Duration.ofMinutes(1));
        int lastLine = Integer.parseInt(said.join().replaceAll(".*after line (\\d+),.*", "$1"));
        twin.awaitCycles(lastLine - 1);
        assertThat(twin.journal.lastCycleNumber()).isBetween(lastLine - 1L, (long) lastLine);
    }

    @Test
    void servesASenderThatWritesEverythingBeforeItReads() throws IOException {
        start(Access.OPEN);
        assertThat(exchange(lines(3000)))
                .extracting(reply -> reply.path("time").asText())
                .containsExactlyElementsOf(IntStream.range(0, 3000)
                        .mapToObj(index -> Cycles.START.plusSeconds(index).toString())
                        .toList());
    }

    @Test
    void keepsTheCyclesOfASenderThatVanishesInMidLine() throws IOException {
        start(Access.OPEN);
        try (Socket socket = connect()) {
            socket.getOutputStream()
                    .write((lines(100) + Cycles.json(100).substring(0, 90)).getBytes(StandardCharsets.UTF_8));
        }
        twin.awaitCycles(100);
        assertThat(exchange(Cycles.json(100)).get(0).has("duplicate")).isFalse();
        assertThat(twin.journal.lastCycleNumber()).isEqualTo(101);
    }

    @Test
    void wantsTheTokenFirstAndNeverStoresIt() throws IOException {
        start(LiveFixture.GUARDED);
        String greeting = "{\"token\": \"" + LiveFixture.SECRET + "\"}\n";
        for (String opening : List.of("", "{\"token\": \"wrong\"}\n", "{\"token\": null}\n")) {
            assertThat(exchange(opening + lines(3)))
                    .extracting(reply -> reply.path("code").asText())
                    .containsExactly("unauthorized");
        }
        assertThat(twin.journal.lastCycleNumber()).isZero();
        assertThat(exchange(greeting + lines(1) + greeting))
                .extracting(reply -> reply.has("error"))
                .containsExactly(false, true);
        assertThat(twin.journal.refusedAfter(0, 9))
                .extracting(SqliteHistory.RawRecord::text)
                .containsExactly("");
    }

    @Test
    void aTokenInAnyOtherPlaceOrSpellingIsNotStoredEither() throws IOException {
        start(LiveFixture.GUARDED);
        String secret = LiveFixture.SECRET;
        List<String> slips = List.of(
                secret,
                "{'token': '" + secret + "'}",
                "{\"token\": \"another-sesame\"}",
                Cycles.json(0).replace("{", "{\"key\": \"" + secret.replace("-", "\\u002d") + "\","));

        assertThat(exchange("{\"token\": \"" + secret + "\"}\n" + String.join("\n", slips)))
                .hasSize(4)
                .allMatch(reply -> reply.has("error") && !reply.toString().contains("sesame"));
        assertThat(twin.journal.refusedAfter(0, 9))
                .extracting(SqliteHistory.RawRecord::text)
                .containsOnly("");
    }

    @Test
    void aServiceWithoutATokenStoresNoSendersToken() throws IOException {
        start(Access.OPEN);
        String greeting = "{\"token\": \"" + LiveFixture.SECRET + "\"}\n";

        assertThat(exchange(greeting + greeting + lines(1)))
                .extracting(reply -> reply.has("error"))
                .containsExactly(true, false);
        assertThat(twin.journal.refusedAfter(0, 9))
                .extracting(SqliteHistory.RawRecord::text)
                .containsExactly("");
    }

    @Test
    void aBrowsersPostStoresNothing() throws IOException {
        start(Access.OPEN);
        assertThat(exchange("POST /" + "a".repeat(2 << 20) + " HTTP/1.1\r\nHost: localhost\r\n\r\n" + lines(2)))
                .hasSize(1);
        assertThat(twin.journal.lastCycleNumber()).isZero();
    }

    @Test
    void closingAnswersWhatWasStored() throws IOException {
        start(Access.OPEN);
        try (Socket socket = connect()) {
            socket.getOutputStream().write(lines(300).getBytes(StandardCharsets.UTF_8));
            twin.awaitCycles(1);
            CompletableFuture<Void> closed = CompletableFuture.runAsync(port::close);
            int answered = readAll(socket).size();
            closed.join();
            twin.live.close();
            assertThat(twin.journal.lastCycleNumber()).isEqualTo(answered);
        }
    }

    private void start(Access access) {
        twin = new LiveFixture(store);
        port = TcpListener.open(LiveFixture.ANY_PORT, access, twin.intake);
    }

    private Socket connect() throws IOException {
        Socket socket = new Socket(port.address().getAddress(), port.address().getPort());
        socket.setSoTimeout(60_000);
        return socket;
    }

    private List<JsonNode> exchange(String text) throws IOException {
        try (Socket socket = connect()) {
            socket.getOutputStream().write(text.getBytes(StandardCharsets.UTF_8));
            socket.shutdownOutput();
            return readAll(socket);
        }
    }

    private static List<JsonNode> readAll(Socket socket) throws IOException {
        return new ObjectMapper()
                .readerFor(JsonNode.class)
                .<JsonNode>readValues(socket.getInputStream().readAllBytes())
                .readAll();
    }

    private static String lines(int count) {
        return IntStream.range(0, count)
                .mapToObj(index -> Cycles.json(index) + "\n")
                .collect(Collectors.joining());
    }
}
