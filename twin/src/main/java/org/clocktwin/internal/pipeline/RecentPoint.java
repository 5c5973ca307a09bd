package org.clocktwin.internal.pipeline;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.Result;
import org.clocktwin.internal.cycle.Status;
import org.clocktwin.internal.estimation.Medians;
import org.clocktwin.internal.estimation.Screening;
import org.clocktwin.internal.estimation.advice.OperatingPoint;
import org.clocktwin.internal.estimation.table.Query;
import org.clocktwin.internal.profile.Profile;

/** One lock's last corrected cycles under the same conditions, whose medians say where it is working. */
final class RecentPoint {
    static final int CYCLES = 32;

    private final Deque<Cycle> cycles = new ArrayDeque<>();

    void add(Result result) {
        if (result.verdict().status() != Status.OK) {
            return;
        }
        if (!cycles.isEmpty()
                && !cycles.getLast().conditions().equals(result.cycle().conditions())) {
            cycles.clear();
        }
        if (cycles.size() == CYCLES) {
            cycles.removeFirst();
        }
        cycles.addLast(result.cycle());
    }

    int size() {
        return cycles.size();
    }

    OperatingPoint point(String clock, Profile profile) {
        Cycle last = cycles.getLast();
        double[] excitations = cycles.stream()
                .map(cycle -> Screening.query(profile, cycle).meanExcitation())
                .filter(Objects::nonNull)
                .mapToDouble(Double::doubleValue)
                .toArray();
        double count = Medians.of(cycles.stream()
                .mapToDouble(cycle -> requireNonNull(cycle.readout().atomNumber()))
                .toArray());
        Query query = new Query(
                new Query.Counted(count, profile.setup().atomNumberMeans()),
                last.conditions(),
                excitations.length == 0 ? null : Medians.of(excitations),
                Cycle.Kind.CLOCK);
        return new OperatingPoint(last.timing().time(), clock, last.labels().lock(), query);
    }
}
