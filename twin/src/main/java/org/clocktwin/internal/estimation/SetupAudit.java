package org.clocktwin.internal.estimation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.clocktwin.internal.cycle.BadFieldException;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.result.Advice;
import org.clocktwin.internal.cycle.result.Status;

/**
 * Runs a replay's set-up checks over one run, in constant memory. A fit gives it the profile that it starts from: a
 * fitted one may have absorbed the fault.
 */
public final class SetupAudit {
    private static final int MAX_FINDINGS = 16;

    /** A backlog of this fraction of a run, stamped with its arrival, moves a simulated fit by up to 0.1σ. */
    private static final double MAX_BUNCHED_FRACTION = 0.01;

    private final Twin twin;
    private final List<Advice> raised = new ArrayList<>();
    private final ArrivalCheck arrivals = new ArrivalCheck();
    private Optional<Advice> ofArrivals = Optional.empty();
    private ClockState state = ClockState.INITIAL;
    private long cycles;
    private long corrected;

    public SetupAudit(Twin twin) {
        this.twin = twin;
    }

    public void add(Cycle cycle) {
        Step step;
        try {
            step = twin.step(state, twin.assess(cycle));
        } catch (BadFieldException refused) {
            // A replay refuses this record, and goes on.
            return;
        }
        state = step.state();
        arrivals.add(cycle, step.result().clock()).ifPresent(advice -> ofArrivals = Optional.of(advice));
        cycles++;
        corrected += step.result().verdict().status() == Status.OK ? 1 : 0;
        for (Advice advice : step.advice()) {
            if (advice.kind() == Advice.Kind.CHECK && raised.size() < MAX_FINDINGS) {
                raised.add(advice);
            }
        }
    }

    /** A sentence for each fault, with what to change. A dropout of the loading is none, while most of the run is sound. */
    public List<String> findings() {
        boolean isBunched = arrivals.bunchedCycles() > MAX_BUNCHED_FRACTION * cycles;
        return Stream.concat(ofArrivals.filter(advice -> isBunched).stream(), raised.stream())
                .filter(advice -> 2 * corrected < cycles
                        || advice.figure(Advice.UNCORRECTED_CYCLES).isEmpty())
                .map(Advice::text)
                .distinct()
                .toList();
    }
}
