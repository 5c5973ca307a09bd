package org.clocktwin.internal.estimation.fit.cycles;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.estimation.table.Query;
import org.clocktwin.internal.estimation.table.ResponseTable;
import org.clocktwin.internal.estimation.table.Solution;
import org.clocktwin.internal.estimation.tracking.LineCentreMeasurement;
import org.clocktwin.internal.physics.problem.BeyondModelException;
import org.clocktwin.internal.profile.FittedRanges;
import org.clocktwin.internal.profile.Profile;
import org.jspecify.annotations.Nullable;

/**
 * A cycle that may enter the fit, with its query to the model.
 *
 * @param number its place among the cycles of all runs
 */
public record FitCycle(int number, Cycle cycle, Query query, ConditionGroup group) {

    public double count() {
        return requireNonNull(cycle.readout().atomNumber());
    }

    /** In counts. */
    public double density(Profile profile) {
        return FittedRanges.density(count() - profile.detector().offset(), cycle.conditions());
    }

    public String lock() {
        return cycle.labels().lock();
    }

    public double seconds() {
        return LineCentreMeasurement.secondsBetween(
                Instant.EPOCH, cycle.timing().trackingTime());
    }

    /** The same query at another count. */
    public Query queryAt(double count) {
        return query.withCount(count);
    }

    /** Null where the model has no usable answer; the cycle is then counted as set aside. */
    @Nullable
    public Solution lookUp(ResponseTable table, SetAside setAside) {
        try {
            Solution solution = table.lookUp(query);
            if (cycle.kind() == Cycle.Kind.MONITOR || solution.contrast() >= ResponseTable.MIN_CONTRAST) {
                return solution;
            }
            setAside.add("low contrast");
        } catch (BeyondModelException beyond) {
            setAside.add("beyond the model's range");
        }
        return null;
    }
}
