package org.clocktwin.internal.pipeline.replay;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.clocktwin.internal.compute.SolverContext;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.cycle.result.Advice;
import org.clocktwin.internal.cycle.result.Result;
import org.clocktwin.internal.cycle.result.Status;
import org.clocktwin.internal.cycle.result.Tracking;
import org.clocktwin.internal.estimation.Step;
import org.clocktwin.internal.estimation.Twin;
import org.clocktwin.internal.pipeline.chain.ActiveProfile;
import org.clocktwin.internal.pipeline.chain.AdmittedCycle;
import org.clocktwin.internal.pipeline.chain.ChainItem;
import org.clocktwin.internal.pipeline.chain.ClockRegistry;
import org.clocktwin.internal.pipeline.chain.CorrectionChain;
import org.clocktwin.internal.pipeline.chain.RefusedException;
import org.clocktwin.internal.pipeline.port.ClockProfiles;
import org.clocktwin.internal.pipeline.port.Reply;
import org.clocktwin.internal.profile.Profile;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/** Takes an archived run along the {@link CorrectionChain}, in memory, and sums it up. One instance serves one run. */
public final class Replay {
    private static final int MAX_ADVICE = 1000;

    /** What a run is made of. */
    public sealed interface Event {}

    /** One record of the input. */
    public record Arrived(Received record) implements Event {}

    /** From here on this clock has this profile, as a store recorded it. */
    public record Adopted(String clock, Profile profile) implements Event {}

    /** What became of one record, and the advice that it raised. */
    public record Outcome(Received record, Reply reply, List<Advice> advice) {}

    private final ClockRegistry<ReplayedClock> registry;
    private final CorrectionChain<ReplayedClock> chain;

    /** In the order of their first appearance. */
    private final List<ReplayedClock> clocks = new ArrayList<>();

    private final Map<Status, Long> statuses = new EnumMap<>(Status.class);
    private final Map<Tracking, Long> trackings = new EnumMap<>(Tracking.class);
    private final List<Advice> advice = new ArrayList<>();
    private final DuplicateDetector duplicates = new DuplicateDetector();
    private final Map<String, Long> adviceLeftOut = new LinkedHashMap<>();
    private long refused;

    /** Without profiles, every clock must first be named by an {@link Adopted}. */
    public Replay(@Nullable ClockProfiles profiles, SolverContext solvers) {
        registry = new ClockRegistry<>(profiles, profile -> Twin.of(profile, solvers), this::newClock);
        chain = new CorrectionChain<>(registry);
    }

    /**
     * One outcome for each record, in order. It computes on the thread that the events come on. A run may be given in
     * parts, one after another.
     */
    public Flux<Outcome> run(Flux<? extends Event> events) {
        Flux<Received> records = events.handle((event, sink) -> {
            if (event instanceof Arrived arrived) {
                sink.next(arrived.record());
            } else if (event instanceof Adopted adopted) {
                adopt(adopted);
            }
        });
        return chain.run(records, items -> items.map(this::commit));
    }

    /** The advice that holds for each lock when the run has ended. It joins the summary, and may take seconds. */
    public List<Advice> conclude(double targetFractional) {
        List<Advice> closing = clocks.stream()
                .flatMap(clock -> clock.closingAdvice(targetFractional).stream())
                .toList();
        advice.addAll(closing);
        return closing;
    }

    /** To be called once, when the run has ended. */
    public RunSummary summary() {
        adviceLeftOut.forEach((clock, count) -> advice.add(new Advice(
                null,
                clock,
                null,
                Advice.Kind.CHECK,
                "This summary lists the run's first " + MAX_ADVICE + " pieces of advice, and leaves out " + count
                        + " more for this clock.",
                List.of(new Advice.Figure("advice_left_out", count)))));
        Map<String, Profile> profiles = new LinkedHashMap<>();
        clocks.forEach(clock -> profiles.put(clock.name(), clock.activeProfile().profile()));
        return new RunSummary(
                statuses.values().stream().mapToLong(Long::longValue).sum(),
                refused,
                statuses,
                trackings,
                profiles,
                clocks.stream().flatMap(clock -> clock.lockMeans().stream()).toList(),
                advice);
    }

    private void adopt(Adopted adopted) {
        ActiveProfile profile = registry.activate(adopted.profile());
        registry.find(adopted.clock())
                .ifPresentOrElse(clock -> clock.adopt(profile), () -> registry.add(newClock(adopted.clock(), profile)));
    }

    private ReplayedClock newClock(String name, ActiveProfile profile) {
        ReplayedClock clock = new ReplayedClock(name, profile);
        clocks.add(clock);
        return clock;
    }

    private Outcome commit(ChainItem<ReplayedClock> item) {
        if (item instanceof ChainItem.Refused<ReplayedClock> refusal) {
            refused++;
            return new Outcome(item.record(), new Reply.Failed(refusal.refusal()), List.of());
        }
        AdmittedCycle<ReplayedClock> cycle = ((ChainItem.Admitted<ReplayedClock>) item).cycle();
        Step step;
        try {
            step = CorrectionChain.stepAndAdvance(cycle);
        } catch (RefusedException refusal) {
            return commit(ChainItem.refused(item.record(), refusal));
        }
        Result result = step.result();
        cycle.clock().add(cycle.assessment(), result, duplicates.isRepeat(cycle.cycle()));
        statuses.merge(result.verdict().status(), 1L, Long::sum);
        trackings.merge(result.tracked().tracking(), 1L, Long::sum);
        for (Advice raised : step.advice()) {
            if (advice.size() < MAX_ADVICE) {
                advice.add(raised);
            } else {
                adviceLeftOut.merge(raised.clock(), 1L, Long::sum);
            }
        }
        return new Outcome(item.record(), new Reply.Done(result, false), step.advice());
    }
}
