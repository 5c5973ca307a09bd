package org.clocktwin.internal.pipeline.port;

import org.clocktwin.internal.cycle.Received;
import reactor.core.publisher.Flux;

/** Takes records into the live twin. */
@FunctionalInterface
public interface Ingest {

    /** Gives one reply for each record, in order, each after its commit. It never blocks the caller. */
    Flux<Reply> submit(Flux<Received> records);
}
