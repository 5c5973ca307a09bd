package org.clocktwin.internal.estimation.fit.cycles;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import org.clocktwin.internal.cycle.Conditions;
import org.clocktwin.internal.cycle.grouping.DepthGroups;
import org.clocktwin.internal.estimation.table.Query;
import org.clocktwin.internal.physics.problem.InitialState;
import org.clocktwin.internal.profile.Profile;
import org.jspecify.annotations.Nullable;

/**
 * Sorts cycles into {@link ConditionGroup}s. Logged conditions may jitter, so each is clustered about a running mean.
 */
public final class ConditionGroups {
    /** For every condition but the depth, which has the same rule here as in a live twin. */
    private static final double SAME_FRACTION = 0.02;

    private static final int ABSENT = -1;

    private record Key(
            @Nullable String setting, @Nullable InitialState initialState, int depth, List<Integer> others) {}

    private final Profile profile;
    private final Map<Key, ConditionGroup> groups = new HashMap<>();
    private final Clusters depths = new Clusters(DepthGroups::areSame);
    private final List<Clusters> others = new ArrayList<>();

    ConditionGroups(Profile profile) {
        this.profile = profile;
    }

    /** Every numeric condition but the depth; null where the cycle has the profile's. */
    public static List<@Nullable Double> numbersOf(Conditions conditions) {
        return Arrays.asList(
                conditions.pulseAreaPi(),
                conditions.darkSeconds(),
                conditions.pulseSeconds(),
                conditions.lockHalfWidthHz(),
                conditions.densityScale());
    }

    ConditionGroup of(@Nullable String setting, Query query) {
        Conditions conditions = query.conditions();
        List<Integer> clusters = new ArrayList<>();
        for (Double number : numbersOf(conditions)) {
            if (others.size() == clusters.size()) {
                others.add(new Clusters((mean, value) -> Math.abs(value - mean) <= SAME_FRACTION * mean));
            }
            clusters.add(others.get(clusters.size()).add(number));
        }
        Double meanExcitation = query.meanExcitation();
        if (meanExcitation != null) {
            // The area is then solved for, and scatters with the readout: it counts in steps of about 0.1π.
            clusters.add((int) Math.round(10 * StrictMath.acos(1 - 2 * meanExcitation) / Math.PI));
        }
        return groups.computeIfAbsent(
                new Key(setting, conditions.initialState(), depths.add(profile.depthEr(conditions)), clusters),
                key -> new ConditionGroup(groups.size(), setting, key.depth()));
    }

    private static final class Clusters {
        private final BiPredicate<Double, Double> isNear;
        private final List<DoubleSummaryStatistics> members = new ArrayList<>();

        Clusters(BiPredicate<Double, Double> isNear) {
            this.isNear = isNear;
        }

        /** The oldest cluster that is near takes the value, so that a stray value cannot split it. */
        int add(@Nullable Double value) {
            if (value == null) {
                return ABSENT;
            }
            int cluster = 0;
            while (cluster < members.size() && !isNear.test(members.get(cluster).getAverage(), value)) {
                cluster++;
            }
            if (cluster == members.size()) {
                members.add(new DoubleSummaryStatistics());
            }
            members.get(cluster).accept(value);
            return cluster;
        }
    }
}
