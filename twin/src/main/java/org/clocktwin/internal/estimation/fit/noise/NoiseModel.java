package org.clocktwin.internal.estimation.fit.noise;

import java.util.List;
import org.clocktwin.internal.estimation.fit.observations.LinePoint;
import org.clocktwin.internal.estimation.tracking.LaserNoise;
import org.clocktwin.internal.estimation.tracking.LineFilter;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.values.Parameter;

/**
 * The errors of the lock cycles.
 *
 * @param readoutFactor on the expected readout noise, which is off if the atom number's calibration is
 * @param fluctuationSigma the relative uncertainty of the shift's response to the loading's fluctuations, which is
 *     measured through the fringe's contrast
 * @param growthSigma that of the cloud's size exponent. A cloud that grows with the loading that was set may or may not
 *     follow each lock's own drifts and fluctuations, so their effect is uncertain by this fraction too
 */
public record NoiseModel(LaserNoise laser, double readoutFactor, double fluctuationSigma, double growthSigma) {
    /** No real fringe has exactly the model's contrast. */
    private static final double UNKNOWN_CONTRAST = 0.03;

    private static final double UNTRUSTED_SIGMA = 10;

    /** Writes one point's numbers into an array that is used again for the next. */
    @FunctionalInterface
    public interface Columns {
        void fill(LinePoint point, double[] columns);
    }

    /** Takes one point's numbers, each with the laser taken out and divided by its standard deviation. */
    @FunctionalInterface
    public interface WhitenedPoints {
        void accept(int index, double[] whitened, double varianceHz2);
    }

    public static NoiseModel of(Profile priors) {
        double contrast =
                Math.hypot(priors.sigma(Parameter.READOUT_CONTRAST), priors.sigma(Parameter.EXCITED_EFFICIENCY));
        return new NoiseModel(
                LaserNoise.of(priors),
                1,
                Math.hypot(UNKNOWN_CONTRAST, contrast),
                priors.sigma(Parameter.CLOUD_SIZE_EXPONENT));
    }

    /**
     * Passes columns of numbers through one Kalman filter, which leaves each point independent of the others, with
     * variance 1. The first point of each Zeeman state only initialises the filter, and is not passed to the sink.
     */
    public void whiten(List<LinePoint> points, int width, Columns columnsOfPoint, WhitenedPoints sink) {
        LineFilter filter = LineFilter.start(
                width,
                new double[][] {
                    {fluctuationSigma * fluctuationSigma, 0, 0},
                    {0, UNTRUSTED_SIGMA * UNTRUSTED_SIGMA, 0},
                    {0, 0, growthSigma * growthSigma}
                },
                laser,
                false);
        double[] columns = new double[width];
        for (int i = 0; i < points.size(); i++) {
            LinePoint point = points.get(i);
            if (i > 0) {
                LinePoint before = points.get(i - 1);
                if (before.epoch() == point.epoch()) {
                    filter.advance(point.seconds() - before.seconds(), laser);
                } else {
                    filter.reopen();
                }
            }
            if (!filter.hasRoomFor(point.state())) {
                continue;
            }
            columnsOfPoint.fill(point, columns);
            LineFilter.Innovation innovation = filter.compare(
                    point.state(),
                    point.hertzPerReadout(),
                    new double[] {point.fluctuationHz(), point.untrustedFluctuationHz(), point.fromLockMeanHz()},
                    columns,
                    whiteVarianceHz2(point));
            innovation.accept();
            if (!innovation.isFirst()) {
                for (int column = 0; column < width; column++) {
                    columns[column] = innovation.whitened(column);
                }
                sink.accept(i, columns, innovation.varianceHz2());
            }
        }
    }

    double whiteVarianceHz2(LinePoint point) {
        return (readoutFactor * readoutFactor * point.readoutVarianceHz2()
                        + point.countingVarianceHz2()
                        + laser.whiteHz() * laser.whiteHz())
                / point.cycles();
    }
}
