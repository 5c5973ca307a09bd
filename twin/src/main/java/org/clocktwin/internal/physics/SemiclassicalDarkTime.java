package org.clocktwin.internal.physics;

import java.util.function.IntFunction;

/** Classical spins between ideal pulses: one for the mean field, and a quadrature over the noise for the TWA. */
final class SemiclassicalDarkTime implements DarkTime {
    private record Site(int atoms, int intervals) {}

    private final Rates rates;
    private final IdealPulses pulses;
    private final Ordering ordering;
    private final Memo<Site, Course> courses = new Memo<>();
    private final Memo<Integer, Harmonics> changesByAtoms = new Memo<>();

    SemiclassicalDarkTime(Rates rates, IdealPulses pulses, Ordering ordering) {
        this.rates = rates;
        this.pulses = pulses;
        this.ordering = ordering;
    }

    @Override
    public IntFunction<Course> sites(Resolution resolution) {
        int intervals = resolution.intervals();
        return atoms -> courses.get(new Site(atoms, intervals), Course.size(intervals), this::course);
    }

    @Override
    public IntFunction<Harmonics> changesInDelay(Resolution resolution) {
        return atoms -> changesByAtoms.get(atoms, Harmonics.size(DELAY_HARMONICS), this::changeInDelay);
    }

    private Course course(Site site) {
        return afterFirstPulse(site.atoms(), Quadrature.DARK_TIME).followInDark(pulses.darkSeconds(), site.intervals());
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
