package org.clocktwin.internal.pipeline;

import org.clocktwin.internal.cycle.Received;
import reactor.core.publisher.Flux;

/** The door of the live twin. */
@FunctionalInterface
public interface Ingest {

    /** Gives one reply for each record, in order, each after its commit. It never blocks the caller. */
    Flux<Reply> submit(Flux<Received> records);
}
