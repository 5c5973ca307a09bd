package org.clocktwin.internal.dashboards.stability;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.clocktwin.internal.dashboards.html.Figure;
import org.clocktwin.internal.dashboards.plot.Axis;
import org.clocktwin.internal.dashboards.plot.Plot;
import org.clocktwin.internal.dashboards.survey.LockSurvey;
import org.clocktwin.internal.dashboards.survey.Samples;
import org.clocktwin.internal.dashboards.survey.Survey;
import org.clocktwin.internal.physics.problem.Species;
import org.clocktwin.internal.text.Figures;

/** The Allan deviation as a plot, with what it does and does not show. */
public final class StabilityFigure {
    private StabilityFigure() {}

    public static Figure of(Samples samples, Survey survey, Species species) {
        Axis x = Axis.log("averaging time (s)");
        Axis y = Axis.log("deviation (10⁻¹⁸)");
        double e18PerHz = 1e18 / species.transitionHz();
        Optional<Survey.Pair> pair = survey.widestPair();
        if (pair.isPresent()) {
            Stability stability = new Stability(
                    samples, List.of(pair.get().dense(), pair.get().sparse()));
            if (!stability.after.isEmpty()) {
                Plot plot = new Plot("Allan deviation of " + pair.get().label(), x, y);
                return new Figure(
                        draw(plot, stability, e18PerHz), basis(stability) + " " + stability.meanDifference.inWords());
            }
        }
        Optional<LockSurvey> lock =
                survey.locks().stream().filter(one -> one.lines() > 0).max(Comparator.comparingLong(LockSurvey::lines));
        Plot empty = new Plot("Allan deviation", x, y);
        if (lock.isEmpty()) {
            return new Figure(empty, "It needs cycles that carry the frequency of the lock.");
        }
        Stability stability = new Stability(samples, List.of(lock.get()));
        Plot plot = new Plot("Allan deviation of laser against atoms", x, y);
        return stability.after.isEmpty()
                ? new Figure(empty, "There are too few complete rounds with times.")
                : new Figure(
                        draw(plot, stability, e18PerHz),
                        basis(stability) + " With the one lock "
                                + lock.get().name()
                                + " it holds the laser's noise and drift, and is not the clock's stability.");
    }

    private static Plot draw(Plot plot, Stability stability, double e18PerHz) {
        double[] taus = column(stability.after, point -> point.cells() * stability.roundSeconds, 1);
        // The first colours are the locks' in every other plot.
        plot.reserveColour("before correction", 3)
                .reserveColour("after correction", 6)
                .reserveColour("projection noise", 5);
        for (Map.Entry<String, List<AllanDeviation.Point>> curve : List.of(
                Map.entry("before correction", stability.before), Map.entry("after correction", stability.after))) {
            plot.points(
                    curve.getKey(),
                    taus,
                    column(curve.getValue(), AllanDeviation.Point::deviation, e18PerHz),
                    column(curve.getValue(), AllanDeviation.Point::low, e18PerHz),
                    column(curve.getValue(), AllanDeviation.Point::high, e18PerHz));
        }
        double[] floors = column(stability.after, AllanDeviation.Point::floor, e18PerHz);
        // It is not known without the detector's calibration.
        return Double.isNaN(floors[0]) ? plot : plot.dashedLine("projection noise", taus, floors);
    }

    private static String basis(Stability stability) {
        return "Overlapping, from " + stability.meanDifference.rounds() + " complete rounds of "
                + Figures.of(stability.roundSeconds, 3) + " s; the bars are 68 % for white noise.";
    }

    private static double[] column(
            List<AllanDeviation.Point> points, ToDoubleFunction<AllanDeviation.Point> value, double factor) {
        return points.stream().mapToDouble(value).map(number -> number * factor).toArray();
    }
}
