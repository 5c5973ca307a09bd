package org.clocktwin.internal.estimation.tracking;

import static java.util.Objects.requireNonNull;
import static org.clocktwin.internal.physics.numerics.LaneArithmetic.dot;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A Kalman filter for the interaction-free line: offset, drift, correlated noise, an offset on the readout, any
 * number of further coefficients, and an offset for each Zeeman state.
 *
 * <p>Several columns of data can pass through it at once, sharing one covariance. That removes the laser from a
 * residual and from its slopes alike, which is how the fit and the refit alarm marginalise it in linear time.
 */
public final class LineFilter {
    static final int MAX_STATES = 32;

    private static final int OFFSET = 0;
    private static final int DRIFT = 1;
    private static final int CORRELATED = 2;
    private static final int READOUT = 3;
    private static final int FIRST_EXTRA = 4;

    private static final double DRIFT_SIGMA_HZ_PER_SECOND = 0.1;
    private static final double DRIFT_WALK_PER_ROOT_SECOND = 1e-5;
    private static final double READOUT_SIGMA = 0.03;
    private static final double READOUT_WALK_PER_ROOT_SECOND = 2e-5;

    /** After a pause that leaves the line this uncertain, it is found afresh, which also spares the arithmetic. */
    private static final double LOST_VARIANCE_HZ2 = 1e4;

    private final int extras;
    private final double[][] means;
    private final Covariance covariance;

    /** The covariance that the estimate's error would have if the further coefficients were all truly 0. */
    private final @Nullable Covariance underNull;

    private List<String> states;
    private long seenStates;

    private LineFilter(
            int extras,
            double[][] means,
            Covariance covariance,
            @Nullable Covariance underNull,
            List<String> states,
            long seenStates) {
        this.extras = extras;
        this.means = means;
        this.covariance = covariance;
        this.underNull = underNull;
        this.states = states;
        this.seenStates = seenStates;
    }

    /** A filter that has seen nothing, with a prior covariance for its further coefficients. */
    public static LineFilter start(int columns, double[][] extraPrior, LaserNoise noise, boolean followsNull) {
        int size = FIRST_EXTRA + extraPrior.length;
        Covariance covariance = new Covariance(size);
        covariance.set(DRIFT, DRIFT, DRIFT_SIGMA_HZ_PER_SECOND * DRIFT_SIGMA_HZ_PER_SECOND);
        covariance.set(CORRELATED, CORRELATED, noise.correlatedHz() * noise.correlatedHz());
        covariance.set(READOUT, READOUT, READOUT_SIGMA * READOUT_SIGMA);
        Covariance underNull = followsNull ? covariance.copy() : null;
        for (int i = 0; i < extraPrior.length; i++) {
            for (int j = 0; j <= i; j++) {
                covariance.set(FIRST_EXTRA + i, FIRST_EXTRA + j, extraPrior[i][j]);
            }
        }
        return new LineFilter(extraPrior.length, new double[columns][size], covariance, underNull, List.of(), 0);
    }

    LineFilter copy() {
        double[][] copied = new double[means.length][];
        Arrays.setAll(copied, column -> means[column].clone());
        return new LineFilter(
                extras, copied, covariance.copy(), underNull == null ? null : underNull.copy(), states, seenStates);
    }

    /** Takes over what another filter knows of the laser, leaving this one's further coefficients at their prior. */
    void takeLaserFrom(LineFilter other) {
        other.states.forEach(this::indexOf);
        seenStates = other.seenStates;
        int[] laser = IntStream.range(0, covariance.size())
                .filter(i -> i < FIRST_EXTRA || i >= FIRST_EXTRA + extras)
                .toArray();
        for (int i : laser) {
            int theirs = i < FIRST_EXTRA ? i : i - extras + other.extras;
            means[0][i] = other.means[0][theirs];
            for (int j : laser) {
                double entry = other.covariance.get(theirs, j < FIRST_EXTRA ? j : j - extras + other.extras);
                forEachCovariance(matrix -> matrix.set(i, j, entry));
            }
        }
    }

    public boolean hasRoomFor(String state) {
        return states.size() < MAX_STATES || states.contains(state);
    }

    public void advance(double seconds, LaserNoise noise) {
        double kept = noise.correlatedHz() > 0 ? StrictMath.exp(-seconds / noise.correlationSeconds()) : 0;
        for (double[] mean : means) {
            mean[OFFSET] += seconds * mean[DRIFT];
            mean[CORRELATED] *= kept;
        }
        forEachCovariance(matrix -> {
            double driftWalk = DRIFT_WALK_PER_ROOT_SECOND * DRIFT_WALK_PER_ROOT_SECOND * seconds;
            matrix.shear(OFFSET, DRIFT, seconds);
            matrix.scale(CORRELATED, kept);
            matrix.addVariance(
                    OFFSET,
                    noise.walkHzPerRootSecond() * noise.walkHzPerRootSecond() * seconds
                            + driftWalk * seconds * seconds / 3);
            matrix.set(OFFSET, DRIFT, matrix.get(OFFSET, DRIFT) + driftWalk * seconds / 2);
            matrix.addVariance(DRIFT, driftWalk);
            matrix.addVariance(CORRELATED, noise.correlatedHz() * noise.correlatedHz() * (1 - kept * kept));
            matrix.addVariance(READOUT, READOUT_WALK_PER_ROOT_SECOND * READOUT_WALK_PER_ROOT_SECOND * seconds);
            for (int i = FIRST_EXTRA + extras; i < matrix.size(); i++) {
                matrix.addVariance(i, noise.stateWalkHzPerRootSecond() * noise.stateWalkHzPerRootSecond() * seconds);
            }
        });
        if (covariance.get(OFFSET, OFFSET) > LOST_VARIANCE_HZ2) {
            reopen();
        }
    }

    void walkExtras(double[] variances) {
        for (int i = 0; i < extras; i++) {
            covariance.addVariance(FIRST_EXTRA + i, variances[i]);
        }
    }

    /** Forgets where the line is, as after a jump. The next cycle of each state finds it again. */
    public void reopen() {
        seenStates = 0;
        forEachCovariance(matrix -> matrix.scale(OFFSET, 0));
        for (double[] mean : means) {
            mean[OFFSET] = 0;
        }
    }

    /** Compares one observation in each column with the prediction, and changes nothing until that is accepted. */
    public Innovation compare(
            String state, double hertzPerReadout, double[] extraSlopes, double[] observed, double noiseVarianceHz2) {
        int stateIndex = indexOf(state);
        double[] design = new double[covariance.size()];
        design[OFFSET] = 1;
        design[CORRELATED] = 1;
        design[READOUT] = hertzPerReadout;
        System.arraycopy(extraSlopes, 0, design, FIRST_EXTRA, extras);
        design[FIRST_EXTRA + extras + stateIndex] = 1;
        return new Innovation(stateIndex, design, observed, noiseVarianceHz2);
    }

    /** Observed minus predicted. */
    public final class Innovation {
        private final int stateIndex;
        private final boolean isFirst;
        private final double[] design;
        private final double[] spread;
        private final double[] innovationsHz;
        private final double noiseVarianceHz2;
        private final double varianceHz2;

        private Innovation(int stateIndex, double[] design, double[] observed, double noiseVarianceHz2) {
            this.stateIndex = stateIndex;
            this.isFirst = (seenStates >> stateIndex & 1) == 0;
            this.design = design;
            this.spread = covariance.times(design);
            this.noiseVarianceHz2 = noiseVarianceHz2;
            this.varianceHz2 = dot(design, spread) + noiseVarianceHz2;
            this.innovationsHz = new double[means.length];
            Arrays.setAll(innovationsHz, column -> observed[column] - dot(design, means[column]));
        }

        /** Whether the line of this state is unknown, so that this observation can only place it. */
        public boolean isFirst() {
            return isFirst;
        }

        public double varianceHz2() {
            return varianceHz2;
        }

        /** In units of its standard deviation. */
        public double whitened(int column) {
            return innovationsHz[column] / Math.sqrt(varianceHz2);
        }

        /** The first column less the line alone, with the further coefficients' part left in. */
        double beyondLineHz() {
            double beyond = innovationsHz[0];
            for (int i = FIRST_EXTRA; i < FIRST_EXTRA + extras; i++) {
                beyond += design[i] * means[0][i];
            }
            return beyond;
        }

        /** The variance of the line's own estimate, if the further coefficients are truly 0. */
        double lineVarianceHz2() {
            int[] line = {OFFSET, CORRELATED, READOUT, FIRST_EXTRA + extras + stateIndex};
            return Math.max(0, requireNonNull(underNull).varianceOf(line, design));
        }

        public void accept() {
            double[] gain = new double[design.length];
            if (isFirst) {
                // The limit of an infinitely wide prior: the state's own offset takes the whole innovation.
                gain[FIRST_EXTRA + extras + stateIndex] = 1;
                seenStates |= 1L << stateIndex;
            } else {
                Arrays.setAll(gain, i -> spread[i] / varianceHz2);
            }
            for (int column = 0; column < means.length; column++) {
                for (int i = 0; i < gain.length; i++) {
                    means[column][i] += gain[i] * innovationsHz[column];
                }
            }
            covariance.observe(gain, spread, varianceHz2);
            if (underNull != null) {
                double[] nullSpread = underNull.times(design);
                underNull.observe(gain, nullSpread, dot(design, nullSpread) + noiseVarianceHz2);
            }
        }
    }

    void writeTo(DataOutput out) throws IOException {
        out.writeInt(extras);
        out.writeInt(means.length);
        for (double[] mean : means) {
            StateBytes.writeDoubles(out, mean);
        }
        covariance.writeTo(out);
        out.writeBoolean(underNull != null);
        if (underNull != null) {
            underNull.writeTo(out);
        }
        out.writeInt(states.size());
        for (String state : states) {
            out.writeUTF(state);
        }
        out.writeLong(seenStates);
    }

    static LineFilter readFrom(DataInput in) throws IOException {
        int extras = StateBytes.readCount(in);
        double[][] means = new double[StateBytes.readCount(in)][];
        for (int column = 0; column < means.length; column++) {
            means[column] = StateBytes.readDoubles(in);
        }
        Covariance covariance = Covariance.readFrom(in);
        Covariance underNull = in.readBoolean() ? Covariance.readFrom(in) : null;
        List<String> states = new ArrayList<>();
        for (int left = StateBytes.readCount(in); left > 0; left--) {
            states.add(in.readUTF());
        }
        return new LineFilter(extras, means, covariance, underNull, states, in.readLong());
    }

    private int indexOf(String state) {
        int index = states.indexOf(state);
        if (index >= 0) {
            return index;
        }
        states = Stream.concat(states.stream(), Stream.of(state)).toList();
        forEachCovariance(Covariance::grow);
        Arrays.setAll(means, column -> Arrays.copyOf(means[column], covariance.size()));
        return states.size() - 1;
    }

    private void forEachCovariance(Consumer<Covariance> change) {
        change.accept(covariance);
        if (underNull != null) {
            change.accept(underNull);
        }
    }
}
