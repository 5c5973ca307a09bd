package org.clocktwin.internal.estimation.fit.noise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealVector;
import org.clocktwin.internal.estimation.fit.cycles.Grouping;
import org.clocktwin.internal.estimation.fit.observations.LinePoint;
import org.clocktwin.internal.estimation.fit.observations.Observations;
import org.clocktwin.internal.estimation.tracking.LaserNoise;

/**
 * Learns the noise from the residuals by maximum likelihood, with Fisher's scoring in the logarithms of its parameters.
 * The profile's values are weak priors, which matter only in a very short run.
 */
public final class NoiseEstimation {
    private static final int MAX_STEPS = 15;
    private static final int MAX_RESCALINGS = 4;
    private static final double DIFFERENCE_STEP = 1e-4;
    private static final double MAX_LOG_STEP = 1.5;

    /** In twice the log likelihood: a smaller gain moves no parameter by as much as its own error. */
    private static final double MIN_GAIN = 0.5;

    /** A parameter that the profile puts at 0 starts from this fraction of one cycle's scatter. */
    private static final double MIN_FRACTION_OF_SCATTER = 1e-3;

    /** Of the logarithms of: white, random walk, correlated, correlation time, the states' random walk. */
    private static final double[] LASER_PRIOR_SIGMAS = {2, 2, 2, 1.5, 2};

    private static final double READOUT_PRIOR_SIGMA = 0.3;
    private static final double UNKNOWN_READOUT_PRIOR_SIGMA = 4;
    private static final double MAX_PRIOR_SIGMAS = 5;

    /** So many points give the noise to 1 %. A long run adds one in {@link #LONG_RUN_STRIDE}, as its noise may vary. */
    private static final int SAMPLE_POINTS = 6144;

    private static final int LONG_RUN_STRIDE = 32;
    private static final int PIECE_POINTS = 1024;

    /** Twice the negative log of the posterior, with each point's innovation and the log of its variance. */
    private record Trial(double[] logs, double cost, double[] innovationsHz, double[] logVariances) {}

    private final List<List<LinePoint>> pieces;
    private final NoiseModel.Columns residuals;
    private final NoiseModel expected;
    private final double minHz;
    private final double[] priorLogs;
    private final double[] priorSigmas;

    private NoiseEstimation(
            List<List<LinePoint>> pieces,
            ToDoubleFunction<LinePoint> residualHz,
            NoiseModel expected,
            boolean knowsAtoms) {
        this.pieces = pieces;
        this.residuals = (point, columns) -> columns[0] = residualHz.applyAsDouble(point);
        this.expected = expected;
        this.minHz = MIN_FRACTION_OF_SCATTER * Math.sqrt(Grouping.mean(pieces.get(0), expected::whiteVarianceHz2));
        this.priorLogs = logs(expected);
        this.priorSigmas = DoubleStream.concat(
                        Arrays.stream(LASER_PRIOR_SIGMAS),
                        DoubleStream.of(knowsAtoms ? READOUT_PRIOR_SIGMA : UNKNOWN_READOUT_PRIOR_SIGMA))
                .toArray();
    }

    /**
     * The likeliest noise, searched for from {@code start}.
     *
     * @param knowsAtoms false if the detector is not calibrated, so that the projection noise is not known either
     */
    public static NoiseModel learn(
            List<Observations.Line> lines,
            ToDoubleFunction<LinePoint> residualHz,
            NoiseModel expected,
            boolean knowsAtoms,
            NoiseModel start) {
        List<List<LinePoint>> pieces = sample(lines);
        return pieces.isEmpty() ? start : new NoiseEstimation(pieces, residualHz, expected, knowsAtoms).search(start);
    }

    private static List<List<LinePoint>> sample(List<Observations.Line> lines) {
        int total = lines.stream().mapToInt(line -> line.points().size()).sum();
        int stride = Math.max(1, Math.min(LONG_RUN_STRIDE, total / SAMPLE_POINTS));
        int length = stride == 1 ? total : PIECE_POINTS;
        List<List<LinePoint>> pieces = new ArrayList<>();
        for (Observations.Line line : lines) {
            List<LinePoint> points = line.points();
            for (int from = 0; from < points.size(); from += length) {
                pieces.add(points.subList(from, Math.min(points.size(), from + length)));
            }
        }
        return Grouping.everyNth(pieces.size(), stride).mapToObj(pieces::get).toList();
    }

    private NoiseModel search(NoiseModel start) {
        Trial best = trial(logs(start));
        for (int step = 0; step < MAX_STEPS; step++) {
            Trial next = bestAlong(best, scoringStep(best));
            boolean gains = next.cost() < best.cost() - MIN_GAIN;
            best = next;
            if (!gains) {
                break;
            }
        }
        return noise(best.logs());
    }

    /** The gradient over the expected curvature, which for innovations e of variance v is Σ 2 e′e′/v + (ln v)′(ln v)′. */
    private RealVector scoringStep(Trial at) {
        int size = priorLogs.length;
        List<Trial> moved = IntStream.range(0, size)
                .mapToObj(k -> {
                    double[] logs = at.logs().clone();
                    logs[k] += DIFFERENCE_STEP;
                    return trial(logs);
                })
                .toList();
        double[][] curvature = new double[size][size];
        double[] innovation = new double[size];
        double[] logVariance = new double[size];
        for (int i = 0; i < at.innovationsHz().length; i++) {
            double weight = 2 * StrictMath.exp(-at.logVariances()[i]);
            for (int k = 0; k < size; k++) {
                innovation[k] = (moved.get(k).innovationsHz()[i] - at.innovationsHz()[i]) / DIFFERENCE_STEP;
                logVariance[k] = (moved.get(k).logVariances()[i] - at.logVariances()[i]) / DIFFERENCE_STEP;
                for (int l = 0; l <= k; l++) {
                    curvature[k][l] += weight * innovation[k] * innovation[l] + logVariance[k] * logVariance[l];
                    curvature[l][k] = curvature[k][l];
                }
            }
        }
        RealVector downhill = new ArrayRealVector(size);
        for (int k = 0; k < size; k++) {
            curvature[k][k] += 2 / (priorSigmas[k] * priorSigmas[k]);
            downhill.setEntry(k, (at.cost() - moved.get(k).cost()) / DIFFERENCE_STEP);
        }
        RealVector step = new QRDecomposition(new Array2DRowRealMatrix(curvature))
                .getSolver()
                .solve(downhill);
        return step.mapDivide(Math.max(1, step.getLInfNorm() / MAX_LOG_STEP));
    }

    /** Doubles a step for as long as that gains, and halves one that loses. */
    private Trial bestAlong(Trial from, RealVector step) {
        Trial best = from;
        double scale = 1;
        for (int tries = 0; tries <= MAX_RESCALINGS; tries++) {
            Trial next = trial(withinBounds(step.mapMultiply(scale)
                    .add(new ArrayRealVector(from.logs()))
                    .toArray()));
            boolean gains = next.cost() < best.cost();
            best = gains ? next : best;
            if (gains ? scale < 1 : scale > 1) {
                break;
            }
            scale *= gains ? 2 : 0.5;
        }
        return best;
    }

    private double[] withinBounds(double[] logs) {
        return IntStream.range(0, logs.length)
                .mapToDouble(k -> priorLogs[k]
                        + priorSigmas[k] * Math.max(-MAX_PRIOR_SIGMAS, Math.min(MAX_PRIOR_SIGMAS, pull(logs, k))))
                .toArray();
    }

    private double pull(double[] logs, int index) {
        return (logs[index] - priorLogs[index]) / priorSigmas[index];
    }

    private Trial trial(double[] logs) {
        NoiseModel noise = noise(logs);
        int total = pieces.stream().mapToInt(List::size).sum();
        double[] innovationsHz = new double[total];
        double[] logVariances = new double[total];
        double[] cost = {
            IntStream.range(0, logs.length)
                    .mapToDouble(k -> pull(logs, k) * pull(logs, k))
                    .sum()
        };
        int done = 0;
        for (List<LinePoint> piece : pieces) {
            int first = done;
            noise.whiten(piece, 1, residuals, (index, whitened, varianceHz2) -> {
                innovationsHz[first + index] = whitened[0] * Math.sqrt(varianceHz2);
                logVariances[first + index] = StrictMath.log(varianceHz2);
                cost[0] += whitened[0] * whitened[0] + logVariances[first + index];
            });
            done += piece.size();
        }
        return new Trial(logs, cost[0], innovationsHz, logVariances);
    }

    private NoiseModel noise(double[] logs) {
        double[] values = Arrays.stream(logs).map(StrictMath::exp).toArray();
        return new NoiseModel(
                new LaserNoise(values[0], values[1], values[2], values[3], values[4]),
                values[5],
                expected.fluctuationSigma(),
                expected.growthSigma());
    }

    private double[] logs(NoiseModel noise) {
        LaserNoise laser = noise.laser();
        return DoubleStream.of(
                        Math.max(minHz, laser.whiteHz()),
                        Math.max(minHz, laser.walkHzPerRootSecond()),
                        laser.correlatedHz() > 0 ? laser.correlatedHz() : Math.max(minHz, laser.whiteHz() / 4),
                        laser.correlationSeconds(),
                        Math.max(minHz, laser.stateWalkHzPerRootSecond()),
                        noise.readoutFactor())
                .map(StrictMath::log)
                .toArray();
    }
}
