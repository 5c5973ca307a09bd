package org.clocktwin.internal.physics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Sites of atoms that each have their own mode, averaged over samples.
 *
 * <p>Between Ramsey pulses the detuning only turns the phase. So the first pulse and the dark time are solved once, and
 * the second pulse for a few phases; the grid then needs to follow only the slow change within the pulses.
 */
final class SampledSites implements DrivenSites {
    static final int SITE_LIMIT = 160;

    private static final int REPLICAS = 16;
    private static final int FEWEST_DRAWS = 2;
    private static final int FEWEST_ATOMS_FOR_EFFORT = 6;
    private static final double RADIANS_PER_STEP = 0.8;

    private record Batch(int node, int atoms, int replica) {}

    private final Problem problem;
    private final AtomByAtom method;
    private final Ensemble ensemble;
    private final Timeline timeline;
    private final DetuningGrid grid;
    private final Turn[] phases;
    private final Workers<Batch, Outcome> outcomes;

    SampledSites(Problem problem, AtomByAtom method) {
        this.problem = problem;
        this.method = method;
        this.ensemble = method.ensemble().apply(problem);
        this.timeline = Timeline.of(problem.sequence());
        if (timeline.isRabi()) {
            grid = DetuningGrid.of(0.9, timeline.pulseSeconds(), 8);
        } else {
            grid = timeline.pulseSeconds() == 0
                    ? DetuningGrid.SINGLE
                    : DetuningGrid.of(0.25, timeline.pulseSeconds(), 3);
        }
        phases = new Turn[2 * highestHarmonic() + 1];
        Arrays.setAll(phases, i -> Turn.of(-Harmonics.phase(i, phases.length)));
        outcomes = new Workers<>(method.executor(), this::solve);
    }

    @Override
    public DetuningGrid grid() {
        return grid;
    }

    @Override
    public int siteLimit() {
        return SITE_LIMIT;
    }

    @Override
    public double tail() {
        return 3e-4;
    }

    @Override
    public void prepare(int[] nodes, Occupancy occupancy) {
        List<Batch> batches = new ArrayList<>();
        for (int replica = 0; replica < REPLICAS; replica++) {
            for (int node : nodes) {
                for (int atoms : occupancy.siteSizes().toArray()) {
                    batches.add(new Batch(node, atoms, replica));
                }
            }
        }
        String task = String.format(
                Locale.ROOT,
                "Sampling %.0f atoms at %.2f pi",
                occupancy.atoms(),
                problem.sequence().areaPi());
        outcomes.computeAll(batches, method.progress(), task);
    }

    @Override
    public List<IntFunction<Outcome>> replicas(int node, int mostAtoms) {
        return IntStream.range(0, REPLICAS)
                .<IntFunction<Outcome>>mapToObj(replica -> atoms -> outcomes.get(new Batch(node, atoms, replica)))
                .toList();
    }

    /** An instant pulse makes a pure cosine. Collisions in and after the second pulse add harmonics. */
    private int highestHarmonic() {
        if (!timeline.hasSecondPulse()) {
            return 0;
        }
        double lateSeconds = timeline.pulseSeconds() + problem.detection().delaySeconds();
        if (lateSeconds == 0) {
            return 1;
        }
        return lateSeconds <= timeline.darkSeconds() / 10 ? 2 : 3;
    }

    private Outcome solve(Batch batch) {
        int atoms = batch.atoms();
        // Opposite kicks on the same modes cancel the noise's first order.
        double[] signs = method.noise() == Noise.NONE ? new double[] {1} : new double[] {1, -1};
        int draws = Math.max(FEWEST_DRAWS, method.effort() / Math.max(atoms, FEWEST_ATOMS_FOR_EFFORT) / (2 * REPLICAS));
        int modes = Ensemble.QUANTILES_PER_ATOM * atoms;
        Strata strata = new Strata(problem.seed(), atoms, batch.replica(), draws, modes + 2);
        Course course = new Course(Timeline.INTERVALS);
        Counts[] counts = new Counts[phases.length];
        Arrays.fill(counts, Counts.NONE);
        for (int i = 0; i < draws; i++) {
            int draw = i;
            Atoms site = new Atoms(
                    problem, ensemble.draw(atoms, dimension -> strata.quantile(draw, dimension)), RADIANS_PER_STEP);
            double[] realKicks = method.noise().kicks(atoms, strata.quantile(draw, modes), strata);
            double[] imaginaryKicks = method.noise().kicks(atoms, strata.quantile(draw, modes + 1), strata);
            for (double sign : signs) {
                site.start(timeline.startsExcited(), sign, realKicks, imaginaryKicks);
                follow(site, grid.radiansPerSecond(batch.node()), 1.0 / (draws * signs.length), course, counts);
            }
        }
        return new Outcome(
                timeline.isRabi() || batch.node() == 0 ? course : Outcome.UNFOLLOWED, Harmonics.through(counts));
    }

    private void follow(Atoms site, double detuning, double weight, Course course, Counts[] counts) {
        int intervals = Timeline.INTERVALS;
        if (!timeline.isRabi()) {
            site.pulse(timeline.firstRadians(), detuning, timeline.pulseSeconds());
        }
        site.addTo(course, 0, weight);
        for (int sample = 1; sample <= intervals; sample++) {
            if (timeline.isRabi()) {
                site.pulse(timeline.firstRadians() / intervals, detuning, timeline.pulseSeconds() / intervals);
            } else {
                site.waitInDark(timeline.darkSeconds() / intervals);
            }
            site.addTo(course, sample, weight);
        }
        double[] beforeSecondPulse = site.snapshot();
        for (int i = 0; i < phases.length; i++) {
            site.resume(beforeSecondPulse, phases[i]);
            if (timeline.hasSecondPulse()) {
                site.pulse(timeline.secondRadians(), detuning, timeline.pulseSeconds());
            }
            site.waitInDark(problem.detection().delaySeconds());
            counts[i] = counts[i].plus(weight, site.counts());
        }
    }
}
