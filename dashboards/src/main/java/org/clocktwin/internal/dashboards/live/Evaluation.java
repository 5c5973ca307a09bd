package org.clocktwin.internal.dashboards.live;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.dashboards.figures.CoefficientFigures;
import org.clocktwin.internal.dashboards.figures.CoefficientFigures.Point;
import org.clocktwin.internal.dashboards.figures.ProfileCoefficient;
import org.clocktwin.internal.dashboards.html.Figure;
import org.clocktwin.internal.dashboards.live.Calibrations.Calibration;
import org.clocktwin.internal.dashboards.plot.Axis;
import org.clocktwin.internal.dashboards.plot.Plot;
import org.clocktwin.internal.dashboards.survey.CycleGroup;
import org.clocktwin.internal.dashboards.survey.DensityComparison;
import org.clocktwin.internal.dashboards.survey.DensityDifference;
import org.clocktwin.internal.dashboards.survey.DisplayUnit;
import org.clocktwin.internal.dashboards.survey.Slope;
import org.clocktwin.internal.estimation.Twin;
import org.clocktwin.internal.physics.problem.Species;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.text.Figures;

/** The evaluation as it averages down: the measured density coefficient, the profile's, and the time left. */
record Evaluation(Map<String, Figure> figures, List<Reading> readings) {

    /** A number beside the plot. */
    record Reading(String name, String value, String note) {}

    /**
     * Of the group that was measured last.
     *
     * @param cycleAt finds the cycle at a time, in seconds from the epoch
     * @param target the fractional uncertainty to reach
     */
    static Evaluation of(Twin twin, Calibration calibration, DoubleFunction<Optional<Cycle>> cycleAt, double target) {
        if (!calibration.isComplete()) {
            return without("The journal is still being read.");
        }
        return calibration
                .latest(group -> true)
                .map(group -> of(twin, calibration, group, cycleAt, target))
                .orElseGet(() -> without(
                        "No measurement yet. It takes frequencies at two interleaved densities, or measured shifts."));
    }

    private static Evaluation of(
            Twin twin,
            Calibration calibration,
            CycleGroup current,
            DoubleFunction<Optional<Cycle>> cycleAt,
            double target) {
        Function<CycleGroup, Point> pointOf = group -> {
            DensityComparison comparison = calibration.comparison(group);
            DensityDifference last = calibration.last(group);
            return new Point(
                    comparison,
                    cycleAt.apply(last.high().lastSeconds())
                            .flatMap(high -> cycleAt.apply(last.low().lastSeconds())
                                    .flatMap(low -> ProfileCoefficient.of(twin, comparison, high, low))));
        };
        Point now = pointOf.apply(current);
        String countUnit = twin.profile().detector().singularUnit();
        Map<String, Figure> figures = new HashMap<>();
        figures.put("evaluation", CoefficientFigures.averagingDown(calibration.differences(current), now, countUnit));
        List<CycleGroup> depths = calibration.groups().keySet().stream()
                .filter(group -> group.differsOnlyInDepthFrom(current))
                .toList();
        if (depths.size() > 1) {
            figures.put(
                    "depth",
                    CoefficientFigures.againstDepth(depths.stream().map(pointOf).toList(), countUnit));
        }
        return new Evaluation(figures, readingsOf(now, twin.profile(), target));
    }

    static List<Reading> readingsOf(Point point, Profile profile, double target) {
        DensityComparison comparison = point.comparison();
        Slope measured = comparison.measured();
        ProfileCoefficient predicted = point.predicted().orElse(new ProfileCoefficient(Double.NaN, Double.NaN));
        double[] sizes = {measured.hzPerCount(), measured.sigmaHzPerCount(), predicted.hzPerCount()};
        DisplayUnit hertz = DisplayUnit.hertzFor(sizes);
        DisplayUnit fraction = DisplayUnit.fractionFor(profile.species(), sizes);
        String per = "per " + profile.detector().singularUnit();
        String scatter = Double.isNaN(measured.reducedChiSquared())
                ? ""
                : ", χ²/ν " + Figures.fixed(measured.reducedChiSquared(), 1);
        return List.of(
                new Reading(
                        "Measured " + per + comparison.place(),
                        hertz.of(measured.hzPerCount(), measured.sigmaHzPerCount()),
                        fraction.of(measured.hzPerCount(), measured.sigmaHzPerCount()) + scatter),
                new Reading(
                        "In the profile",
                        hertz.of(predicted.hzPerCount(), predicted.sigmaHzPerCount()),
                        fraction.of(predicted.hzPerCount(), predicted.sigmaHzPerCount())),
                timeLeft(comparison, profile.species(), target));
    }

    /**
     * The statistical uncertainty falls as 1/√time. Once the target is reached, it tells how far a tenth of it is.
     * Where the shift curves, the budget's own statistics are larger, so the note says that these are a straight
     * line's.
     */
    private static Reading timeLeft(DensityComparison comparison, Species species, double target) {
        double sigmaHz = comparison.measured().sigmaHzPerCount() * comparison.operatingDensity();
        double targetHz = target * species.transitionHz();
        boolean isReached = sigmaHz <= targetHz;
        double aimHz = isReached ? targetHz / 10 : targetHz;
        double moreByFactor = Math.pow(sigmaHz / aimHz, 2) - 1;
        String left = comparison.seconds() > 0
                ? Figures.duration(moreByFactor * comparison.seconds())
                : Figures.of(Math.ceil(moreByFactor * comparison.cycles()), 2) + " cycles";
        DoubleFunction<String> fraction =
                hertz -> DisplayUnit.fractionFor(species, hertz).of(hertz);
        String further = moreByFactor > 0 ? "; " + fraction.apply(aimHz) + " in " + left : "";
        return new Reading(
                "Time to σ = " + fraction.apply(targetHz) + (comparison.lowCount() > 0 ? " at low density" : ""),
                isReached ? "✓ reached" : left + " to go",
                "a straight line's statistics: now " + fraction.apply(sigmaHz) + (isReached ? further : ""));
    }

    private static Evaluation without(String reason) {
        Plot empty = new Plot(CoefficientFigures.TITLE, Axis.linear(""), Axis.linear(""));
        return new Evaluation(Map.of("evaluation", new Figure(empty, reason)), List.of());
    }
}
