package org.clocktwin.internal.pipeline.live;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.stream.Collectors;
import org.clocktwin.internal.cycle.result.Result;
import org.clocktwin.internal.estimation.ClockState;
import org.clocktwin.internal.physics.problem.Species;
import org.clocktwin.internal.pipeline.chain.ActiveProfile;
import org.clocktwin.internal.pipeline.chain.ClockRegistry;
import org.clocktwin.internal.pipeline.port.Adoption;
import org.clocktwin.internal.pipeline.port.ClockProfiles;
import org.clocktwin.internal.pipeline.port.History;
import org.clocktwin.internal.pipeline.port.Journal;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.Profiles;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Brings a service's clocks back to where its journal ends. */
final class Recovery {
    private static final Logger LOG = LoggerFactory.getLogger(Recovery.class);

    /** Enough to hold the newest result of every lock of an interleaved clock. */
    private static final int RESULTS_TO_RECALL = 64;

    private final Journal journal;
    private final ClockProfiles configured;
    private final ClockRegistry<LiveClock> clocks;
    private final Executor pool;

    Recovery(Journal journal, ClockProfiles configured, ClockRegistry<LiveClock> clocks, Executor pool) {
        this.journal = journal;
        this.configured = configured;
        this.clocks = clocks;
        this.pool = pool;
    }

    /** Fills the registry, and gives the stored cycles that still need their results, each under its own profile. */
    List<QueuedCycle> restore() {
        Map<String, List<Adoption>> adoptions =
                journal.adoptions().stream().collect(Collectors.groupingBy(Adoption::clock));
        adoptions.values().forEach(history -> clocks.add(recall(history.get(history.size() - 1))));
        recordChangedProfiles();
        configured.names().stream().filter(name -> clocks.find(name).isEmpty()).forEach(name -> {
            Profile profile = configured.profileOf(name);
            clocks.add(new LiveClock(name, profile.hash(), clocks.activate(profile), pool));
        });

        Map<Adoption, ActiveProfile> profiles = new HashMap<>();
        List<QueuedCycle> pending = new ArrayList<>();
        for (Journal.StoredCycle stored : journal.pendingCycles()) {
            LiveClock clock = clocks.get(requireNonNull(stored.cycle().labels().clock()));
            Adoption adoption = requireNonNull(adoptions.get(clock.name())).stream()
                    .filter(candidate -> candidate.afterCycle() < stored.number())
                    .reduce((older, newer) -> newer)
                    .orElseThrow();
            ActiveProfile profile = profiles.computeIfAbsent(adoption, first -> clocks.activate(parse(first)));
            clock.recall(stored.cycle());
            clock.addPending(1);
            pending.add(QueuedCycle.restored(clock, stored, profile));
        }
        return pending;
    }

    private LiveClock recall(Adoption last) {
        String name = last.clock();
        Profile recorded = parse(last);
        Profile given = configuredFor(name, recorded.species());
        LiveClock clock;
        if (given != null && !given.hash().equals(last.configuredHash())) {
            LiveClock.requireSameSpecies(name, recorded, given);
            LOG.info("{}: the profile has changed since the last start, and is adopted as {}", name, given.hash());
            clock = new LiveClock(name, given.hash(), clocks.activate(given), pool);
        } else {
            if (given != null && !given.hash().equals(last.hash())) {
                LOG.info("{}: the profile {} stays in force, as adopted at {}", name, last.hash(), last.time());
            }
            clock = new LiveClock(name, last.configuredHash(), clocks.activate(recorded), pool);
            clock.adopt(clock.activeProfile());
        }
        journal.state(name).map(ClockState::fromBytes).ifPresent(clock::advanceTo);
        for (History.Entry<Result> entry : journal.latestResults(name, RESULTS_TO_RECALL)) {
            clock.recall(entry.value().cycle());
            clock.show(entry.value());
        }
        return clock;
    }

    /** A profile that serves any label does not claim the clocks of another species that the store holds from before. */
    private @Nullable Profile configuredFor(String name, Species species) {
        boolean isServed = configured.names().contains(name)
                || (configured.serves(name)
                        && configured.profileOf(name).species().equals(species));
        return isServed ? configured.profileOf(name) : null;
    }

    private void recordChangedProfiles() {
        List<LiveClock> changed =
                clocks.all().filter(clock -> !clock.isRecorded()).toList();
        journal.commit(changes -> changed.forEach(clock ->
                changes.addAdoption(clock.adoptionOf(clock.activeProfile().profile(), changes.lastCycleNumber()))));
        changed.forEach(clock -> clock.adopt(clock.activeProfile()));
    }

    private static Profile parse(Adoption adoption) {
        return Profiles.parse(adoption.yaml(), "the stored profile of " + adoption.clock(), List.of());
    }
}
