package org.clocktwin.internal.physics.surrogate;

import java.util.Arrays;
import org.clocktwin.internal.physics.dynamics.SamplingDeviations;
import org.clocktwin.internal.physics.spectroscopy.DrivenResponse;
import org.clocktwin.internal.physics.spectroscopy.Prediction;
import org.clocktwin.internal.physics.spectroscopy.TwoPointLock;

/** A prediction as plain numbers that can be subtracted and interpolated. Atoms are fractions of the loaded ones. */
final class PredictionVector {
    private static final int DETECTED = 0;
    private static final int MEAN = 1;
    private static final int SHIFT = 2;
    private static final int CONTRAST = 3;
    private static final int MEAN_EXCITATION = 4;
    private static final int FINAL_EXCITATION = 5;
    private static final int LOCK_EXCITATION = 6;
    private static final int DEVIATIONS = 7;
    private static final int LINE = DEVIATIONS + SamplingDeviations.SLOTS;

    private PredictionVector() {}

    static double[] of(DrivenResponse.Detailed sampled, TwoPointLock lock) {
        double[] values = of(sampled.prediction(), lock);
        System.arraycopy(sampled.deviations().values(), 0, values, DEVIATIONS, SamplingDeviations.SLOTS);
        return values;
    }

    /** Of a solver that does not sample. The line is traced anew, so that every solver's has the same kind of coefficients. */
    static double[] of(Prediction prediction, TwoPointLock lock) {
        double[] line = lock.trace(
                        offsetHz -> prediction.line().excitationAt(offsetHz).orElseThrow())
                .coefficients();
        double[] values = new double[LINE + line.length];
        values[DETECTED] = prediction.detectedAtoms() / prediction.loadedAtoms();
        values[MEAN] = prediction.meanAtoms() / prediction.loadedAtoms();
        values[SHIFT] = prediction.shiftHz();
        values[CONTRAST] = prediction.contrast();
        values[MEAN_EXCITATION] = prediction.meanExcitation();
        values[FINAL_EXCITATION] = prediction.finalExcitation();
        values[LOCK_EXCITATION] = prediction.lockExcitation();
        System.arraycopy(line, 0, values, LINE, line.length);
        return values;
    }

    static Prediction toPrediction(double[] values, double loadedAtoms, TwoPointLock lock) {
        return new Prediction(
                loadedAtoms,
                loadedAtoms * values[DETECTED],
                loadedAtoms * values[MEAN],
                values[SHIFT],
                new SamplingDeviations(Arrays.copyOfRange(values, DEVIATIONS, LINE)).standardError(),
                Math.abs(values[CONTRAST]),
                values[MEAN_EXCITATION],
                values[FINAL_EXCITATION],
                values[LOCK_EXCITATION],
                lock.lineOf(Arrays.copyOfRange(values, LINE, values.length)));
    }

    static void add(double[] sum, double weight, double[] term) {
        for (int i = 0; i < Math.min(sum.length, term.length); i++) {
            sum[i] += weight * term[i];
        }
    }
}
