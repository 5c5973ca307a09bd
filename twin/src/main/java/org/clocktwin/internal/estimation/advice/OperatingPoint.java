package org.clocktwin.internal.estimation.advice;

import java.time.Instant;
import org.clocktwin.internal.estimation.table.Query;
import org.jspecify.annotations.Nullable;

/**
 * Where one lock works.
 *
 * @param time of its last cycle, if there is one with a date
 * @param query about counted atoms
 */
public record OperatingPoint(
        @Nullable Instant time, String clock, @Nullable String lock, Query query) {

    public double count() {
        return ((Query.Counted) query.atoms()).count();
    }

    Query withCount(double count) {
        return query.withAtoms(new Query.Counted(count, ((Query.Counted) query.atoms()).basis()));
    }

    Query at(double count, double areaPi) {
        return new Query(withCount(count).atoms(), query.conditions().withPulseAreaPi(areaPi), null, query.kind());
    }
}
