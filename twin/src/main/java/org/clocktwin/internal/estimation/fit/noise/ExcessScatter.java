package org.clocktwin.internal.estimation.fit.noise;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.clocktwin.internal.estimation.fit.observations.LinePoint;
import org.clocktwin.internal.estimation.fit.observations.Observations;

/**
 * Checks the noise model against the data themselves. If the shift, measured piece by piece through the run, scatters
 * more than the model allows, something slow is moving it, and the fit's variances are widened to match.
 *
 * <p>A step or a drift does not average down over the pieces. It shows as an excess between the run's halves, quarters
 * or eighths over the scatter within them, and the variances are then widened to the scatter of those.
 */
public final class ExcessScatter {
    private static final int MAX_PIECES = 24;
    private static final int MIN_POINTS_IN_PIECE = 8;

    /** The probability that a steady run is taken for one with a step. */
    private static final double FALSE_ALARM_PROBABILITY = 1e-3;

    private ExcessScatter() {}

    /** The factor on the variance of the lock cycles; 1 unless the excess is more than chance usually gives. */
    public static double inflation(
            List<Observations.Line> lines, ToDoubleFunction<LinePoint> residualHz, NoiseModel noise) {
        long total = lines.stream().mapToLong(line -> line.points().size()).sum();
        int pieces = (int) Math.min(MAX_PIECES, total / MIN_POINTS_IN_PIECE);
        if (pieces < 4) {
            return 1;
        }
        List<OriginRegression> regressions = regressions(pieces);
        long done = 0;
        for (Observations.Line line : lines) {
            long first = done;
            noise.whiten(
                    line.points(),
                    2,
                    (point, columns) -> {
                        columns[0] = point.shiftHz();
                        columns[1] = residualHz.applyAsDouble(point);
                    },
                    (index, whitened, varianceHz2) -> regressions
                            .get((int) ((first + index) * pieces / total))
                            .add(whitened[0], whitened[1]));
            done += line.points().size();
        }
        double chiSquare = chiSquare(regressions, pieces);
        double ratio = chiSquare / (pieces - 1);
        double inflation = ratio > 1 + 1.5 * Math.sqrt(2.0 / pieces) ? ratio : 1;
        for (int parts = 2; 2 * parts <= pieces; parts *= 2) {
            double between = chiSquare(regressions, parts);
            double within = Math.max(1, (chiSquare - between) / (pieces - parts));
            if (between / within
                    > new ChiSquaredDistribution(parts - 1).inverseCumulativeProbability(1 - FALSE_ALARM_PROBABILITY)) {
                inflation = Math.max(inflation, between / (parts - 1));
            }
        }
        return inflation;
    }

    /** Of the residuals' slopes about 0, with neighbouring pieces joined into so many parts. */
    private static double chiSquare(List<OriginRegression> pieces, int parts) {
        List<OriginRegression> joined = regressions(parts);
        for (int piece = 0; piece < pieces.size(); piece++) {
            joined.get(piece * parts / pieces.size()).add(pieces.get(piece));
        }
        return joined.stream()
                .filter(OriginRegression::hasSlope)
                .map(OriginRegression::slope)
                .mapToDouble(slope -> Math.pow(slope.value() / slope.sigma(), 2))
                .sum();
    }

    private static List<OriginRegression> regressions(int count) {
        return Stream.generate(OriginRegression::new).limit(count).toList();
    }
}
