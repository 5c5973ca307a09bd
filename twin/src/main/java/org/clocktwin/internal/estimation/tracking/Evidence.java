package org.clocktwin.internal.estimation.tracking;

import static java.util.Objects.requireNonNull;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Instant;

/**
 * What a stretch of cycles says about a change of χ and C, each counted in steps of a tenth. The sums are of the
 * residual {@code r} and of the two steps' signals {@code x} and {@code y}, all with the laser filtered out.
 *
 * @param profileVariance what the profile's own uncertainty allows of the squared residual, summed
 */
record Evidence(
        Instant start, int cycles, double xx, double xy, double yy, double xr, double yr, double profileVariance) {

    /** A change counts from one step, or from about three times what the profile already allows for. */
    private static final double CHANGE_OVER_PROFILE_VARIANCE = 10;

    static Evidence none(Instant start) {
        return new Evidence(start, 0, 0, 0, 0, 0, 0, 0);
    }

    Evidence then(Evidence later) {
        return new Evidence(
                start,
                cycles + later.cycles,
                xx + later.xx,
                xy + later.xy,
                yy + later.yy,
                xr + later.xr,
                yr + later.yr,
                profileVariance + later.profileVariance);
    }

    /** For a change, against the profile with its own uncertainty. */
    double logBayesFactor() {
        return logLikelihood(1 + CHANGE_OVER_PROFILE_VARIANCE * allowedSteps2()) - logLikelihood(allowedSteps2());
    }

    /** By how much these cycles would divide the profile's σ. */
    double sigmaRatio() {
        return Math.sqrt(1 + profileVariance);
    }

    /** How far the residual follows the signals, in standard deviations. */
    double significance() {
        return Math.sqrt(explained(1 + CHANGE_OVER_PROFILE_VARIANCE * allowedSteps2()));
    }

    private double allowedSteps2() {
        return xx + yy > 0 ? profileVariance / (xx + yy) : 0;
    }

    private double logLikelihood(double priorVariance) {
        return (explained(priorVariance) - StrictMath.log(determinant(priorVariance))) / 2;
    }

    private double explained(double variance) {
        return variance
                * (xr * xr * (1 + variance * yy) - 2 * variance * xy * xr * yr + yr * yr * (1 + variance * xx))
                / determinant(variance);
    }

    private double determinant(double variance) {
        return (1 + variance * xx) * (1 + variance * yy) - variance * variance * xy * xy;
    }

    void writeTo(DataOutput out) throws IOException {
        Bytes.writeTime(out, start);
        out.writeInt(cycles);
        for (double sum : new double[] {xx, xy, yy, xr, yr, profileVariance}) {
            out.writeDouble(sum);
        }
    }

    static Evidence readFrom(DataInput in) throws IOException {
        return new Evidence(
                requireNonNull(Bytes.readTime(in)),
                in.readInt(),
                in.readDouble(),
                in.readDouble(),
                in.readDouble(),
                in.readDouble(),
                in.readDouble(),
                in.readDouble());
    }
}
