package org.clocktwin.internal.physics.moderesolved;

import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.clocktwin.internal.compute.ParallelMemo;
import org.clocktwin.internal.compute.Progress;
import org.clocktwin.internal.physics.dynamics.DarkTimeSample;
import org.clocktwin.internal.physics.lattice.CouplingDistribution;
import org.clocktwin.internal.physics.lattice.ThermalCloud;
import org.clocktwin.internal.physics.problem.Loading;
import org.clocktwin.internal.physics.problem.Problem;
import org.clocktwin.internal.physics.spectroscopy.DrivenResponse;
import org.clocktwin.internal.physics.spectroscopy.Response;
import org.clocktwin.internal.physics.spectroscopy.Solver;

/**
 * Follows each atom in its own mode, and averages over seeded samples.
 *
 * @param ensemble where a problem's sites come from
 * @param effort about how many atoms are followed for each of the commonest sizes of site; the error falls with its square root
 */
public record ModeResolvedSolver(
        Function<Problem, CouplingDistribution> ensemble,
        QuantumNoise noise,
        int effort,
        Progress progress,
        Executor executor)
        implements Solver {
    /** Gives the shipped Yb clock's shift to 0.3 % or better. */
    public static final int USUAL_EFFORT = 24_000;

    /** For a clock's thermal cloud, on all cores. */
    public static ModeResolvedSolver thermal(QuantumNoise noise, Progress progress) {
        return new ModeResolvedSolver(
                problem -> new ThermalCloud(problem.species(), problem.trap()),
                noise,
                USUAL_EFFORT,
                progress,
                ParallelMemo.ALL_CORES);
    }

    /** For any other distribution of couplings, on all cores. */
    public static ModeResolvedSolver of(CouplingDistribution ensemble, QuantumNoise noise, int effort) {
        return new ModeResolvedSolver(problem -> ensemble, noise, effort, Progress.SILENT, ParallelMemo.ALL_CORES);
    }

    @Override
    public Response respond(Problem problem) {
        return sample(problem);
    }

    public DrivenResponse sample(Problem problem) {
        return new DrivenResponse(problem, new SampledSites(problem, this), progress);
    }

    /** The time series over a Ramsey sequence's dark time, from one set of samples instead of one for each time. */
    public List<DarkTimeSample> darkTime(Problem problem, Loading loading) {
        return sample(problem).darkTime(loading);
    }
}
