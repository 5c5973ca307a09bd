package org.clocktwin.internal.pipeline;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.clocktwin.internal.cycle.Result;
import org.clocktwin.internal.cycle.Status;
import org.clocktwin.internal.estimation.Screening;
import org.clocktwin.internal.estimation.table.Query;
import org.clocktwin.internal.profile.Profile;

/** Where one lock is working now: the medians of its last corrected cycles under the same conditions. */
final class RecentPoint {
    private static final int CYCLES = 32;

    private final Deque<Result> results = new ArrayDeque<>();

    void add(Result result) {
        if (result.verdict().status() != Status.OK) {
            return;
        }
        if (!results.isEmpty()
                && !results.getLast().cycle().conditions().equals(result.cycle().conditions())) {
            results.clear();
        }
        if (results.size() == CYCLES) {
            results.removeFirst();
        }
        results.addLast(result);
    }

    boolean isSettled() {
        return results.size() >= CYCLES / 2;
    }

    Optional<Result> last() {
        return Optional.ofNullable(results.peekLast());
    }

    /** The question that a typical one of these cycles puts to the model. */
    Query query(Profile profile) {
        List<Query> queries = results.stream()
                .map(result -> Screening.query(profile, result.cycle()))
                .toList();
        double[] excitations = queries.stream()
                .map(Query::meanExcitation)
                .filter(Objects::nonNull)
                .mapToDouble(Double::doubleValue)
                .toArray();
        double count = median(results.stream()
                .mapToDouble(result -> requireNonNull(result.cycle().readout().atomNumber()))
                .toArray());
        Query typical = Query.ofCount(profile, count, results.getLast().cycle().conditions());
        return new Query(
                typical.atoms(),
                typical.conditions(),
                excitations.length == 0 ? null : median(excitations),
                typical.kind());
    }

    private static double median(double[] values) {
        Arrays.sort(values);
        return (values[values.length / 2] + values[(values.length - 1) / 2]) / 2;
    }
}
