package org.clocktwin.internal.estimation.advice;

import org.clocktwin.internal.cycle.Conditions;
import org.clocktwin.internal.estimation.Twin;
import org.clocktwin.internal.estimation.correction.Estimate;
import org.clocktwin.internal.estimation.table.Query;
import org.clocktwin.internal.physics.Model;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.text.Figures;

/**
 * The shift that a profile gives at a typical loading, so that a user sees at once whether its values are sensible.
 *
 * @param count in the detector's unit
 */
public record ImpliedShift(double count, double shiftHz, double sigmaHz, String sentence) {
    /** Throws {@link BeyondModelException} if the model has no answer there. */
    public static ImpliedShift of(Twin twin) {
        Profile profile = twin.profile();
        double count = Figures.rounded(profile.detector().countOf(TypicalLoading.atoms(profile)), 3);
        Estimate estimate = twin.lookUp(Query.ofCount(profile, count, Conditions.AS_PROFILE));
        String sentence = profile.model() == Model.LINEAR && estimate.shiftHz() == 0
                ? "The profile has no slope yet, so every correction is 0 until it is fitted."
                : "At "
                        + OperatingPoint.describe(
                                profile,
                                count,
                                Conditions.AS_PROFILE,
                                estimate.solution().pulseAreaPi())
                        + ", the profile implies a shift of "
                        + withFraction(profile, estimate.shiftHz(), estimate.sigmaHz()) + ".";
        return new ImpliedShift(count, estimate.shiftHz(), estimate.sigmaHz(), sentence);
    }

    /** As in "0.279 ± 0.035 mHz or (6.50 ± 0.82)e-19". */
    static String withFraction(Profile profile, double hertz, double sigmaHz) {
        double transitionHz = profile.species().transitionHz();
        return Figures.hertzWithSigma(hertz, sigmaHz) + " or "
                + Figures.scientificWithSigma(hertz / transitionHz, sigmaHz / transitionHz);
    }
}
