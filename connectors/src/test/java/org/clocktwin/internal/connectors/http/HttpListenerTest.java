package org.clocktwin.internal.connectors.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.clocktwin.internal.connectors.listen.Access;
import org.clocktwin.internal.connectors.listen.Addresses;
import org.clocktwin.internal.connectors.listen.LiveFixture;
import org.clocktwin.internal.connectors.listen.Port;
import org.clocktwin.internal.connectors.metrics.ServiceParts;
import org.clocktwin.internal.connectors.metrics.ThreadFailures;
import org.clocktwin.internal.cycle.result.Advice;
import org.clocktwin.internal.physics.Model;
import org.clocktwin.internal.pipeline.live.Cycles;
import org.clocktwin.internal.pipeline.port.Adoption;
import org.clocktwin.internal.pipeline.port.Pages;
import org.clocktwin.internal.profile.Profile;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HttpListenerTest {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static final String CYCLES = "/api/v1/cycles";
    private static final String PROFILE = "/api/v1/profile";
    private static final Profile REFITTED = LiveFixture.PROFILE.withModel(Model.TWA);

    @TempDir
    Path store;

    private final Map<String, Profile> suggestions = new ConcurrentHashMap<>();
    private LiveFixture twin;
    private Port port;

    @AfterEach
    void stop() {
        port.close();
        twin.close();
    }

    @Test
    void takesEveryKindOfBodyWhateverItsContentType() throws Exception {
        start(Access.OPEN);
        String csv = "atom_number,excitation_fraction\n2000,0.5\nmany,0.5\n";
        assertThat(outcomes(post(Cycles.json(0), "Content-Type", "application/x-www-form-urlencoded")))
                .containsExactly("ok");
        assertThat(outcomes(post("[" + Cycles.json(1) + "," + Cycles.json(2) + "]")))
                .containsExactly("ok", "ok");
        assertThat(outcomes(post(Cycles.json(3) + "\n{\n" + Cycles.json(4)))).containsExactly("ok", "malformed", "ok");
        assertThat(outcomes(post(csv))).containsExactly("ok", "bad_value");
        assertThat(outcomes(send("POST", CYCLES, gzip(Cycles.json(5)), "Content-Encoding", "gzip")))
                .containsExactly("ok");
    }

    @Test
    void refusesABodyWithoutAnyCycle() throws Exception {
        start(Access.OPEN);
        for (String body : List.of("", "[]", "{\"atom_number\": 5}", "a,b\n1,2\n")) {
            HttpResponse<String> response = post(body);
            assertThat(response.statusCode()).as(body).isEqualTo(400);
            assertThat(json(response).get(0).path("retry").asBoolean(true)).isFalse();
        }
        assertThat(outcomes(post("{\"a\": 1}\n".repeat(30_000))))
                .hasSizeLessThan(12_000)
                .endsWith("limit");
        String huge = " ".repeat(Body.MAX_BYTES) + Cycles.json(0);
        assertThat(post(huge).statusCode()).isEqualTo(413);
        assertThat(send("POST", CYCLES, gzip(huge), "Content-Encoding", "gzip").statusCode())
                .isEqualTo(413);
        twin.live.close();
        assertThat(post(Cycles.json(0)).statusCode()).isEqualTo(503);
        assertThat(twin.journal.lastCycleNumber()).isZero();
    }

    @Test
    void readsBackWhatItReplied() throws Exception {
        start(Access.OPEN);
        assertThat(json(get("/api/v1/latest"))).isEmpty();
        assertThat(json(get(CYCLES))).isEmpty();
        JsonNode replies =
                json(post(IntStream.range(0, 1200).mapToObj(Cycles::json).collect(Collectors.joining("\n"))));
        assertThat(json(get(CYCLES))).hasSize(1200).isEqualTo(replies);
        assertThat(json(get(CYCLES + "?from=2026-01-01T01:00:10+01:00&to=1767225614&lock=L")))
                .containsExactly(replies.get(11), replies.get(13));
        assertThat(json(get("/api/v1/latest"))).containsExactly(replies.get(1198), replies.get(1199));
        assertThat(get(CYCLES + "?from=yesterday").statusCode()).isEqualTo(400);
        assertThat(get("/api/v1/latest?clock=nobody").statusCode()).isEqualTo(404);
        assertThat(get("/api/v1/lastest").body()).contains("/api/v1/latest");
        assertThat(send("DELETE", CYCLES, new byte[0]).headers().firstValue("Allow"))
                .contains("GET, POST");

        JsonNode health = json(get("/health"));
        assertThat(health.path("status").asText()).isEqualTo("ok");
        assertThat(health.at("/clocks/0/verification").asText()).isEqualTo("interleaved");
        assertThat(get("/metrics").body()).contains("clocktwin_cycles_total{status=\"ok\"} 1200");
    }

    @Test
    void anEventStreamResumesWhereItStopped() throws Exception {
        start(Access.OPEN);
        assertThat(send("HEAD", "/api/v1/events", new byte[0]).statusCode()).isEqualTo(200);
        post(Cycles.json(0));
        String lastId;
        try (BufferedReader events = events("")) {
            post(Cycles.json(1));
            lastId = awaitEvent(events, "result", "00:00:01Z");
        }
        post(Cycles.json(2));
        try (BufferedReader events = events("", "Last-Event-ID", lastId)) {
            awaitEvent(events, "result", "00:00:02Z");
            Advice advice = new Advice(Cycles.START, REFITTED.name(), null, Advice.Kind.REFIT, "Fit again.", List.of());
            twin.live.raise(List.of(advice)).block();
            awaitEvent(events, "advice", "Fit again.");
            twin.live.adopt(REFITTED.name(), REFITTED, null).block();
            awaitEvent(events, "profile", REFITTED.hash());
        }
        try (BufferedReader events = events("?clock=new")) {
            post(Cycles.json(3) + "\n" + Cycles.json(4).replace("{", "{\"clock\": \"new\","));
            awaitEvent(events, "result", "00:00:04Z");
        }
        assertThat(get("/api/v1/advice").body()).contains("Fit again.");
    }

    @Test
    void adoptsAProfileOnlyWhenAskedAndExpected() throws Exception {
        start(Access.OPEN);
        assertThat(get(PROFILE + "/suggested").statusCode()).isEqualTo(404);
        suggestions.put(REFITTED.name(), REFITTED);
        byte[] offered = get(PROFILE + "/suggested").body().getBytes(StandardCharsets.UTF_8);
        String tag = get(PROFILE).headers().firstValue("ETag").orElseThrow();
        assertThat(tag).contains(LiveFixture.PROFILE.hash());

        assertThat(send("PUT", PROFILE, "format: 1\nnmae: x".getBytes(StandardCharsets.UTF_8))
                        .statusCode())
                .isEqualTo(400);
        assertThat(send("PUT", PROFILE, offered, "If-Match", tag).statusCode()).isEqualTo(200);
        assertThat(send("PUT", PROFILE, offered, "If-Match", tag).statusCode()).isEqualTo(412);
        assertThat(twin.journal.adoptions()).extracting(Adoption::hash).containsExactly(REFITTED.hash());

        post("{\"clock\": \"second\", \"atom_number\": 2000, \"excitation_fraction\": 0.5}");
        assertThat(get(PROFILE).statusCode()).isEqualTo(400);
        assertThat(get(PROFILE + "?clock=second").headers().firstValue("ETag")).contains(tag);
    }

    @Test
    void theTokenHoldsOnEveryRoute() throws Exception {
        start(LiveFixture.GUARDED);
        for (String path : List.of(
                "/",
                "/health",
                "/metrics",
                CYCLES,
                "/api/v1/latest",
                "/api/v1/advice",
                "/api/v1/events",
                PROFILE,
                PROFILE + "/suggested",
                Guard.SESSION_PATH,
                "/nothing")) {
            for (String method : List.of("GET", "HEAD", "POST", "PUT")) {
                assertThat(send(method, path, new byte[0], "Authorization", "Bearer wrong")
                                .statusCode())
                        .as(method + " " + path)
                        .isEqualTo(401);
            }
        }
        assertThat(get("/", "Accept", "text/html").body()).contains("<form");
        assertThat(post(Cycles.json(0), "Authorization", "Bearer " + LiveFixture.SECRET)
                        .statusCode())
                .isEqualTo(200);

        String cookie = send(
                        "POST", Guard.SESSION_PATH, ("token=" + LiveFixture.SECRET).getBytes(StandardCharsets.UTF_8))
                .headers()
                .firstValue("Set-Cookie")
                .orElseThrow();
        assertThat(cookie).contains("HTTPOnly", "SameSite=Strict").doesNotContain(LiveFixture.SECRET);
        assertThat(get("/", "Cookie", cookie.substring(0, cookie.indexOf(';'))).body())
                .isEqualTo("the page");
    }

    @Test
    void anotherSitesPageCanNeitherPostNorRead() throws Exception {
        start(new Access(null, null, Set.of("twin.test")));
        for (String origin : List.of("http://other.test", "null", "http://127.0.0.1:1")) {
            assertThat(post(Cycles.json(0), "Origin", origin).statusCode()).isEqualTo(403);
        }
        assertThat(twin.journal.lastCycleNumber()).isZero();
        assertThat(post(Cycles.json(0), "Origin", "http://" + Addresses.toText(port.address()))
                        .statusCode())
                .isEqualTo(200);
        assertThat(statusLineFor("other.test:8700")).contains("403");
        assertThat(statusLineFor("127.0.0.1.other.test")).contains("403");
        assertThat(List.of("localhost:1", "[::1]:1", "Twin.test"))
                .allMatch(host -> statusLineFor(host).contains("200"));
    }

    private void start(Access access) {
        twin = new LiveFixture(store);
        ServiceParts parts =
                new ServiceParts(twin.live, false, store, List.of(), Optional.empty(), new ThreadFailures(), List::of);
        Pages pages = (path, query) ->
                Optional.of(Pages.Page.ofText("text/plain", "the page")).filter(page -> path.equals("/"));
        Api api =
                new Api(twin.intake, twin.journal, parts, clock -> Optional.ofNullable(suggestions.get(clock)), pages);
        port = HttpListener.open(LiveFixture.ANY_PORT, access, api);
    }

    private HttpResponse<String> get(String path, String... headers) throws Exception {
        return send("GET", path, new byte[0], headers);
    }

    private HttpResponse<String> post(String body, String... headers) throws Exception {
        return send("POST", CYCLES, body.getBytes(StandardCharsets.UTF_8), headers);
    }

    private HttpResponse<String> send(String method, String path, byte[] body, String... headers) throws Exception {
        return CLIENT.send(request(method, path, body, headers), HttpResponse.BodyHandlers.ofString());
    }

    private HttpRequest request(String method, String path, byte[] body, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(
                        URI.create("http://" + Addresses.toText(port.address()) + path))
                .timeout(Duration.ofMinutes(1))
                .method(method, HttpRequest.BodyPublishers.ofByteArray(body));
        return (headers.length == 0 ? request : request.headers(headers)).build();
    }

    private BufferedReader events(String query, String... headers) throws Exception {
        InputStream stream = CLIENT.send(
                        request("GET", "/api/v1/events" + query, new byte[0], headers),
                        HttpResponse.BodyHandlers.ofInputStream())
                .body();
        return new BufferedReader(new InputStreamReader(stream, StandardCharsets.UTF_8));
    }

    /** Checks the next event of a kind, and gives its id. */
    private static String awaitEvent(BufferedReader events, String kind, String content) throws IOException {
        assertThat(events.lines().limit(50).anyMatch(("event: " + kind)::equals))
                .isTrue();
        String id = events.readLine().substring("id: ".length());
        assertThat(events.readLine()).startsWith("data: ").contains(content);
        return id;
    }

    private String statusLineFor(String host) {
        try (Socket socket =
                new Socket(port.address().getAddress(), port.address().getPort())) {
            socket.getOutputStream()
                    .write(("GET /health HTTP/1.1\r\nHost: " + host + "\r\n\r\n").getBytes(StandardCharsets.UTF_8));
            return new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8))
                    .readLine();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static JsonNode json(HttpResponse<String> response) throws IOException {
        return new ObjectMapper().readTree(response.body());
    }

    private static List<String> outcomes(HttpResponse<String> response) throws IOException {
        List<String> outcomes = new ArrayList<>();
        json(response)
                .forEach(reply -> outcomes.add(
                        reply.path("status").asText(reply.path("code").asText())));
        return outcomes;
    }

    private static byte[] gzip(String text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (GZIPOutputStream zipped = new GZIPOutputStream(bytes)) {
            zipped.write(text.getBytes(StandardCharsets.UTF_8));
        }
        return bytes.toByteArray();
    }
}
