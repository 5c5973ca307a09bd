package org.clocktwin.internal.connectors.influx;

import java.io.IOException;
import java.time.Duration;
import reactor.core.publisher.Mono;

/** A request that InfluxDB did not carry out. The message is a sentence for the laboratory, and holds no secret. */
public final class InfluxFailure extends IOException {
    private static final long serialVersionUID = 1L;

    /** What can be done about it. */
    public enum Reaction {
        /** The server is away or busy. */
        WAIT,
        /** Somebody has to put the address, the credentials or the database right. */
        MEND,
        /** At least one point of the batch is unacceptable, or the batch is too large. */
        SPLIT,
        /** The query spans too much time. */
        NARROW
    }

    private final Reaction reaction;
    private final Duration retryAfter;

    InfluxFailure(Reaction reaction, String message) {
        this(reaction, message, Duration.ZERO);
    }

    InfluxFailure(Reaction reaction, String message, Duration retryAfter) {
        super(message);
        this.reaction = reaction;
        this.retryAfter = retryAfter;
    }

    public Reaction reaction() {
        return reaction;
    }

    /** Completes after the time for which a server has asked to be left alone, if this failure says that it has. */
    static Mono<Void> requestedPause(Throwable failure) {
        return failure instanceof InfluxFailure answer && !answer.retryAfter.isZero()
                ? Mono.delay(answer.retryAfter).then()
                : Mono.empty();
    }
}
