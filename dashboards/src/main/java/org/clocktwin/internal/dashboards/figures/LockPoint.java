package org.clocktwin.internal.dashboards.figures;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.clocktwin.internal.cycle.BadFieldException;
import org.clocktwin.internal.cycle.Conditions;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.result.Result;
import org.clocktwin.internal.cycle.result.Status;
import org.clocktwin.internal.dashboards.survey.DensityComparison;
import org.clocktwin.internal.estimation.Twin;
import org.clocktwin.internal.estimation.correction.Estimate;
import org.clocktwin.internal.estimation.correction.Screening;
import org.clocktwin.internal.estimation.table.Query;
import org.clocktwin.internal.physics.problem.BeyondModelException;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.values.Parameter;
import org.clocktwin.internal.trend.Quantity;
import org.clocktwin.internal.trend.Sample;

/** A lock's operating point: the query of one of its cycles, and the model's estimate. */
public record LockPoint(String lock, Query query, Estimate estimate) {
    /** More curves than this hide each other. */
    private static final int MAX_LOCKS = 4;

    /**
     * Of each lock's last corrected cycle among these, where this twin can treat it. The atom number is the mean over
     * the lock's last round of sides and states.
     */
    public static List<LockPoint> latest(Twin twin, Collection<Result> results) {
        Map<String, List<Result>> byLock = results.stream()
                .filter(result -> result.verdict().status() == Status.OK)
                .collect(Collectors.groupingBy(
                        result -> result.cycle().labels().lock(), TreeMap::new, Collectors.toList()));
        return byLock.values().stream()
                .limit(MAX_LOCKS)
                .flatMap(own -> of(twin, own.get(own.size() - 1).cycle())
                        .flatMap(last -> last.movedTo(twin, meanCountOfLastRound(own)))
                        .stream())
                .toList();
    }

    private static double meanCountOfLastRound(List<Result> ofOneLock) {
        Sample last = Sample.of(ofOneLock.get(ofOneLock.size() - 1), 0);
        Map<String, Double> bySlot = new HashMap<>();
        ofOneLock.stream()
                .map(result -> Sample.of(result, 0))
                .filter(sample -> sample.isAt(last.tags().setting(), last.depthEr()))
                .forEach(sample -> bySlot.put(sample.tags().slot(), sample.get(Quantity.ATOMS)));
        return bySlot.values().stream()
                .mapToDouble(Double::doubleValue)
                .average()
                .orElseThrow();
    }

    public BudgetTable.Column budget() {
        return new BudgetTable.Column(
                lock,
                estimate.correctionHz(),
                estimate.sigmaHz(),
                estimate.budget().byCause());
    }

    Optional<Estimate> atArea(Twin twin, double areaPi) {
        return lookUp(twin, new Query(query.atoms(), query.conditions().withPulseAreaPi(areaPi), null, query.kind()));
    }

    /** The same cycle with another atom number, in the detector's unit. */
    Optional<Estimate> atCount(Twin twin, double count) {
        return movedTo(twin, count).map(LockPoint::estimate);
    }

    private Optional<LockPoint> movedTo(Twin twin, double count) {
        Query moved =
                query.withAtoms(new Query.Counted(count, twin.profile().setup().atomNumberMeans()));
        return lookUp(twin, moved).map(answer -> new LockPoint(lock, moved, answer));
    }

    /** The same cycle at the mean depth and pulse area of its group, about which single cycles scatter. */
    LockPoint atMeansOf(DensityComparison comparison, Profile profile) {
        Conditions conditions = query.conditions();
        if (comparison.depthEr() > 0) {
            conditions = conditions.withLatticeDepthEr(comparison.depthEr());
        }
        if (query.meanExcitation() != null) {
            conditions = conditions.withPulseAreaPi(comparison.areaPi() / profile.value(Parameter.PULSE_AREA_SCALE));
        }
        return new LockPoint(lock, new Query(query.atoms(), conditions, null, query.kind()), estimate);
    }

    double count() {
        return query.count();
    }

    static Optional<LockPoint> of(Twin twin, Cycle cycle) {
        // The cycle may have been corrected under another profile, which required fewer of its fields.
        if (Screening.setAside(twin.profile(), cycle) != null) {
            return Optional.empty();
        }
        Query query = Screening.query(twin.profile(), cycle);
        return lookUp(twin, query).map(estimate -> new LockPoint(cycle.labels().lock(), query, estimate));
    }

    private static Optional<Estimate> lookUp(Twin twin, Query query) {
        try {
            return Optional.of(twin.lookUp(query));
        } catch (BeyondModelException | BadFieldException noAnswer) {
            return Optional.empty();
        }
    }
}
