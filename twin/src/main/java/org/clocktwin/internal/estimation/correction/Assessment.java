package org.clocktwin.internal.estimation.correction;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Objects;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.result.Verdict;
import org.clocktwin.internal.estimation.table.Solution;
import org.clocktwin.internal.estimation.tracking.LineCentreMeasurement;
import org.clocktwin.internal.profile.Profile;
import org.jspecify.annotations.Nullable;

/**
 * All that follows from one cycle and the profile alone.
 *
 * @param estimate null unless the cycle has a correction
 * @param centre null unless it also measured the line
 */
public record Assessment(
        Cycle cycle,
        Verdict verdict,
        @Nullable Estimate estimate,
        @Nullable Centre centre) {

    /** What a cycle's frequency says of the line. */
    public sealed interface Centre {}

    /** The laboratory measured the shift itself, so no line needs tracking. */
    public record Compared(double residualHz, @Nullable Double sigmaHz) implements Centre {}

    /** The readout lies beyond the fringe, or so near its turning point that it says nothing. */
    public record OffFringe() implements Centre {}

    /**
     * The measured line centre is {@code loggedHz + beyondLoggedHz}, both optical.
     *
     * @param hertzPerReadout how far an error in the excitation fraction moves it; 0 for a servo's own value
     * @param readoutVarianceHz2 from projection and detection noise
     * @param countingVarianceHz2 of the predicted shift, from the noise on the numbers that it was predicted from
     */
    public record Measured(
            BigDecimal loggedHz,
            double beyondLoggedHz,
            double hertzPerReadout,
            double readoutVarianceHz2,
            double countingVarianceHz2)
            implements Centre {

        public long nearestOriginHz() {
            return loggedHz.setScale(0, RoundingMode.HALF_EVEN).longValueExact();
        }

        /** A parameter moves the measured centre through the shift, and through the readout expected at the lock. */
        public LineCentreMeasurement lineCentre(Profile profile, Cycle cycle, Solution solution, long originHz) {
            double[] slopes = solution.shiftSlopes().perParameter().clone();
            for (int i = 0; i < slopes.length; i++) {
                slopes[i] += hertzPerReadout * solution.readoutSlopes().perParameter()[i];
            }
            return new LineCentreMeasurement(
                    cycle.timing().trackingTime(),
                    Objects.requireNonNullElse(cycle.labels().state(), ""),
                    fromOriginHz(originHz) - solution.shiftHz(),
                    hertzPerReadout,
                    slopes,
                    readoutVarianceHz2 + countingVarianceHz2,
                    Readouts.halfWidthHz(profile, cycle.conditions()));
        }

        public double fromOriginHz(long originHz) {
            return loggedHz.subtract(BigDecimal.valueOf(originHz)).doubleValue() + beyondLoggedHz;
        }
    }
}
