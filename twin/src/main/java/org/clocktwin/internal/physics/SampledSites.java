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
 * <p>The samples of each size of site come in layers. A loading takes more layers of the sizes that hold more of its
 * atoms, and a fraction of the last, so that the result is continuous in the atom number. The fullest sites cost the
 * most and matter the least, so the rare ones get one thin layer.
 */
final class SampledSites implements DrivenSites {
    static final int SITE_LIMIT = 160;

    private static final int REPLICAS = 6;
    private static final int LAYERS = 4;
    private static final int FEWEST_DRAWS = 2;

    /** A lone atom does not shift, and gets no more draws than a site of this size. */
    private static final int LONE_ATOM_COUNTS_AS = 6;

    /** The index of the thin layer, which comes after the full ones. */
    private static final int THIN = LAYERS;

    private static final int THIN_LAYERS_PER_FULL = 6;

    /** Up to this depth a size has only the thin layer, and from twice this depth only full ones. */
    private static final double THIN_DEPTH = 0.25;

    private record Layer(int node, int atoms, int index) {}

    private final Problem problem;
    private final AtomByAtom method;
    private final Sampler sampler;
    private final DetuningGrid grid;
    private final Workers<Layer, List<Outcome>> outcomes;

    SampledSites(Problem problem, AtomByAtom method) {
        this.problem = problem;
        this.method = method;
        this.sampler = new Sampler(problem, method.ensemble().apply(problem), method.noise());
        this.grid = sampler.grid();
        this.outcomes = new Workers<>(method.executor(), this::solve, layer -> 3 * Outcome.SIZE);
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
        double[] depths = depths(occupancy);
        List<Layer> layers = new ArrayList<>();
        for (int node : nodes) {
            occupancy.siteSizes().forEach(atoms -> {
                for (int index = 0; index <= THIN; index++) {
                    if (weight(index, depths[atoms]) > 0) {
                        layers.add(new Layer(node, atoms, index));
                    }
                }
            });
        }
        String task = String.format(
                Locale.ROOT,
                "Sampling %.0f atoms at %.2f pi",
                occupancy.atoms(),
                problem.sequence().areaPi());
        outcomes.computeAll(layers, method.progress(), task);
    }

    @Override
    public List<IntFunction<Outcome>> replicas(int node, Occupancy occupancy) {
        double[] depths = depths(occupancy);
        return IntStream.range(0, REPLICAS)
                .<IntFunction<Outcome>>mapToObj(replica -> atoms -> mean(node, atoms, replica, depths[atoms]))
                .toList();
    }

    private Outcome mean(int node, int atoms, int replica, double depth) {
        int first = weight(0, depth) > 0 ? 0 : THIN;
        Outcome mean = outcomes.get(new Layer(node, atoms, first)).get(replica).blank();
        for (int index = first; index <= THIN; index++) {
            double weight = weight(index, depth);
            if (weight > 0) {
                mean.add(weight, outcomes.get(new Layer(node, atoms, index)).get(replica));
            }
        }
        return mean;
    }

    /** A layer's share in the mean. The shares add up to 1, and are continuous in the depth. */
    private static double weight(int index, double depth) {
        double thin = Math.max(0, Math.min(1, 2 - depth / THIN_DEPTH));
        double full = Math.max(1, depth);
        return index == THIN ? thin : (1 - thin) * Math.max(0, Math.min(1, full - index)) / full;
    }

    /** The layers for each size: in proportion to its share of the atoms, and at least one up to the commonest size. */
    private static double[] depths(Occupancy occupancy) {
        double[] depths = new double[occupancy.mostAtoms() + 1];
        Arrays.setAll(depths, n -> occupancy.sitesPerAtom(n) * n);
        double most = Arrays.stream(depths).max().orElseThrow();
        double fuller = 0;
        for (int n = depths.length - 1; n >= 0; n--) {
            double share = depths[n] / most;
            fuller = Math.max(fuller, share);
            depths[n] = Math.max(fuller, LAYERS * share);
        }
        return depths;
    }

    /** The replicas share one course, since only the counts need an error. */
    private List<Outcome> solve(Layer layer) {
        int atoms = layer.atoms();
        int fullDraws = method.effort()
                / (atoms == 1 ? LONE_ATOM_COUNTS_AS : atoms)
                / (Sampler.TRAJECTORIES_PER_DRAW * REPLICAS * LAYERS);
        int draws = Math.max(FEWEST_DRAWS, layer.index() == THIN ? fullDraws / THIN_LAYERS_PER_FULL : fullDraws);
        Course course = new Course(Timeline.INTERVALS);
        Course kept = sampler.followsCourseAt(layer.node()) ? course : Outcome.UNFOLLOWED;
        List<Outcome> replicas = new ArrayList<>();
        double detuning = grid.radiansPerSecond(layer.node());
        for (Outcome outcome : sampler.means(atoms, detuning, layer.index() * REPLICAS, REPLICAS, draws)) {
            course.add(1.0 / REPLICAS, outcome.course());
            replicas.add(new Outcome(kept, outcome.counts()));
        }
        return replicas;
    }
}
