package org.clocktwin.internal.pipeline.live;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.Timing;
import org.clocktwin.internal.cycle.result.Result;
import org.clocktwin.internal.cycle.result.Status;
import org.clocktwin.internal.pipeline.chain.ActiveProfile;
import org.clocktwin.internal.pipeline.chain.RunningClock;
import org.clocktwin.internal.pipeline.port.Adoption;
import org.clocktwin.internal.pipeline.port.ClockView;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.text.InputException;
import org.jspecify.annotations.Nullable;

/** One clock of a service, as of the last commit. Any thread may read it; only the journal's thread changes it. */
final class LiveClock extends RunningClock {
    private final String configuredHash;
    private final Backlog backlog;
    private final Map<String, Result> latestOfLock = new LinkedHashMap<>();
    private final AtomicInteger pending = new AtomicInteger();
    private volatile boolean recorded;
    private volatile @Nullable Timing timingBeforeStart;
    private volatile @Nullable Instant lastArrival;

    LiveClock(String name, String configuredHash, ActiveProfile profile, Executor pool) {
        super(name, profile);
        this.configuredHash = configuredHash;
        backlog = new Backlog(pool);
    }

    Backlog backlog() {
        return backlog;
    }

    /** Whether the journal has the adoption of the active profile. */
    boolean isRecorded() {
        return recorded;
    }

    Adoption adoptionOf(Profile profile, long afterCycle) {
        return new Adoption(name(), Instant.now(), afterCycle, profile.hash(), profile.toYaml(), configuredHash);
    }

    /** To be called once the adoption is in the journal. */
    @Override
    public void adopt(ActiveProfile next) {
        super.adopt(next);
        recorded = true;
    }

    /** Takes the clock's newest stored cycles at a start, in order. */
    void recall(Cycle cycle) {
        restoreLock(cycle.labels().lock());
        timingBeforeStart = cycle.timing();
    }

    @Nullable
    Timing timingBeforeStart() {
        return timingBeforeStart;
    }

    void addPending(int change) {
        pending.addAndGet(change);
    }

    void setLastArrival(Instant arrival) {
        lastArrival = arrival;
    }

    /** An empty cycle says nothing of its lock. */
    synchronized void show(Result result) {
        if (result.verdict().status() == Status.EMPTY) {
            return;
        }
        String lock = result.cycle().labels().lock();
        latestOfLock.remove(lock);
        latestOfLock.put(lock, result);
    }

    synchronized ClockView view() {
        return new ClockView(
                name(),
                activeProfile().profile(),
                state(),
                List.copyOf(latestOfLock.values()),
                lastArrival,
                pending.get());
    }

    static void requireSameSpecies(String clock, Profile present, Profile next) {
        if (!present.species().equals(next.species())) {
            throw new InputException("clock " + clock + " holds "
                    + present.species().label()
                    + ", so it cannot adopt a profile for " + next.species().label()
                    + "; give the other clock a name of its own");
        }
    }
}
