package org.clocktwin.internal.physics.semiclassical;

import com.github.benmanes.caffeine.cache.Cache;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.clocktwin.internal.compute.Caches;
import org.clocktwin.internal.physics.dynamics.TimeResolution;
import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;

/**
 * Rules for the mean over a site's Wigner noise, c = (√n/2)(x + iy) at the pole, with x and y standard normal (Rey et
 * al., section III C, Eq. 40). Unlike samples, they give a smooth result.
 *
 * <p>Gauss–Hermite quadrature is used while its nodes resolve the twisting phase. Beyond that it would show false
 * revivals, and a fine, even grid is used instead.
 */
enum WignerQuadrature {
    /** Between ideal pulses, the kick across the pulse's plane changes no population and averages out. */
    DARK_TIME(32, 1, 6.5, 1e-9),
    /** An ideal second pulse turns that kick into population too. The loss after it is small, so few nodes do. */
    DELAY(10, 2, 2.5, 1e-7),
    DRIVEN(10, 10, 2.5, 1e-5);

    static final List<Kick> NO_NOISE = List.of(new Kick(0, 0, 1));

    private static final double MAX_WINDING = 150;
    /** Fewer Gauss–Hermite nodes, each with the spread of phases up to which it errs by a few millionths at most. */
    private static final List<ShortRule> SHORT_RULES =
            List.of(new ShortRule(2, 0.06), new ShortRule(3, 0.2), new ShortRule(4, 0.45), new ShortRule(6, 1.2));

    /** A short rule hands over to the next within this last fraction of its range, so that no result jumps. */
    private static final double HANDOVER = 0.15;

    private static final Cache<Grid, List<Kick>> RECENT = Caches.ofDoubles(50_000, List::size);

    record Kick(double x, double y, double weight) {
        Kick times(double factor) {
            return new Kick(x, y, factor * weight);
        }
    }

    private record Node(double at, double weight) {}

    private record ShortRule(int nodes, double maxSpread) {}

    /** Gauss–Hermite's rule with at most this many nodes on an axis, or, for a winding above 0, the even grid. */
    private record Grid(WignerQuadrature rule, int maxNodes, int winding) {}

    private final int nodesInX;
    private final int nodesInY;
    private final double gaussWinding;
    private final double minWeight;

    WignerQuadrature(int nodesInX, int nodesInY, double gaussWinding, double minWeight) {
        this.nodesInX = nodesInX;
        this.nodesInY = nodesInY;
        this.gaussWinding = gaussWinding;
        this.minWeight = minWeight;
    }

    /** The nodes for a site whose phase moves by {@code winding} radians for each standard deviation of the noise. */
    List<Kick> kicks(double winding) {
        return kicks(fullGrid(winding));
    }

    /** The same, or fewer where the outcome varies with the noise no faster than a phase of this {@code spread}. */
    List<Kick> fewestKicks(double winding, double spread) {
        Grid full = fullGrid(winding);
        for (int i = 0; i < SHORT_RULES.size(); i++) {
            double fraction = (1 - spread / SHORT_RULES.get(i).maxSpread()) / HANDOVER;
            if (fraction > 0) {
                List<Kick> kicks = kicks(shortGrid(i));
                return fraction >= 1
                        ? kicks
                        : mix(fraction, kicks, kicks(i + 1 < SHORT_RULES.size() ? shortGrid(i + 1) : full));
            }
        }
        return kicks(full);
    }

    private Grid fullGrid(double winding) {
        if (!(winding < MAX_WINDING)) {
            throw TimeResolution.tooFast();
        }
        return new Grid(this, nodesInX, winding <= gaussWinding ? 0 : (int) Math.ceil(winding));
    }

    private Grid shortGrid(int index) {
        return new Grid(this, SHORT_RULES.get(index).nodes(), 0);
    }

    private List<Kick> kicks(Grid grid) {
        return RECENT.get(grid, this::product);
    }

    private static List<Kick> mix(double fraction, List<Kick> first, List<Kick> second) {
        return Stream.concat(
                        first.stream().map(kick -> kick.times(fraction)),
                        second.stream().map(kick -> kick.times(1 - fraction)))
                .toList();
    }

    private List<Kick> product(Grid grid) {
        List<Node> inX = grid.winding() == 0 ? gauss(grid.maxNodes()) : even(grid.winding());
        List<Node> inY = nodesInY == nodesInX ? inX : gauss(nodesInY);
        List<Kick> all = inX.stream()
                .flatMap(x -> inY.stream().map(y -> new Kick(x.at(), y.at(), x.weight() * y.weight())))
                .toList();
        double heaviest = all.stream().mapToDouble(Kick::weight).max().orElseThrow();
        List<Kick> kept = all.stream()
                .filter(kick -> kick.weight() > 8 * minWeight * heaviest)
                .toList();
        double total = kept.stream().mapToDouble(Kick::weight).sum();
        return kept.stream()
                .map(kick -> new Kick(kick.x(), kick.y(), kick.weight() / total))
                .toList();
    }

    private static List<Node> gauss(int nodes) {
        GaussIntegrator rule = new GaussIntegratorFactory().hermite(nodes);
        return IntStream.range(0, nodes)
                .mapToObj(i -> new Node(Math.sqrt(2) * rule.getPoint(i), rule.getWeight(i)))
                .toList();
    }

    /** The first false revival lies five standard deviations beyond the winding. */
    private static List<Node> even(int winding) {
        double spacing = CollectiveHamiltonian.TWO_PI / (winding + 5);
        int half = (int) (7 / spacing);
        return IntStream.rangeClosed(-half, half)
                .mapToObj(i -> new Node(i * spacing, StrictMath.exp(-0.5 * (i * spacing) * (i * spacing))))
                .toList();
    }
}
