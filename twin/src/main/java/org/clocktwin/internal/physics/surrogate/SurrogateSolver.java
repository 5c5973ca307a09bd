package org.clocktwin.internal.physics.surrogate;

import com.github.benmanes.caffeine.cache.Cache;
import java.util.Map;
import org.clocktwin.internal.compute.Caches;
import org.clocktwin.internal.compute.DiskCache;
import org.clocktwin.internal.compute.SolverContext;
import org.clocktwin.internal.physics.lattice.Occupancy;
import org.clocktwin.internal.physics.moderesolved.ModeResolvedSolver;
import org.clocktwin.internal.physics.moderesolved.QuantumNoise;
import org.clocktwin.internal.physics.moderesolved.SampledSites;
import org.clocktwin.internal.physics.numerics.LagrangeStencil;
import org.clocktwin.internal.physics.problem.Loading;
import org.clocktwin.internal.physics.problem.Problem;
import org.clocktwin.internal.physics.problem.PulseSequence;
import org.clocktwin.internal.physics.problem.Trap;
import org.clocktwin.internal.physics.spectroscopy.DrivenResponse;
import org.clocktwin.internal.physics.spectroscopy.Prediction;
import org.clocktwin.internal.physics.spectroscopy.Response;
import org.clocktwin.internal.physics.spectroscopy.Solver;
import org.clocktwin.internal.physics.spectroscopy.TwoPointLock;

/**
 * An atom-by-atom model at the speed of a collective one: the collective answer, plus the difference between the two at
 * a few nodes. The samples are the same at every node, so the result is smooth.
 */
public final class SurrogateSolver implements Solver {
    /** Between the loadings of a node, in the square root of the atoms on the central site. */
    private static final double ROOT_PEAK_SPACING = 0.4;

    private static final int CUBIC = 4;

    /** Stands in for an empty lattice, which has no fractions. */
    private static final double MIN_ATOMS = 1e-9;

    private static final Cache<SampledProblem, DrivenResponse> SAMPLED = Caches.ofEntries(256);
    private static final Cache<Node, double[]> DIFFERENCES = Caches.ofDoubles(500_000, values -> values.length);

    private record SampledProblem(Problem problem, QuantumNoise noise, SolverContext context) {}

    private record Node(SampledProblem sampledProblem, int index) {}

    private final Problem anchor;
    private final QuantumNoise noise;
    private final Solver collective;
    private final SolverContext context;

    public SurrogateSolver(Problem anchor, QuantumNoise noise, Solver collective, SolverContext context) {
        this.anchor = anchor;
        this.noise = noise;
        this.collective = collective;
        this.context = context;
    }

    @Override
    public Response respond(Problem problem) {
        TwoPointLock lock = new TwoPointLock(problem.sequence());
        Response baseline = baseline(problem);
        Map<Problem, Double> nodes = SurrogateNodes.of(problem, anchor);
        int lastNode = (int) (Math.sqrt(Occupancy.maxPeakAtoms(SampledSites.SITE_LIMIT)) / ROOT_PEAK_SPACING);
        double maxAtoms = atomsAt(lastNode, problem.trap());
        return new Response() {
            @Override
            public Prediction at(Loading loading) {
                if (!(loading instanceof Loading.Lattice lattice)) {
                    return sampled(new SampledProblem(problem, noise, context)).at(loading);
                }
                Occupancy.requireAtMost(maxAtoms, SampledSites.SITE_LIMIT, lattice.atoms());
                double[] values = PredictionVector.of(
                        baseline.at(new Loading.Lattice(Math.max(lattice.atoms(), MIN_ATOMS))), lock);
                // The densest node costs the most, so the stencil is shifted to lower densities. It is mirrored about
                // zero.
                double sites = Occupancy.effectiveSites(problem.trap(), lattice.atoms());
                double position = Math.sqrt(lattice.atoms() / sites) / ROOT_PEAK_SPACING;
                int last = Math.max(2, Math.min(lastNode, (int) Math.ceil(position)));
                LagrangeStencil loadings = new LagrangeStencil(position, last - CUBIC + 1, CUBIC);
                nodes.forEach((sampledProblem, weight) -> loadings.addUp((fraction, node) ->
                        PredictionVector.add(values, weight * fraction, difference(sampledProblem, Math.abs(node)))));
                return PredictionVector.toPrediction(values, lattice.atoms(), lock);
            }

            @Override
            public double maxLoadedAtoms() {
                return maxAtoms;
            }
        };
    }

    /** Ideal Ramsey pulses make a baseline that is quick, and smooth at every area. The difference holds the rest. */
    private Response baseline(Problem problem) {
        if (problem.sequence() instanceof PulseSequence.Ramsey r) {
            return collective.respond(problem.withSequence(new PulseSequence.Ramsey(
                    r.initialState(), r.areaPi(), r.secondAreaPi(), 0, r.darkSeconds(), r.lockHalfWidthHz())));
        }
        return collective.respond(problem);
    }

    private double[] difference(Problem sampledProblem, int index) {
        return DIFFERENCES.get(
                new Node(new SampledProblem(sampledProblem, noise, context), index),
                node -> new DiskCache(context.cacheDirectory())
                        .get(
                                noise + " " + ModeResolvedSolver.USUAL_EFFORT + " " + index + " " + sampledProblem,
                                () -> solve(node)));
    }

    private double[] solve(Node node) {
        Problem problem = node.sampledProblem().problem();
        TwoPointLock lock = new TwoPointLock(problem.sequence());
        Loading loading = new Loading.Lattice(Math.max(atomsAt(node.index(), problem.trap()), MIN_ATOMS));
        double[] difference = PredictionVector.of(sampled(node.sampledProblem()).inDetail(loading), lock);
        PredictionVector.add(
                difference, -1, PredictionVector.of(baseline(problem).at(loading), lock));
        return difference;
    }

    private static DrivenResponse sampled(SampledProblem sampledProblem) {
        return SAMPLED.get(
                sampledProblem,
                key -> ModeResolvedSolver.thermal(key.noise(), key.context().progress())
                        .sample(key.problem()));
    }

    private static double atomsAt(int node, Trap trap) {
        double root = node * ROOT_PEAK_SPACING;
        return Occupancy.loadedAtoms(trap, root * root);
    }
}
