package org.clocktwin.internal.physics;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;

/** The collective master equation between ideal pulses. */
final class ExactDarkTime implements DarkTime {
    private static final long SHARED_NUMBERS = Memo.sharedNumbers(2_000_000);
    private static final BoundedCache<Observable, ComplexVector[]> SHARED =
            new BoundedCache<>(SHARED_NUMBERS, samples -> 2L * samples.length * samples[0].size());

    /** The populations (order 0, as e + ig) or the coherence of one atom (order 1), at any pulse area. */
    private record Observable(Rates rates, double seconds, Resolution resolution, int order) {
        void follow(ObjIntConsumer<ComplexVector> sink) {
            if (2L * (resolution.intervals() + 1) * JumpChain.index(0, resolution.mostAtoms()) > SHARED_NUMBERS / 8) {
                solve(sink);
                return;
            }
            ComplexVector[] samples = SHARED.get(this, Observable::samples);
            for (int sample = 0; sample < samples.length; sample++) {
                sink.accept(samples[sample], sample);
            }
        }

        private ComplexVector[] samples() {
            ComplexVector[] samples = new ComplexVector[resolution.intervals() + 1];
            solve((value, sample) -> samples[sample] = value);
            return samples;
        }

        private void solve(ObjIntConsumer<ComplexVector> sink) {
            JumpChain chain = new JumpChain(rates, order, resolution.mostAtoms());
            chain.follow(
                    order == 0 ? counts(resolution.mostAtoms()) : ones(chain), seconds, resolution.intervals(), sink);
        }
    }

    private final Rates rates;
    private final IdealPulses pulses;
    private final Memo<Resolution, Course[]> solved = new Memo<>();
    private final Memo<Integer, Harmonics[]> changes = new Memo<>();

    ExactDarkTime(Rates rates, IdealPulses pulses) {
        this.rates = rates;
        this.pulses = pulses;
    }

    /** The observable e + ig, which carries both counts through one solution. */
    static ComplexVector counts(int mostAtoms) {
        ComplexVector counts = new ComplexVector(JumpChain.index(0, mostAtoms + 1));
        for (int e = 0; e <= mostAtoms; e++) {
            for (int g = 0; e + g <= mostAtoms; g++) {
                counts.re[JumpChain.index(e, g)] = e;
                counts.im[JumpChain.index(e, g)] = g;
            }
        }
        return counts;
    }

    static ComplexVector ones(JumpChain chain) {
        ComplexVector ones = chain.observable();
        Arrays.fill(ones.re, 1);
        return ones;
    }

    @Override
    public IntFunction<Course> sites(Resolution resolution) {
        Course[] sites =
                solved.get(resolution, resolution.mostAtoms() * Course.size(resolution.intervals()), this::solve);
        return atoms -> sites[atoms];
    }

    @Override
    public IntFunction<Harmonics> changesInDelay(Resolution resolution) {
        Harmonics[] sites = changes.get(
                resolution.mostAtoms(),
                resolution.mostAtoms() * Harmonics.size(DELAY_HARMONICS),
                most -> ExactDelay.changes(rates, pulses, most));
        return atoms -> sites[atoms];
    }

    private Course[] solve(Resolution resolution) {
        Binomials start = new Binomials(pulses.excitation(), resolution.mostAtoms());
        Course[] sites = new Course[resolution.mostAtoms() + 1];
        Arrays.setAll(sites, atoms -> new Course(resolution.intervals()));
        new Observable(rates, pulses.darkSeconds(), resolution, 0).follow((counts, sample) -> {
            for (int n = 1; n < sites.length; n++) {
                sites[n].addPopulations(sample, start.mean(counts.re, n), start.mean(counts.im, n));
            }
        });
        new Observable(rates, pulses.darkSeconds(), resolution, 1).follow((tagged, sample) -> {
            for (int n = 1; n < sites.length; n++) {
                double scale = n * pulses.first().sin() / 2;
                sites[n].addCoherence(
                        sample, scale * start.mean(tagged.re, n - 1), scale * start.mean(tagged.im, n - 1));
            }
        });
        return sites;
    }
}
