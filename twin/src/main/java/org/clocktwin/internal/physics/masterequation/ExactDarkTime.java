package org.clocktwin.internal.physics.masterequation;

import com.github.benmanes.caffeine.cache.Cache;
import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import org.clocktwin.internal.compute.Caches;
import org.clocktwin.internal.compute.Memo;
import org.clocktwin.internal.physics.dynamics.DarkTimeSolver;
import org.clocktwin.internal.physics.dynamics.FringeHarmonics;
import org.clocktwin.internal.physics.dynamics.IdealPulses;
import org.clocktwin.internal.physics.dynamics.SpinTimeSeries;
import org.clocktwin.internal.physics.dynamics.TimeResolution;
import org.clocktwin.internal.physics.lattice.Occupancy;
import org.clocktwin.internal.physics.numerics.ComplexVector;
import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;

/**
 * The collective master equation between ideal pulses, by {@link JumpChain}s that start from binomial populations.
 */
public final class ExactDarkTime implements DarkTimeSolver {
    private static final long SHARED_NUMBERS = Caches.limitedByHeap(2_000_000);
    private static final Cache<Observable, ComplexVector[]> SHARED =
            Caches.ofDoubles(SHARED_NUMBERS, samples -> 2 * samples.length * samples[0].size());

    /** The populations (order 0, as e + ig) or the coherence of one atom (order 1), at any pulse area. */
    private record Observable(
            CollectiveHamiltonian hamiltonian, int order, int maxSiteAtoms, double seconds, int intervals, Pade pade) {
        void follow(ObjIntConsumer<ComplexVector> reader) {
            if (2L * (intervals + 1) * JumpChain.index(0, maxSiteAtoms) > SHARED_NUMBERS / 8) {
                solve(reader);
                return;
            }
            ComplexVector[] samples = SHARED.get(this, Observable::samples);
            for (int sample = 0; sample < samples.length; sample++) {
                reader.accept(samples[sample], sample);
            }
        }

        private ComplexVector[] samples() {
            ComplexVector[] samples = new ComplexVector[intervals + 1];
            solve((value, sample) -> samples[sample] = value.copy());
            return samples;
        }

        private void solve(ObjIntConsumer<ComplexVector> reader) {
            JumpChain chain = JumpChain.of(hamiltonian, order, maxSiteAtoms);
            chain.follow(
                    order == 0 ? JumpChain.counts(maxSiteAtoms) : chain.constant(1), seconds, intervals, pade, reader);
        }
    }

    private record Plan(Observable populations, Observable coherence) {}

    private final CollectiveHamiltonian hamiltonian;
    private final IdealPulses pulses;
    private final ExactDelay delay;
    private final Memo<Plan, SpinTimeSeries[]> solved = new Memo<>();

    public ExactDarkTime(CollectiveHamiltonian hamiltonian, IdealPulses pulses) {
        this.hamiltonian = hamiltonian;
        this.pulses = pulses;
        this.delay = new ExactDelay(hamiltonian, pulses);
    }

    @Override
    public SpinTimeSeries timeSeries(Occupancy occupancy, TimeResolution resolution) {
        Plan plan = new Plan(
                observable(0, occupancy, resolution.intervals()),
                observable(1, occupancy, resolution.phaseIntervals()));
        SpinTimeSeries[] sites = solved.get(plan, this::solve);
        return SpinTimeSeries.sum(occupancy, atoms -> sites[atoms]);
    }

    @Override
    public FringeHarmonics changeInDelay(Occupancy occupancy) {
        return delay.change(occupancy);
    }

    private Observable observable(int order, Occupancy occupancy, int intervals) {
        Pade pade = JumpChain.steps(hamiltonian, order, occupancy, pulses.darkSeconds(), intervals);
        return new Observable(
                hamiltonian, order, occupancy.maxSiteAtomsRoundedUp(), pulses.darkSeconds(), intervals, pade);
    }

    private SpinTimeSeries[] solve(Plan plan) {
        Observable populations = plan.populations();
        Binomials start = new Binomials(pulses.excitation(), populations.maxSiteAtoms());
        SpinTimeSeries[] sites = new SpinTimeSeries[populations.maxSiteAtoms() + 1];
        Arrays.setAll(
                sites,
                atoms -> new SpinTimeSeries(
                        populations.intervals(), plan.coherence().intervals()));
        if (hamiltonian.losses().egPerSecond() == 0) {
            addSeparatePopulations(populations, start, sites);
        } else {
            populations.follow((counts, sample) -> {
                for (int n = 1; n < sites.length; n++) {
                    sites[n].addPopulations(sample, start.mean(counts.re, n), start.mean(counts.im, n));
                }
            });
        }
        plan.coherence().follow((tagged, sample) -> {
            for (int n = 1; n < sites.length; n++) {
                double scale = n * pulses.first().sin() / 2;
                sites[n].addCoherence(
                        sample, scale * start.mean(tagged.re, n - 1), scale * start.mean(tagged.im, n - 1));
            }
        });
        return sites;
    }

    /** Where no collision takes an atom of each state, the excited atoms have a chain of their own, and the others decay. */
    private void addSeparatePopulations(Observable populations, Binomials start, SpinTimeSeries[] sites) {
        JumpChain chain = JumpChain.ofExcited(hamiltonian, populations.maxSiteAtoms());
        ComplexVector excited = chain.constant(0);
        Arrays.setAll(excited.re, atoms -> atoms);
        double groundDecay = hamiltonian.losses().gPerSecond() * populations.seconds() / populations.intervals();
        chain.follow(excited, populations.seconds(), populations.intervals(), populations.pade(), (left, sample) -> {
            double ground = (1 - pulses.excitation()) * StrictMath.exp(-groundDecay * sample);
            for (int n = 1; n < sites.length; n++) {
                sites[n].addPopulations(sample, start.meanByExcited(left.re, n), n * ground);
            }
        });
    }
}
