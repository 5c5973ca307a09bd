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
 * most and matter the least.
 */
final class SampledSites implements DrivenSites {
    static final int SITE_LIMIT = 160;

    private static final int REPLICAS = 6;
    private static final int LAYERS = 4;
    private static final int FEWEST_DRAWS = 2;

    /** Small sites shift little, and get no more draws than a site of this size. */
    private static final int SMALL_SITE = 6;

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
                for (int index = 0; index < depths[atoms]; index++) {
                    layers.add(new Layer(node, atoms, index));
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
        Outcome mean = outcomes.get(new Layer(node, atoms, 0)).get(replica).blank();
        for (int index = 0; index < depth; index++) {
            mean.add(
                    Math.min(1, depth - index) / depth,
                    outcomes.get(new Layer(node, atoms, index)).get(replica));
        }
        return mean;
    }

    /** The layers for each size: in proportion to its share of the atoms. */
    private static double[] depths(Occupancy occupancy) {
        double[] depths = new double[occupancy.mostAtoms() + 1];
        Arrays.setAll(depths, n -> occupancy.sitesPerAtom(n) * n);
        double most = Arrays.stream(depths).max().orElseThrow();
        Arrays.setAll(depths, n -> Math.max(1, LAYERS * (depths[n] / most)));
        return depths;
    }

    /** The replicas share one course, since only the counts need an error. */
    private List<Outcome> solve(Layer layer) {
        int atoms = layer.atoms();
        int draws = Math.max(
                FEWEST_DRAWS,
                method.effort() / Math.max(atoms, SMALL_SITE) / (Sampler.MIRROR_IMAGES * REPLICAS * LAYERS));
        Course course = new Course(Timeline.INTERVALS);
        Course kept = sampler.followsCourseAt(layer.node()) ? course : Outcome.UNFOLLOWED;
        List<Outcome> replicas = new ArrayList<>();
        for (int replica = 0; replica < REPLICAS; replica++) {
            Outcome outcome =
                    sampler.mean(atoms, grid.radiansPerSecond(layer.node()), layer.index() * REPLICAS + replica, draws);
            course.add(1.0 / REPLICAS, outcome.course());
            replicas.add(new Outcome(kept, outcome.counts()));
        }
        return replicas;
    }
}
