package org.clocktwin.internal.connectors.tcp;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.regex.Pattern;
import org.clocktwin.internal.connectors.decode.Decoder;
import org.clocktwin.internal.connectors.decode.record.Raw;
import org.clocktwin.internal.connectors.json.JsonRecords;
import org.clocktwin.internal.connectors.listen.Access;
import org.clocktwin.internal.connectors.listen.Intake;
import org.clocktwin.internal.connectors.tcp.LineSplitter.Kept;
import org.clocktwin.internal.connectors.tcp.LineSplitter.Line;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.cycle.Refusal;
import org.clocktwin.internal.pipeline.port.Reply;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** What the lines of one connection mean: perhaps a token, then cycles. */
final class Conversation {
    private static final Duration TIME_FOR_TOKEN = Duration.ofSeconds(10);
    private static final Pattern HTTP_REQUEST = Pattern.compile("(GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS) /");
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String TOKEN_WANTED = "the first line must be {\"token\": \"…\"}, with this service's token";

    private final Intake intake;
    private final Access access;
    private final Decoder decoder;
    private boolean greeted;

    /** Ends the connection with one last line. */
    private static final class HangUpException extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private final Refusal.Code code;

        HangUpException(Refusal.Code code, String why) {
            super(why, null, false, false);
            this.code = code;
        }

        Reply reply() {
            return new Reply.Failed(new Refusal(code, String.valueOf(getMessage()), null, 1, null));
        }
    }

    Conversation(Intake intake, Access access) {
        this.intake = intake;
        this.access = access;
        decoder = intake.decoder("tcp");
    }

    Flux<Reply> answer(Flux<Line> lines, Executor replies) {
        Flux<Line> nonBlank =
                lines.filter(line -> line.kept() != Kept.WHOLE || !line.text().isBlank());
        if (access.token() != null) {
            nonBlank = nonBlank.timeout(
                    Mono.delay(TIME_FOR_TOKEN),
                    line -> Mono.never(),
                    Mono.error(new HangUpException(Refusal.Code.UNAUTHORIZED, TOKEN_WANTED)));
        }
        return intake.submit(nonBlank.concatMapIterable(this::read, 16), access, replies)
                .onErrorResume(HangUpException.class, hangUp -> Mono.just(hangUp.reply()));
    }

    private List<Received> read(Line line) {
        if (!greeted) {
            greeted = true;
            if (isGreeting(line.text())) {
                return List.of();
            }
        }
        return decoder.decode(
                switch (line.kept()) {
                    case WHOLE -> JsonRecords.parse(line.text(), line.number());
                    case TOO_LONG ->
                        new Raw.Unreadable(
                                line.number(),
                                line.text(),
                                Refusal.Code.LIMIT,
                                "the line is longer than " + LineSplitter.MAX_BYTES + " bytes");
                    case NO_ROOM ->
                        new Raw.Unreadable(
                                line.number(),
                                line.text(),
                                Refusal.Code.UNAVAILABLE,
                                "too many long lines are under way; send this one again");
                });
    }

    private boolean isGreeting(String first) {
        // Any web page can make a browser post to this port, with cycles for a body.
        if (HTTP_REQUEST.matcher(first).lookingAt()) {
            throw new HangUpException(
                    Refusal.Code.MALFORMED, "this port takes one JSON cycle a line; HTTP has a port of its own");
        }
        String shown = tokenIn(first);
        if (access.token() != null && !access.token().is(shown)) {
            throw new HangUpException(Refusal.Code.UNAUTHORIZED, TOKEN_WANTED);
        }
        return shown != null;
    }

    private static @Nullable String tokenIn(String line) {
        if (!line.contains("\"token\"")) {
            return null;
        }
        try {
            JsonNode object = JSON.readTree(line);
            return object.size() == 1 ? object.path("token").textValue() : null;
        } catch (JsonProcessingException notAGreeting) {
            return null;
        }
    }
}
