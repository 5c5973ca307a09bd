package org.clocktwin.internal.pipeline.advice;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.clocktwin.internal.cycle.BadFieldException;
import org.clocktwin.internal.cycle.Conditions;
import org.clocktwin.internal.cycle.grouping.DepthGroups;
import org.clocktwin.internal.cycle.result.Advice;
import org.clocktwin.internal.cycle.result.Result;
import org.clocktwin.internal.cycle.result.Status;
import org.clocktwin.internal.estimation.ArrivalCheck;
import org.clocktwin.internal.estimation.Twin;
import org.clocktwin.internal.estimation.advice.Advisor;
import org.clocktwin.internal.estimation.advice.OperatingPoint;
import org.clocktwin.internal.estimation.correction.Medians;
import org.clocktwin.internal.estimation.tracking.LineCentreMeasurement;
import org.clocktwin.internal.physics.problem.BeyondModelException;
import org.clocktwin.internal.profile.Profile;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Where each lock of one clock is working now, at each of its depths, and the advice that follows. One thread may add
 * results while another asks for advice.
 */
public final class OperatingPoints {
    private static final Logger LOG = LoggerFactory.getLogger(OperatingPoints.class);

    /** Advice takes a while, and nobody reads it for more locks than this. */
    private static final int MAX_LOCKS = 16;

    private static final int INTERVALS = 33;

    /** The relative change of the atom number that renews the advice. Medians of 32 loads fluctuate far less. */
    private static final double NOTABLE_CHANGE = 0.15;

    /** The same for the median pulse area, times, half width and density scale, which are set more closely. */
    private static final double NOTABLE_CHANGE_OF_CONDITIONS = 0.02;

    private final String clock;
    private final Map<String, LockDepths> locks = new LinkedHashMap<>();
    private final double[] intervalsSeconds = new double[INTERVALS];
    private final ArrivalCheck arrivals = new ArrivalCheck();
    private final AtomicReference<@Nullable Advice> arrivalWarning = new AtomicReference<>();
    private long intervals;
    private @Nullable Instant lastTime;

    /** The points whose advice still holds, and the profile that it was given under. */
    private List<OperatingPoint> advised = List.of();

    private String advisedProfileHash = "";

    public OperatingPoints(String clock) {
        this.clock = clock;
    }

    public synchronized void add(Result result) {
        Instant time = result.cycle().timing().trackingTime();
        if (lastTime != null && time.isAfter(lastTime)) {
            intervalsSeconds[(int) (intervals++ % INTERVALS)] = LineCentreMeasurement.secondsBetween(lastTime, time);
        }
        lastTime = time;
        arrivals.add(result.cycle(), clock).ifPresent(arrivalWarning::set);
        String lock = result.cycle().labels().lock();
        if (result.verdict().status() == Status.OK && (locks.size() < MAX_LOCKS || locks.containsKey(lock))) {
            locks.computeIfAbsent(lock, name -> new LockDepths())
                    .add(
                            result.cycle(),
                            requireNonNull(result.verdict().ensemble()).depthEr());
        }
    }

    /** For each point with enough cycles whose profile, conditions or atom number have changed since its last advice. */
    public List<Advice> newAdvice(Twin twin, double targetFractional, int minCycles) {
        Profile profile = twin.profile();
        List<OperatingPoint> points = points(profile, minCycles);
        List<OperatingPoint> earlier = profile.hash().equals(advisedProfileHash) ? advised : List.of();
        List<OperatingPoint> covered = new ArrayList<>();
        List<Advice> advice = new ArrayList<>();
        for (OperatingPoint point : points) {
            Optional<OperatingPoint> similar = earlier.stream()
                    .filter(then -> areSimilar(profile, then, point))
                    .findAny();
            covered.add(similar.orElse(point));
            if (similar.isEmpty()) {
                advice.addAll(adviceAt(point, points, twin, targetFractional));
            }
        }
        // Only now, so that an attempt that has failed is repeated whole.
        Optional.ofNullable(arrivalWarning.getAndSet(null)).ifPresent(advice::add);
        advised = covered;
        advisedProfileHash = profile.hash();
        return advice;
    }

    private List<Advice> adviceAt(OperatingPoint point, List<OperatingPoint> all, Twin twin, double targetFractional) {
        // Locks of similar density say nothing of how many atoms could be loaded.
        double highest = all.get(all.size() - 1).count();
        Advisor.Aims aims =
                new Advisor.Aims(targetFractional, cycleSeconds(), highest > 2 * point.count() ? highest : null);
        List<Advice> advice = new ArrayList<>();
        try {
            Advisor advisor = new Advisor(twin.predictor(), point, aims);
            advice.addAll(List.of(advisor.correction(), advisor.cancel(), advisor.ceiling()));
            // The lowest density is the one that a clock is run at, so the measurement is planned for it.
            if (point.equals(all.get(0))) {
                advisor.measure().ifPresent(advice::add);
            }
        } catch (BeyondModelException | BadFieldException beyond) {
            LOG.warn("no advice for lock {} of {}: {}", point.lock(), clock, beyond.getMessage());
        }
        return advice;
    }

    /** From the lowest density up. */
    private synchronized List<OperatingPoint> points(Profile profile, int minCycles) {
        return locks.values().stream()
                .flatMap(lock -> lock.withAtLeast(minCycles))
                .map(recent -> recent.point(clock, profile))
                .sorted(Comparator.comparingDouble(OperatingPoint::count))
                .toList();
    }

    private synchronized double cycleSeconds() {
        double seconds = Medians.of(Arrays.copyOf(intervalsSeconds, (int) Math.min(intervals, INTERVALS)));
        return seconds >= ArrivalCheck.MIN_CYCLE_SECONDS ? seconds : 1;
    }

    private static boolean areSimilar(Profile profile, OperatingPoint then, OperatingPoint now) {
        Conditions before = then.query().conditions();
        Conditions after = now.query().conditions();
        double atomRatio =
                profile.detector().atomsOf(now.count()) / profile.detector().atomsOf(then.count());
        double excitationChange = Objects.requireNonNullElse(now.query().meanExcitation(), 0.0)
                - Objects.requireNonNullElse(then.query().meanExcitation(), 0.0);
        return Objects.equals(then.lock(), now.lock())
                && RecentOperatingPoint.areAlike(before, after, NOTABLE_CHANGE_OF_CONDITIONS)
                && DepthGroups.areSame(profile.depthEr(before), profile.depthEr(after))
                && Math.abs(Math.log(atomRatio)) < NOTABLE_CHANGE
                && Math.abs(excitationChange) < NOTABLE_CHANGE / 4;
    }
}
