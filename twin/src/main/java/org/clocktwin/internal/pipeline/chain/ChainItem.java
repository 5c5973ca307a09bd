package org.clocktwin.internal.pipeline.chain;

import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.cycle.Refusal;

/** One record on its way along the {@link CorrectionChain}. */
public sealed interface ChainItem<C extends RunningClock> {
    Received record();

    /**
     * A record that is a cycle of a clock.
     *
     * @param sent with its clock named, but without a time that the ledger gave it
     */
    record Admitted<C extends RunningClock>(Received.Decoded record, Cycle sent, AdmittedCycle<C> cycle)
            implements ChainItem<C> {}

    /** A record that gets no result. It stays in the chain, to be answered in its turn. */
    record Refused<C extends RunningClock>(Received record, Refusal refusal) implements ChainItem<C> {}

    static <C extends RunningClock> Refused<C> refused(Received record, RefusedException why) {
        String id = record instanceof Received.Decoded decoded ? decoded.cycle().id() : null;
        return new Refused<>(record, why.toRefusal(id, record.origin()));
    }
}
