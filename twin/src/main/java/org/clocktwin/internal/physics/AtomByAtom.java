package org.clocktwin.internal.physics;

import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Function;

/**
 * Follows each atom in its own mode, and averages over seeded samples.
 *
 * @param ensemble where a problem's sites come from
 * @param effort about how many atoms are followed for each of the commonest sizes of site; the error falls with its square root
 */
public record AtomByAtom(
        Function<Problem, Ensemble> ensemble, Noise noise, int effort, Progress progress, Executor executor)
        implements Solver {
    /** Gives the shipped Yb clock's shift to 0.3 % or better. */
    public static final int USUAL_EFFORT = 24_000;

    /** For a clock's thermal cloud, on all cores. */
    public static AtomByAtom thermal(Noise noise, Progress progress) {
        return new AtomByAtom(
                problem -> new ThermalCloud(problem.species(), problem.trap()),
                noise,
                USUAL_EFFORT,
                progress,
                Workers.ALL_CORES);
    }

    /** For any other distribution of couplings, on all cores. */
    public static AtomByAtom of(Ensemble ensemble, Noise noise, int effort) {
        return new AtomByAtom(problem -> ensemble, noise, effort, Progress.SILENT, Workers.ALL_CORES);
    }

    @Override
    public Response respond(Problem problem) {
        return sample(problem);
    }

    DrivenResponse sample(Problem problem) {
        return new DrivenResponse(problem, new SampledSites(problem, this));
    }

    /** The course of a Ramsey sequence's dark time, from one set of samples instead of one for each time. */
    public List<Moment> darkTime(Problem problem, Loading loading) {
        return sample(problem).darkTime(loading);
    }
}
