package org.clocktwin.internal.estimation.fit.solver;

import java.util.Arrays;
import java.util.function.Function;
import org.clocktwin.internal.compute.Progress;
import org.clocktwin.internal.compute.SolverContext;
import org.clocktwin.internal.estimation.correction.Predictor;
import org.clocktwin.internal.estimation.fit.cycles.Candidates;
import org.clocktwin.internal.estimation.fit.noise.ExcessScatter;
import org.clocktwin.internal.estimation.fit.noise.NoiseEstimation;
import org.clocktwin.internal.estimation.fit.noise.NoiseModel;
import org.clocktwin.internal.estimation.fit.observations.Observations;
import org.clocktwin.internal.estimation.table.ResponseTable;
import org.clocktwin.internal.physics.spectroscopy.Solver;
import org.clocktwin.internal.text.InputException;
import org.jspecify.annotations.Nullable;

/** Screens the cycles, solves for the parameters and learns the noise in turn, until each agrees with the others. */
public final class FitSolver {
    public static final String TASK = "fitting";

    /** The rounds, and the steps that follow them. */
    public static final int STAGES = 5;

    private static final int MAX_ROUNDS = 5;

    /** A run this long gets a second round on a sample, so that it need be screened as a whole only once. */
    private static final int LONG_RUN_CYCLES = 100_000;

    /** In χ²: where a search stops while the noise is still to be learned, and in the end (0.1σ from the minimum). */
    private static final double ROUGH_GAIN = 4;

    private static final double FINAL_GAIN = 0.01;

    /**
     * A round that gains more χ² per point than this has moved the model by over a fifth of the noise, so the cycles
     * are screened again.
     */
    private static final double SETTLED_GAIN_PER_POINT = 0.04;

    private final Candidates cycles;
    private final FitParameters parameters;
    private final Solver solver;
    private final Progress progress;
    private final NoiseModel expectedNoise;
    private NoiseModel noise;
    private boolean hasSearched;
    private double[] pulls;
    private double[] tabulatedPulls = {};
    private @Nullable ResponseTable table;

    public FitSolver(Candidates cycles, FitParameters parameters, SolverContext context) {
        this.cycles = cycles;
        this.parameters = parameters;
        this.solver = Predictor.tableSolver(parameters.priors(), context);
        this.progress = context.progress();
        this.expectedNoise = NoiseModel.of(parameters.priors());
        this.noise = expectedNoise;
        progress.report(TASK, 0, STAGES);
        this.pulls = InitialGuess.pulls(cycles, parameters, solver);
    }

    /** Throws the refusal if there is nothing to fit. */
    public FitSolution solve(Function<Observations, InputException> refusal) {
        int sampleRounds = cycles.all().lockCycles() > LONG_RUN_CYCLES ? 2 : 1;
        for (int round = 0; ; round++) {
            progress.report(TASK, Math.min(round, STAGES - 3), STAGES);
            FitSolution solution = round(round, round >= sampleRounds, refusal);
            if (solution != null) {
                return solution;
            }
        }
    }

    /** Null if another round is needed. */
    private @Nullable FitSolution round(int round, boolean takesAll, Function<Observations, InputException> refusal) {
        Observations data = Observations.screen(
                cycles,
                takesAll ? cycles.all() : cycles.sample(),
                noise.laser().into(parameters.at(pulls)),
                tableAt(pulls),
                noise.readoutFactor(),
                round > 0,
                progress);
        if (data.cells().isEmpty()) {
            if (takesAll) {
                throw refusal.apply(data);
            }
            return null;
        }
        BoundedLeastSquares search = search(data, 1);
        BoundedLeastSquares.Minimum rough =
                hasSearched ? search.from(pulls, ROUGH_GAIN) : search.fromBothSides(pulls, ROUGH_GAIN);
        hasSearched = true;
        pulls = rough.pulls();
        Residuals residuals = residualsAt(pulls, data);
        boolean knowsAtoms = parameters.priors().setup().knowsAtomsPerCount();
        noise = NoiseEstimation.learn(data.lines(), residuals::residualHz, expectedNoise, knowsAtoms, noise);
        boolean isSettled =
                rough.gain() <= SETTLED_GAIN_PER_POINT * rough.equations().rows();
        if (!takesAll || !(isSettled || round == MAX_ROUNDS - 1)) {
            return null;
        }
        BoundedLeastSquares.Minimum minimum = minimise(data, 1);
        double inflation = ExcessScatter.inflation(data.lines(), residualsAt(pulls, data)::residualHz, noise);
        if (inflation > 1) {
            minimum = minimise(data, inflation);
        }
        return new FitSolution(parameters, residualsAt(pulls, data), tableAt(pulls), noise, inflation, minimum);
    }

    private BoundedLeastSquares.Minimum minimise(Observations data, double inflation) {
        BoundedLeastSquares.Minimum minimum = search(data, inflation).from(pulls, FINAL_GAIN);
        pulls = minimum.pulls();
        return minimum;
    }

    private BoundedLeastSquares search(Observations data, double inflation) {
        return new BoundedLeastSquares(parameters, at -> residualsAt(at, data).equations(parameters, noise, inflation));
    }

    private Residuals residualsAt(double[] at, Observations data) {
        return Residuals.of(data, parameters.at(at), tableAt(at));
    }

    private ResponseTable tableAt(double[] at) {
        if (table == null || !Arrays.equals(at, tabulatedPulls)) {
            table = new ResponseTable(parameters.at(at), solver, parameters.varied());
            tabulatedPulls = at.clone();
        }
        return table;
    }
}
