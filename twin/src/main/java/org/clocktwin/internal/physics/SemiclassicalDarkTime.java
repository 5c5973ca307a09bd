package org.clocktwin.internal.physics;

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
    public Course course(Occupancy occupancy, Resolution resolution) {
        int intervals = resolution.intervals();
        return Course.sum(
                occupancy, atoms -> courses.get(new Site(atoms, intervals), Course.size(intervals), this::follow));
    }

    @Override
    public Harmonics changeInDelay(Occupancy occupancy) {
        Harmonics sum = new Harmonics(DELAY_HARMONICS);
        occupancy.addUp(atoms -> changesByAtoms.get(atoms, Harmonics.size(DELAY_HARMONICS), this::change), sum::add);
        return sum;
    }

    private Course follow(Site site) {
        return afterFirstPulse(site.atoms(), Quadrature.DARK_TIME).followInDark(pulses.darkSeconds(), site.intervals());
    }

    private Harmonics change(int atoms) {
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
