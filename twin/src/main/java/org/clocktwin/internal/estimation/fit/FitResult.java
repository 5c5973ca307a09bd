package org.clocktwin.internal.estimation.fit;

import java.util.List;
import java.util.Map;
import org.clocktwin.internal.profile.Parameter;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.Uncertain;
import org.jspecify.annotations.Nullable;

/**
 * What a fit found.
 *
 * @param profile with the fitted values, sigmas, correlations and laser noise
 * @param priors the profile that the fit started from
 * @param correlation in the order of {@code free}
 * @param reducedChiSquare near 1 by construction wherever the noise was learned; judge the model by the groups
 * @param setAside how many cycles were not used, by reason
 */
public record FitResult(
        Profile profile,
        Profile priors,
        List<Parameter> free,
        double[][] correlation,
        double reducedChiSquare,
        Used used,
        Map<String, Long> setAside,
        List<Group> groups,
        List<String> warnings) {

    /** How many cycles of each kind entered. */
    public record Used(long lockCycles, long monitorCycles, long measuredShifts) {}

    /**
     * One lock at one pulse area.
     *
     * @param atomNumber the mean, in the detector's units
     * @param correctionHz the fitted profile's, at that atom number
     * @param straightLineHz what a straight line through the same data gives instead; null with one density
     * @param residualHz the mean of measured minus fitted
     */
    public record Group(
            String lock,
            double pulseAreaPi,
            double atomNumber,
            long cycles,
            Uncertain correctionHz,
            @Nullable Uncertain straightLineHz,
            Uncertain residualHz) {}
}
