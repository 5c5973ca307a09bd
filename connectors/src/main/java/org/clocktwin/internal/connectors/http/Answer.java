package org.clocktwin.internal.connectors.http;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.clocktwin.internal.pipeline.port.Pages;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.http.server.HttpServerResponse;

/**
 * A response that is yet to be sent.
 *
 * @param body a Mono is sent with its length, a Flux in chunks as the client takes them
 */
record Answer(HttpResponseStatus status, Map<String, String> headers, Publisher<ByteBuffer> body) {
    static final String JSON = "application/json";

    /** A client that takes nothing for this long is dropped, with whatever was held for it. */
    private static final Duration WRITE_TIMEOUT = Duration.ofSeconds(60);

    private static final int CHUNK_BYTES = 64 * 1024;

    private static final Map<String, String> ALWAYS = Map.of(
            "cache-control", "no-store",
            "content-security-policy",
                    "default-src 'self'; img-src 'self' data:; base-uri 'none'; frame-ancestors 'none'",
            "referrer-policy", "same-origin",
            "x-content-type-options", "nosniff");

    static ObjectNode object() {
        return JsonNodeFactory.instance.objectNode();
    }

    static Answer of(Pages.Page page) {
        return new Answer(HttpResponseStatus.OK, Map.of("content-type", page.contentType()), Mono.just(page.body()));
    }

    static Answer text(String mediaType, String text) {
        return of(Pages.Page.ofText(mediaType, text));
    }

    static Answer json(String json) {
        return of(new Pages.Page(JSON, StandardCharsets.UTF_8.encode(json + "\n")));
    }

    static Answer jsonArray(List<String> elements) {
        return json("[" + String.join(",\n", elements) + "]");
    }

    /** One array from batches of elements, none of them empty. A failure leaves it unclosed, so a client cannot take a part for the whole. */
    static Answer jsonArray(Flux<List<String>> batches) {
        return stream(
                JSON,
                batches.index((index, batch) -> (index == 0 ? "[" : ",\n") + String.join(",\n", batch))
                        .defaultIfEmpty("[")
                        .concatWithValues("]\n"));
    }

    static Answer stream(String contentType, Flux<String> chunks) {
        return new Answer(
                HttpResponseStatus.OK, Map.of("content-type", contentType), chunks.map(StandardCharsets.UTF_8::encode));
    }

    Answer withStatus(HttpResponseStatus other) {
        return new Answer(other, headers, body);
    }

    Answer withHeader(CharSequence name, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(name.toString(), value);
        return new Answer(status, more, body);
    }

    Mono<Void> sendTo(HttpServerResponse response) {
        response.status(status);
        ALWAYS.forEach(response::header);
        headers.forEach(response::header);
        if (status.equals(HttpResponseStatus.SERVICE_UNAVAILABLE)) {
            response.header(HttpHeaderNames.RETRY_AFTER, "1");
        }

        boolean isHead = response.method().equals(HttpMethod.HEAD);
        if (body instanceof Mono<ByteBuffer> whole) {
            return whole.flatMap(bytes -> isHead || bytes.remaining() <= CHUNK_BYTES
                    ? response.send(Mono.just(Unpooled.wrappedBuffer(bytes))).then()
                    : sendAsTaken(
                            cut(bytes),
                            response.header(HttpHeaderNames.CONTENT_LENGTH, String.valueOf(bytes.remaining()))));
        }
        return isHead ? response.send() : sendAsTaken(Flux.from(body), response);
    }

    /** One chunk at a time: given more, the library would hold them for a client that reads none, without a time limit. */
    private static Mono<Void> sendAsTaken(Flux<ByteBuffer> chunks, HttpServerResponse response) {
        return chunks.concatMap(
                        chunk -> response.send(
                                        Flux.just(Unpooled.wrappedBuffer(chunk)).hide())
                                .then()
                                .timeout(WRITE_TIMEOUT),
                        0)
                .then();
    }

    private static Flux<ByteBuffer> cut(ByteBuffer bytes) {
        return Flux.range(0, (bytes.remaining() + CHUNK_BYTES - 1) / CHUNK_BYTES)
                .map(index -> index * CHUNK_BYTES)
                .map(start -> bytes.slice(bytes.position() + start, Math.min(CHUNK_BYTES, bytes.remaining() - start)));
    }
}
