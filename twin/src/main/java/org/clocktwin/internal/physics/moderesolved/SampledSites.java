package org.clocktwin.internal.physics.moderesolved;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import org.clocktwin.internal.compute.ParallelMemo;
import org.clocktwin.internal.physics.dynamics.DetuningGrid;
import org.clocktwin.internal.physics.dynamics.DetuningOutcome;
import org.clocktwin.internal.physics.dynamics.DrivenSiteSolver;
import org.clocktwin.internal.physics.dynamics.FringeHarmonics;
import org.clocktwin.internal.physics.dynamics.PulseTimeline;
import org.clocktwin.internal.physics.dynamics.SamplingDeviations;
import org.clocktwin.internal.physics.lattice.Occupancy;
import org.clocktwin.internal.physics.lattice.SiteSizeSubsampling;
import org.clocktwin.internal.physics.numerics.WeightedSum;
import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;
import org.clocktwin.internal.physics.problem.Problem;

/**
 * Sites whose atoms each have their own mode, averaged over samples. The samples of each size come in {@linkplain SampleAllocation
 * layers}, and each layer in independent replicas, whose scatter gives the error.
 */
public final class SampledSites implements DrivenSiteSolver {
    public static final int SITE_LIMIT = 160;

    private static final double TAIL = 3e-4;
    private static final int THIN_LAYERS_PER_FULL = 6;

    // A standard error from r replicas is itself uncertain by 1/√(2r) or more, and in a dilute lattice one or two sizes
    // dominate it. So a layer has many replicas, as long as each keeps enough draws to be stratified.
    private static final int MIN_REPLICAS = 6;
    private static final int MAX_REPLICAS = 48;
    private static final int DRAWS_TO_STRATIFY = 24;
    private static final int MIN_DRAWS = 2;

    /** A lone atom does not shift, and gets no more draws than a site of this size. */
    private static final int LONE_ATOM_COUNTS_AS = 6;

    /** Over a pulse this much shorter than the dark time, the probes' detuning does next to nothing. */
    private static final double SHORT_PULSE = 0.04;

    private record Layer(int node, int atoms, int index) {}

    private record Samples(DetuningOutcome mean, List<FringeHarmonics> replicas) {}

    private final Problem problem;
    private final ModeResolvedSolver method;
    private final TrajectorySampler sampler;
    private final DetuningGrid grid;
    private final SiteSizeSubsampling subsampling;
    private final boolean hasShortPulses;
    private final ParallelMemo<Layer, Samples> samples;

    SampledSites(Problem problem, ModeResolvedSolver method) {
        PulseTimeline timeline = PulseTimeline.of(problem.sequence());
        this.problem = problem;
        this.method = method;
        this.sampler = new TrajectorySampler(problem, method.ensemble().apply(problem), method.noise());
        this.grid = sampler.grid();
        this.subsampling = new SiteSizeSubsampling(
                timeline.seconds() * CollectiveHamiltonian.of(problem).precessionPerAtom(SITE_LIMIT), SITE_LIMIT);
        this.hasShortPulses = timeline.pulseSeconds() <= SHORT_PULSE * timeline.darkSeconds();
        this.samples = new ParallelMemo<>(method.executor(), this::solve);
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
    public double estimatedSeconds(Occupancy occupancy) {
        SampleAllocation allocation = new SampleAllocation(occupancy, subsampling);
        double seconds = 0;
        for (int atoms : occupancy.siteSizes().toArray()) {
            for (int index = 0; index <= SampleAllocation.THIN; index++) {
                if (allocation.weight(atoms, index) > 0) {
                    int draws = Math.max(MIN_DRAWS * MIN_REPLICAS, draws(atoms, index));
                    seconds += draws * sampler.estimatedSecondsPerDraw(atoms);
                }
            }
        }
        return seconds;
    }

    @Override
    public String fasterAlternative() {
        return "The twa model is far quicker than one that follows each atom, though it takes the pulses to be even.";
    }

    @Override
    public Occupancy pruned(Occupancy occupancy) {
        return occupancy.subsampled(subsampling).withoutTail(TAIL);
    }

    @Override
    public void prepare(int[] nodes, Occupancy occupancy) {
        SampleAllocation allocation = new SampleAllocation(occupancy, subsampling);
        Set<Layer> layers = new LinkedHashSet<>();
        for (int node : nodes) {
            occupancy
                    .siteSizes()
                    .forEach(atoms -> addUp(node, atoms, allocation, (weight, layer) -> layers.add(layer)));
        }
        String task = String.format(
                Locale.ROOT,
                "Sampling %.0f atoms at %.2f pi",
                occupancy.atoms(),
                problem.sequence().areaPi());
        samples.computeAll(List.copyOf(layers), method.progress(), task);
    }

    @Override
    public IntFunction<DetuningOutcome> outcomes(Occupancy occupancy, Occupancy fullest) {
        SampleAllocation allocation = new SampleAllocation(fullest, subsampling);
        return node -> {
            DetuningOutcome sum = sampler.blankAt(node);
            occupancy
                    .siteSizes()
                    .forEach(atoms -> addUp(
                            node,
                            atoms,
                            allocation,
                            (weight, layer) -> sum.add(
                                    weight * occupancy.sitesPerAtom(atoms),
                                    samples.get(layer).mean())));
            return sum;
        };
    }

    @Override
    public SamplingDeviations deviations(Occupancy occupancy, ToDoubleFunction<IntFunction<FringeHarmonics>> effect) {
        SampleAllocation allocation = new SampleAllocation(occupancy, subsampling);
        SamplingDeviations deviations = new SamplingDeviations();
        int slot = 0;
        for (int atoms = 1; atoms <= occupancy.maxSiteAtoms(); atoms++) {
            double sites = occupancy.sitesPerAtom(atoms);
            for (int index = 0; index <= SampleAllocation.THIN; slot += replicas(atoms, index), index++) {
                double weight = allocation.weight(atoms, index);
                if (sites > 0 && (weight > 0 || index == SampleAllocation.THIN)) {
                    Layer layer = new Layer(0, atoms, index);
                    double[] effects = new double[replicas(atoms, index)];
                    Arrays.setAll(effects, i -> sites * effect.applyAsDouble(node -> replica(node, layer, weight, i)));
                    deviations.add(slot, effects);
                }
            }
        }
        return deviations;
    }

    private FringeHarmonics replica(int node, Layer onResonance, double weight, int replica) {
        FringeHarmonics counts = sampler.blankAt(node).counts();
        addTerms(
                new Layer(node, onResonance.atoms(), onResonance.index()),
                weight,
                (fraction, layer) ->
                        counts.add(fraction, samples.get(layer).replicas().get(replica)));
        return counts;
    }

    private void addUp(int node, int atoms, SampleAllocation allocation, WeightedSum<Layer> sum) {
        for (int index = 0; index <= SampleAllocation.THIN; index++) {
            addTerms(new Layer(node, atoms, index), allocation.weight(atoms, index), sum);
        }
    }

    /** With short pulses the full layers are solved only on resonance, and the thin one tells what a detuning changes. */
    private void addTerms(Layer layer, double weight, WeightedSum<Layer> sum) {
        boolean isBorrowed = hasShortPulses && layer.node() != 0;
        double own = !isBorrowed ? weight : layer.index() == SampleAllocation.THIN ? 1 : 0;
        if (own != 0) {
            sum.add(own, layer);
        }
        if (own != weight) {
            sum.add(weight - own, new Layer(0, layer.atoms(), layer.index()));
        }
    }

    private int draws(int atoms, int index) {
        int full = method.effort()
                / (atoms == 1 ? LONE_ATOM_COUNTS_AS : atoms)
                / (TrajectorySampler.TRAJECTORIES_PER_DRAW * SampleAllocation.FULL_LAYERS);
        return index == SampleAllocation.THIN ? full / THIN_LAYERS_PER_FULL : full;
    }

    private int replicas(int atoms, int index) {
        return Math.max(MIN_REPLICAS, Math.min(MAX_REPLICAS, draws(atoms, index) / DRAWS_TO_STRATIFY));
    }

    private Samples solve(Layer layer) {
        int count = replicas(layer.atoms(), layer.index());
        List<DetuningOutcome> replicas = sampler.means(
                layer.atoms(),
                grid.radiansPerSecond(layer.node()),
                layer.index() * MAX_REPLICAS,
                count,
                Math.max(MIN_DRAWS, draws(layer.atoms(), layer.index()) / count));
        DetuningOutcome mean = sampler.blankAt(layer.node());
        replicas.forEach(replica -> mean.add(1.0 / count, replica));
        return new Samples(mean, replicas.stream().map(DetuningOutcome::counts).toList());
    }
}
