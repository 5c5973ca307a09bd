package org.clocktwin.internal.pipeline.chain;

import java.util.concurrent.Executor;
import org.clocktwin.internal.cycle.BadFieldException;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.Received;
import reactor.core.publisher.Flux;

/**
 * The end of the {@link CorrectionChain}, where results are kept: the journal in a service, and memory elsewhere.
 *
 * @param <R> the answer to one record
 */
@FunctionalInterface
public interface Ledger<C extends RunningClock, R> {
    /** Takes each admitted cycle through {@link CorrectionChain#step}, and gives one answer for each item, in order. */
    Flux<R> commit(Flux<ChainItem<C>> items);

    /** The cycle with the time under which it is kept. Throws {@link BadFieldException} if it cannot be kept. */
    default Cycle withStoredTime(Cycle cycle) {
        return cycle;
    }

    /** Where a record of this clock is assessed. Throws {@link RefusedException} if too many are waiting already. */
    default Executor assessor(C clock, Received.Origin origin) {
        return Runnable::run;
    }
}
