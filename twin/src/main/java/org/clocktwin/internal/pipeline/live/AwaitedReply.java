package org.clocktwin.internal.pipeline.live;

import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.cycle.Refusal;
import org.clocktwin.internal.pipeline.port.Reply;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** One record on its way to the journal, and the reply that its sender waits for. */
final class AwaitedReply {
    private final Sender sender;
    private final Received.Origin origin;
    private final LiveCounters counters;
    private final long number;
    private final Instant arrival = Instant.now();
    private final CompletableFuture<Reply> reply = new CompletableFuture<>();

    AwaitedReply(Sender sender, Received.Origin origin, LiveCounters counters) {
        this.counters = counters;
        this.sender = sender;
        this.origin = origin;
        number = sender.nextRecord();
        counters.countUnanswered(characters());
    }

    Sender sender() {
        return sender;
    }

    Received.Origin origin() {
        return origin;
    }

    Instant arrival() {
        return arrival;
    }

    int characters() {
        return origin.text().get().length();
    }

    /** Whether an earlier record of the sender is to be sent again, and must be stored before this one. */
    boolean isBehindUnavailable() {
        return sender.isBehindUnavailable(number, origin.bookmark() != null);
    }

    void markUnavailable() {
        sender.markUnavailable(number);
    }

    Mono<Reply> whenAnswered() {
        return Mono.fromFuture(reply, true);
    }

    void send(Reply answer) {
        counters.countAnswer(this, answer);
        sender.replies().execute(() -> reply.complete(answer));
    }

    /** Marks the record as one to send again, and gives the reply that says so. */
    Reply unavailable(String why, @Nullable String id) {
        markUnavailable();
        return new Reply.Failed(new Refusal(Refusal.Code.UNAVAILABLE, why, id, origin.line(), null));
    }
}
