package org.clocktwin.internal.physics;

import java.util.Map;

/**
 * An atom-by-atom model at the speed of a collective one: the collective answer, plus the difference between the two at
 * a few landmarks. The samples are the same at every landmark, so the result is smooth.
 */
final class CorrectedSolver implements Solver {
    /** Between the loadings of a landmark, in the square root of the atoms on the central site. */
    private static final double ROOT_PEAK_SPACING = 0.4;

    private static final int CUBIC = 4;

    /** Stands in for an empty lattice, which has no shares. */
    private static final double FEWEST_ATOMS = 1e-9;

    private static final BoundedCache<Landmark, DrivenResponse> SAMPLED = new BoundedCache<>(24, response -> 1);
    private static final BoundedCache<Node, double[]> DIFFERENCES =
            new BoundedCache<>(Memo.sharedNumbers(500_000), values -> values.length);

    private record Landmark(Problem problem, Noise noise, Workbench workbench) {}

    private record Node(Landmark landmark, int index) {}

    private final Problem anchor;
    private final Noise noise;
    private final Solver collective;
    private final Workbench workbench;

    CorrectedSolver(Problem anchor, Noise noise, Solver collective, Workbench workbench) {
        this.anchor = anchor;
        this.noise = noise;
        this.collective = collective;
        this.workbench = workbench;
    }

    @Override
    public Response respond(Problem problem) {
        Lock lock = new Lock(problem.sequence());
        Response baseline = baseline(problem);
        Map<Problem, Double> landmarks = Landmarks.of(problem, anchor);
        double sites = Occupancy.effectiveSites(problem.trap());
        int lastNode = (int) (Math.sqrt(Occupancy.mostPeakAtoms(SampledSites.SITE_LIMIT)) / ROOT_PEAK_SPACING);
        double mostAtoms = atomsAt(lastNode, problem.trap());
        return new Response() {
            @Override
            public Prediction at(Loading loading) {
                if (!(loading instanceof Loading.Lattice lattice)) {
                    return sampled(new Landmark(problem, noise, workbench)).at(loading);
                }
                Occupancy.requireAtMost(mostAtoms, SampledSites.SITE_LIMIT, lattice.atoms());
                double[] values =
                        Quantities.of(baseline.at(new Loading.Lattice(Math.max(lattice.atoms(), FEWEST_ATOMS))), lock);
                // The densest node costs the most, so the stencil leans to the thin side. It is mirrored about zero.
                double position = Math.sqrt(lattice.atoms() / sites) / ROOT_PEAK_SPACING;
                int last = Math.max(2, Math.min(lastNode, (int) Math.ceil(position)));
                Stencil loadings = new Stencil(position, last - CUBIC + 1, CUBIC);
                landmarks.forEach((landmark, weight) -> loadings.addUp(
                        (share, node) -> Quantities.add(values, weight * share, difference(landmark, Math.abs(node)))));
                return Quantities.toPrediction(values, lattice.atoms(), lock);
            }

            @Override
            public double mostLoadedAtoms() {
                return mostAtoms;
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

    private double[] difference(Problem landmark, int index) {
        return DIFFERENCES.get(
                new Node(new Landmark(landmark, noise, workbench), index),
                node -> new DiskCache(workbench.cacheDirectory())
                        .get(noise + " " + AtomByAtom.USUAL_EFFORT + " " + index + " " + landmark, () -> solve(node)));
    }

    private double[] solve(Node node) {
        Problem problem = node.landmark().problem();
        Lock lock = new Lock(problem.sequence());
        Loading loading = new Loading.Lattice(Math.max(atomsAt(node.index(), problem.trap()), FEWEST_ATOMS));
        double[] difference = Quantities.of(sampled(node.landmark()).inDetail(loading), lock);
        Quantities.add(difference, -1, Quantities.of(baseline(problem).at(loading), lock));
        return difference;
    }

    private static DrivenResponse sampled(Landmark landmark) {
        return SAMPLED.get(
                landmark,
                key -> AtomByAtom.thermal(key.noise(), key.workbench().progress())
                        .sample(key.problem()));
    }

    private static double atomsAt(int node, Trap trap) {
        double root = node * ROOT_PEAK_SPACING;
        return root * root * Occupancy.effectiveSites(trap);
    }
}
