package org.clocktwin.internal.physics;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.IntFunction;

/** Classical spins between ideal pulses: one for the mean field, and a quadrature over the noise for the TWA. */
final class SemiclassicalDarkTime implements DarkTime {
    private static final List<Quadrature.Node> NOISE = Quadrature.normal(32);
    private static final List<Quadrature.Node> NO_NOISE = Quadrature.normal(1);

    private final Rates rates;
    private final IdealPulses pulses;
    private final Ordering ordering;
    private final List<Quadrature.Node> kicks;
    private final Map<Integer, Map<Integer, Course>> byIntervalsAndAtoms = new ConcurrentHashMap<>();

    SemiclassicalDarkTime(Rates rates, IdealPulses pulses, Ordering ordering) {
        this.rates = rates;
        this.pulses = pulses;
        this.ordering = ordering;
        this.kicks = ordering == Ordering.WIGNER ? NOISE : NO_NOISE;
    }

    @Override
    public IntFunction<Course> sites(Resolution resolution) {
        int intervals = resolution.intervals();
        Map<Integer, Course> sites = byIntervalsAndAtoms.computeIfAbsent(intervals, key -> new ConcurrentHashMap<>());
        Function<Integer, Course> solve = atoms -> solve(atoms, intervals);
        return atoms -> sites.computeIfAbsent(atoms, solve);
    }

    private Course solve(int atoms, int intervals) {
        Spins spins = afterFirstPulse(atoms);
        Course course = new Course(intervals);
        for (int sample = 0; sample <= intervals; sample++) {
            if (sample > 0) {
                spins.evolveInDark(pulses.darkSeconds() / intervals);
            }
            spins.addMeanTo(course, sample);
        }
        return course;
    }

    /** The kick across the pulse's plane changes no population and averages out of the coherence. */
    private Spins afterFirstPulse(int atoms) {
        Spins spins = new Spins(rates, ordering, atoms, kicks.size());
        for (int i = 0; i < spins.count(); i++) {
            double kick = kicks.get(i).x() * Math.sqrt(atoms) / 2;
            double z = -atoms / 2.0 * pulses.cosFirst() + kick * pulses.sinFirst();
            spins.weight[i] = kicks.get(i).weight();
            spins.e[i] = atoms / 2.0 + z;
            spins.g[i] = atoms / 2.0 - z;
            spins.re[i] = atoms / 2.0 * pulses.sinFirst() + kick * pulses.cosFirst();
        }
        return spins;
    }
}
