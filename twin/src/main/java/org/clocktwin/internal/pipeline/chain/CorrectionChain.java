package org.clocktwin.internal.pipeline.chain;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.clocktwin.internal.cycle.BadFieldException;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.cycle.result.Result;
import org.clocktwin.internal.estimation.ClockState;
import org.clocktwin.internal.estimation.Step;
import org.clocktwin.internal.estimation.Twin;
import org.clocktwin.internal.estimation.correction.Screening;
import org.clocktwin.internal.pipeline.port.ClockProfiles;
import org.clocktwin.internal.text.InputException;
import reactor.core.publisher.Flux;

/**
 * The one way from cycles to results. The service, {@code replay} and the library all run it, and so have the same
 * limits and give the same numbers. They differ only in their {@link Ledger}.
 *
 * <ol>
 *   <li><b>Admit</b>: find the cycle's clock, and check it against the profile and the limits.
 *   <li><b>Assess</b>: look the shift up. It may be slow, but needs no state, so it can run ahead on another thread.
 *   <li><b>Step and commit</b>: advance the clock's tracker, in the order of arrival, and keep the result.
 * </ol>
 */
public final class CorrectionChain<C extends RunningClock> {
    private final ClockRegistry<C> clocks;

    public CorrectionChain(ClockRegistry<C> clocks) {
        this.clocks = clocks;
    }

    /** Gives one answer for each record, in order. The clocks keep their state from one run to the next. */
    public <R> Flux<R> run(Flux<Received> records, Ledger<C, R> ledger) {
        return records.map(record -> admit(record, ledger))
                .map(item -> assess(item, ledger))
                .transform(ledger::commit);
    }

    /**
     * The chain in memory, for one profile. Each subscription starts with fresh clocks, and computes on the thread that
     * the cycles come on. A cycle that is refused ends the stream with an {@link InputException}.
     */
    public static Flux<Result> correct(Twin twin, Flux<Cycle> cycles) {
        Received.Origin origin = new Received.Origin("library", 0, () -> "", null);
        return Flux.defer(() -> new CorrectionChain<>(new ClockRegistry<>(
                        ClockProfiles.of(List.of(twin.profile())), profile -> twin, RunningClock::new))
                .run(
                        cycles.map(cycle -> new Received.Decoded(origin, cycle)),
                        items -> items.map(CorrectionChain::resultOf)));
    }

    private ChainItem<C> admit(Received record, Ledger<C, ?> ledger) {
        if (record instanceof Received.Refused undecodable) {
            return new ChainItem.Refused<>(record, undecodable.refusal());
        }
        try {
            Received.Decoded decoded = (Received.Decoded) record;
            Cycle sent = clocks.withClockNamed(decoded.cycle());
            Cycle cycle = ledger.withStoredTime(sent);
            String name = requireNonNull(cycle.labels().clock());
            // First, so that a bad record takes no room under any limit.
            Screening.refuseContradictions(clocks.profileOf(name), cycle);
            C clock = clocks.findOrStart(name);
            AdmittedCycle<C> admitted = new AdmittedCycle<>(clock, cycle, clock.activeProfile());
            // Under its recorded profiles, a store holds only cycles that a service has admitted.
            if (clocks.isConfigured()) {
                clock.slowConditions().admit(admitted.profile().twin(), cycle);
            }
            return new ChainItem.Admitted<>(decoded, sent, admitted);
        } catch (BadFieldException fault) {
            return ChainItem.refused(record, RefusedException.of(fault));
        } catch (RefusedException refusal) {
            return ChainItem.refused(record, refusal);
        }
    }

    private ChainItem<C> assess(ChainItem<C> item, Ledger<C, ?> ledger) {
        try {
            if (item instanceof ChainItem.Admitted<C> admitted) {
                AdmittedCycle<C> cycle = admitted.cycle();
                cycle.assessOn(ledger.assessor(cycle.clock(), item.record().origin()));
            }
            return item;
        } catch (RefusedException overloaded) {
            return ChainItem.refused(item.record(), overloaded);
        }
    }

    /**
     * Steps a clock from a state over an assessed cycle. The ledger advances the clock once the step is safely kept.
     *
     * @throws RefusedException if the cycle is to be refused after all
     */
    public static Step step(AdmittedCycle<?> cycle, ClockState state) {
        try {
            Step step = cycle.profile().twin().step(state, cycle.assessment());
            // Last, so that only a cycle that is kept counts as a lock.
            cycle.clock().admitLock(cycle.cycle().labels().lock());
            return step;
        } catch (BadFieldException fault) {
            throw RefusedException.of(fault);
        }
    }

    /** The same for a ledger in memory, where keeping a step cannot fail. */
    public static Step stepAndAdvance(AdmittedCycle<?> cycle) {
        Step step = step(cycle, cycle.clock().state());
        cycle.clock().advanceTo(step.state());
        return step;
    }

    private static Result resultOf(ChainItem<RunningClock> item) {
        if (item instanceof ChainItem.Refused<RunningClock> refused) {
            throw new InputException(refused.refusal().message());
        }
        return stepAndAdvance(((ChainItem.Admitted<RunningClock>) item).cycle()).result();
    }
}
