package org.clocktwin.internal.connectors.http;

import static java.util.Objects.requireNonNull;

import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.List;
import org.clocktwin.internal.connectors.archive.TextRecords;
import org.clocktwin.internal.connectors.decode.mapping.Mapping;
import org.clocktwin.internal.connectors.json.JsonOutput;
import org.clocktwin.internal.connectors.listen.Access;
import org.clocktwin.internal.connectors.listen.Intake;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.cycle.Refusal;
import org.clocktwin.internal.pipeline.port.Reply;
import org.clocktwin.internal.text.InputException;
import org.clocktwin.internal.text.TextInput;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.netty.http.server.HttpServerResponse;

/** One POST of cycles. The status depends on whether any is accepted, so replies are held back until one is. */
final class CyclePost {
    private static final String SOURCE = "http";
    private static final int BATCH = 256;
    private static final int MAX_HELD_REFUSALS = 10_000;

    private final Intake intake;
    private final Access access;

    private int batched;
    private boolean anyAccepted;
    private volatile boolean hasTooManyRefusals;
    private volatile long firstUnreadLine;

    CyclePost(Intake intake, Access access) {
        this.intake = intake;
        this.access = access;
    }

    Mono<Void> answer(Body body, HttpServerResponse response) {
        Flux<Received> records = body.read(Body.MAX_BYTES)
                .publishOn(Schedulers.boundedElastic())
                .flatMapMany(content -> decode(content, body.charset()))
                .onErrorResume(InputException.class, unreadable -> Mono.just(malformed(unreadable.getMessage())))
                .defaultIfEmpty(malformed("the body holds no cycle"))
                .takeWhile(this::isWorthReading);
        return intake.submit(records, access)
                .concatWith(Mono.fromSupplier(this::noteOnTheRest))
                .bufferUntil(this::endsBatch)
                .switchOnFirst((first, batches) -> first.hasValue()
                        ? answerOf(requireNonNull(first.get()), batches).sendTo(response)
                        : batches.then())
                .then();
    }

    private Flux<Received> decode(InputStream content, @Nullable Charset declared) {
        Mapping mapping = intake.mapping();
        try {
            Reader text = TextInput.open(content, mapping.encoding() == null ? declared : mapping.encoding());
            return intake.decoder(SOURCE).decodeAll(TextRecords.of(text, mapping, intake.notes()));
        } catch (IOException failure) {
            throw InputException.ofFile("the body", failure);
        }
    }

    private boolean isWorthReading(Received record) {
        if (hasTooManyRefusals) {
            firstUnreadLine = record.origin().line();
        }
        return firstUnreadLine == 0;
    }

    private @Nullable Reply noteOnTheRest() {
        String why = "after " + MAX_HELD_REFUSALS + " refusals in a row, the rest of the body was not read";
        return firstUnreadLine == 0
                ? null
                : new Reply.Failed(new Refusal(Refusal.Code.LIMIT, why, null, firstUnreadLine, null));
    }

    private boolean endsBatch(Reply reply) {
        anyAccepted |= isAccepted(reply);
        batched++;
        if (anyAccepted && batched >= BATCH) {
            batched = 0;
            return true;
        }
        if (batched >= MAX_HELD_REFUSALS) {
            hasTooManyRefusals = true;
        }
        return false;
    }

    private static Answer answerOf(List<Reply> first, Flux<List<Reply>> batches) {
        if (first.stream().anyMatch(CyclePost::isAccepted)) {
            return first.size() < BATCH
                    ? Answer.jsonArray(toJson(first))
                    : Answer.jsonArray(batches.map(CyclePost::toJson));
        }
        boolean retry = first.stream()
                .anyMatch(reply -> reply instanceof Reply.Failed failed
                        && failed.refusal().code().retry());
        return Answer.jsonArray(toJson(first))
                .withStatus(retry ? HttpResponseStatus.SERVICE_UNAVAILABLE : HttpResponseStatus.BAD_REQUEST);
    }

    private static boolean isAccepted(Reply reply) {
        return !(reply instanceof Reply.Failed);
    }

    private static List<String> toJson(List<Reply> replies) {
        return replies.stream().map(JsonOutput::of).toList();
    }

    private static Received malformed(@Nullable String why) {
        return new Received.Refused(
                new Received.Origin(SOURCE, 1, () -> "", null),
                new Refusal(Refusal.Code.MALFORMED, String.valueOf(why), null, 1, null));
    }
}
