package org.clocktwin.internal.physics;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.IntFunction;

/** Classical spins between ideal pulses: one for the mean field, and a quadrature over the noise for the TWA. */
final class SemiclassicalDarkTime implements DarkTime {
    private final Rates rates;
    private final IdealPulses pulses;
    private final Ordering ordering;
    private final Map<Integer, Map<Integer, Course>> byIntervalsAndAtoms = new ConcurrentHashMap<>();
    private final Map<Integer, Harmonics> changesByAtoms = new ConcurrentHashMap<>();

    SemiclassicalDarkTime(Rates rates, IdealPulses pulses, Ordering ordering) {
        this.rates = rates;
        this.pulses = pulses;
        this.ordering = ordering;
    }

    @Override
    public IntFunction<Course> sites(Resolution resolution) {
        int intervals = resolution.intervals();
        Map<Integer, Course> sites = byIntervalsAndAtoms.computeIfAbsent(intervals, key -> new ConcurrentHashMap<>());
        Function<Integer, Course> solve =
                atoms -> afterFirstPulse(atoms, Quadrature.DARK_TIME).followInDark(pulses.darkSeconds(), intervals);
        return atoms -> sites.computeIfAbsent(atoms, solve);
    }

    @Override
    public IntFunction<Harmonics> changesInDelay(Resolution resolution) {
        return atoms -> changesByAtoms.computeIfAbsent(atoms, this::changeInDelay);
    }

    private Harmonics changeInDelay(int atoms) {
        Spins spins = afterFirstPulse(atoms, Quadrature.DELAY);
        spins.evolveInDark(pulses.darkSeconds());
        Counts[] changes = new Counts[2 * DELAY_HARMONICS + 1];
        for (int i = 0; i < changes.length; i++) {
            Spins probed = spins.copy();
            probed.precess(-Harmonics.phase(i, changes.length));
            probed.rotate(pulses.second());
            Counts before = probed.counts();
            probed.awaitDetection(pulses.delaySeconds());
            changes[i] = probed.counts().plus(-1, before);
        }
        return Harmonics.through(changes);
    }

    private Spins afterFirstPulse(int atoms, Quadrature noise) {
        Spins spins = new Spins(rates, ordering, atoms, noise, pulses.darkSeconds());
        spins.rotate(pulses.first());
        return spins;
    }
}
