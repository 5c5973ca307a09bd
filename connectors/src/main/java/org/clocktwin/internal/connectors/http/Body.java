package org.clocktwin.internal.connectors.http;

import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.GZIPInputStream;
import org.clocktwin.internal.cycle.Refusal;
import org.clocktwin.internal.text.InputException;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** The body of one request, within a limit of its own and a budget that all requests share. */
final class Body implements AutoCloseable {
    static final int MAX_BYTES = 16 << 20;

    private static final long BUDGET_BYTES =
            Math.max(MAX_BYTES, Runtime.getRuntime().maxMemory() / 8);
    private static final AtomicLong BYTES_HELD = new AtomicLong();
    private static final Duration TIME_TO_ARRIVE = Duration.ofSeconds(60);
    private static final int CHUNK_BYTES = 64 * 1024;

    private final Request request;
    private final List<byte[]> chunks = new ArrayList<>();
    private long heldBytes;
    private long seenBytes;
    private boolean dropped;

    Body(Request request) {
        this.request = request;
    }

    /** Reads even a body that is too large to its end, since most clients read no answer before they have sent all. */
    Mono<InputStream> read(int maxBytes) {
        String length = request.header(HttpHeaderNames.CONTENT_LENGTH);
        if (length != null && Long.parseLong(length) > maxBytes) {
            if (request.header(HttpHeaderNames.EXPECT) != null) {
                return Mono.error(tooLarge(maxBytes));
            }
            close();
            return request.http()
                    .receive()
                    .then()
                    .timeout(Duration.ofSeconds(2), Mono.empty())
                    .onErrorComplete()
                    .then(Mono.error(tooLarge(maxBytes)));
        }
        return request.http()
                .receive()
                .asByteArray()
                .doOnNext(chunk -> add(chunk, maxBytes))
                .then()
                .onErrorMap(lost -> new HttpFault(HttpResponseStatus.BAD_REQUEST, "the body was cut short"))
                .timeout(
                        TIME_TO_ARRIVE,
                        Mono.error(() -> new HttpFault(HttpResponseStatus.REQUEST_TIMEOUT, "the body took too long")))
                .then(Mono.defer(() -> isGzipped()
                        ? Mono.fromCallable(() -> unzip(maxBytes)).subscribeOn(Schedulers.boundedElastic())
                        : Mono.just(content(maxBytes))));
    }

    /** The character set that the request declares, if it declares one. */
    @Nullable
    Charset charset() {
        return HttpUtil.getCharset(request.header(HttpHeaderNames.CONTENT_TYPE), null);
    }

    @Override
    public synchronized void close() {
        release();
        dropped = true;
    }

    private boolean isGzipped() {
        return "gzip".equalsIgnoreCase(request.header(HttpHeaderNames.CONTENT_ENCODING));
    }

    private InputStream unzip(int maxBytes) {
        try (InputStream unzipped = new GZIPInputStream(content(maxBytes))) {
            release();
            for (byte[] chunk = unzipped.readNBytes(CHUNK_BYTES); chunk.length > 0 && add(chunk, maxBytes); ) {
                chunk = unzipped.readNBytes(CHUNK_BYTES);
            }
        } catch (IOException broken) {
            throw new InputException("the body is not the gzip that its Content-Encoding says", broken);
        }
        return content(maxBytes);
    }

    private synchronized void release() {
        BYTES_HELD.addAndGet(-heldBytes);
        heldBytes = 0;
        seenBytes = dropped ? seenBytes : 0;
        chunks.clear();
    }

    /** Whether the body is still being kept. */
    private synchronized boolean add(byte[] chunk, int maxBytes) {
        seenBytes += chunk.length;
        if (!dropped) {
            chunks.add(chunk);
            heldBytes += chunk.length;
            if (BYTES_HELD.addAndGet(chunk.length) > BUDGET_BYTES + CHUNK_BYTES || seenBytes > maxBytes) {
                dropped = true;
                release();
            }
        }
        return !dropped;
    }

    private synchronized InputStream content(int maxBytes) {
        if (seenBytes > maxBytes) {
            throw tooLarge(maxBytes);
        }
        if (dropped) {
            throw HttpFault.unavailable("too many large requests are under way; send this one again");
        }
        return new SequenceInputStream(Collections.enumeration(
                chunks.stream().map(ByteArrayInputStream::new).toList()));
    }

    private static HttpFault tooLarge(int maxBytes) {
        return new HttpFault(
                HttpResponseStatus.REQUEST_ENTITY_TOO_LARGE,
                Refusal.Code.LIMIT,
                "the body is larger than " + maxBytes + " bytes; nothing of it was stored");
    }
}
