package org.clocktwin.internal.dashboards.live;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.clocktwin.internal.cycle.result.Advice;
import org.clocktwin.internal.dashboards.live.Calibrations.Calibration;
import org.clocktwin.internal.dashboards.survey.CycleGroup;
import org.clocktwin.internal.dashboards.survey.DensityComparison;
import org.clocktwin.internal.dashboards.survey.DensityDifference;
import org.clocktwin.internal.dashboards.survey.DisplayUnit;
import org.clocktwin.internal.estimation.checks.Verification;
import org.clocktwin.internal.physics.problem.Species;
import org.clocktwin.internal.text.Figures;
import org.clocktwin.internal.trend.Sample;
import org.jspecify.annotations.Nullable;

/**
 * Whether the correction is right, which only interleaved densities can show, and how large an error they could detect.
 */
record ShiftVerdict(Level level, String headline, String detail) {

    /** About 1000 cycles. These are also judged alone, since a long average would hide a recent change. */
    private static final int RECENT_DIFFERENCES = 32;

    /** Unverified is neither good nor bad. Doubted means that a {@code refit} or {@code check} is open. */
    enum Level {
        AGREE,
        DISAGREE,
        DOUBTED,
        UNVERIFIED
    }

    /**
     * Any group can disagree. To agree, it takes the setting and depth that the clock has now.
     *
     * @param calibration under the profile in force
     * @param last the newest result under that profile; null if there is none
     */
    static ShiftVerdict of(Verification verification, Calibration calibration, @Nullable Sample last, Species species) {
        if (last == null) {
            return unverified("Waiting for cycles", "None has come under this profile yet.");
        }
        Instant lastCheck = verification.lastCheck();
        String checked = lastCheck == null
                ? ""
                : " Densities were last compared "
                        + Figures.duration(last.seconds() - lastCheck.toEpochMilli() / 1000.0)
                        + " before the last cycle.";
        return switch (verification.kind()) {
            case INTERLEAVED -> ofInterleaved(calibration, last, species);
            case SINGLE_DENSITY ->
                unverified(
                        "Not verified: one density",
                        "The laser's line absorbs any error of the model, so a quiet residual proves nothing. Interleave a second density."
                                + checked);
            case NO_FREQUENCY ->
                unverified(
                        "Not verified: no frequencies",
                        "The correction rests on the profile alone. The panels show the excitation residual."
                                + checked);
        };
    }

    /** An open alarm takes the headline, unless the densities themselves show the fault. */
    ShiftVerdict doubtedBy(List<Advice.Kind> openAlarms) {
        if (openAlarms.contains(Advice.Kind.CHECK)) {
            return new ShiftVerdict(
                    Level.DOUBTED,
                    "Check the set-up",
                    "The data contradict the profile or its reading, so do not trust these corrections. The advice says why.");
        }
        return openAlarms.isEmpty() || level == Level.DISAGREE
                ? this
                : new ShiftVerdict(Level.DOUBTED, "The profile needs a fit", detail);
    }

    private static ShiftVerdict ofInterleaved(Calibration calibration, Sample last, Species species) {
        if (!calibration.isComplete()) {
            return unverified("Comparing densities…", "The journal is still being read.");
        }
        Optional<CycleGroup> current = calibration.latest(group -> group.hasSettingAndDepthOf(last));
        return Stream.concat(
                        calibration.groups().keySet().stream().map(calibration::comparison),
                        current.map(group -> recent(calibration, group)).stream())
                .filter(DensityComparison::isSignificant)
                .max(Comparator.comparingDouble(DensityComparison::sigmas))
                .map(worst -> new ShiftVerdict(Level.DISAGREE, "The densities disagree", describe(worst, species)))
                .or(() -> current.map(group -> ofConsistent(calibration.comparison(group), species)))
                .orElseGet(() -> unverified(
                        "Comparing densities…",
                        "Too few interleaved cycles have come at this setting and depth, under this profile."));
    }

    /** Where no correction at all would pass the test too, passing it shows nothing. */
    private static ShiftVerdict ofConsistent(DensityComparison comparison, Species species) {
        boolean isResolved = comparison.measured().isSignificant()
                && Math.abs(comparison.predictedHzPerCount())
                        > comparison.error().detectableHzPerCount();
        return isResolved
                ? new ShiftVerdict(Level.AGREE, "The densities agree", describe(comparison, species))
                : unverified("The shift is not yet resolved", describe(comparison, species));
    }

    private static DensityComparison recent(Calibration calibration, CycleGroup group) {
        List<DensityDifference> all = calibration.differences(group);
        return DensityComparison.of(
                all.subList(Math.max(0, all.size() - RECENT_DIFFERENCES), all.size()),
                group,
                calibration.groups().keySet());
    }

    private static String describe(DensityComparison comparison, Species species) {
        double detectable = comparison.error().detectableHzPerCount();
        double detectableHz = detectable * comparison.operatingDensity();
        double percent = 100 * detectable / Math.abs(comparison.measured().hzPerCount());
        return "After correction, high minus low density is " + comparison.inWords() + ", from " + comparison.cycles()
                + " cycles. This test can detect an error of "
                + DisplayUnit.fractionFor(species, detectableHz).of(detectableHz)
                + (comparison.lowCount() > 0 ? " at low density" : "")
                + (percent < 100
                        ? ", or " + Figures.of(percent, 2) + "\u00a0% of the shift."
                        : ", but the measured shift is smaller.");
    }

    private static ShiftVerdict unverified(String headline, String detail) {
        return new ShiftVerdict(Level.UNVERIFIED, headline, detail);
    }
}
