package org.clocktwin.internal.dashboards.figures;

import static org.clocktwin.internal.dashboards.plot.Columns.column;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.clocktwin.internal.cycle.grouping.DepthGroups;
import org.clocktwin.internal.cycle.result.Status;
import org.clocktwin.internal.dashboards.html.Figure;
import org.clocktwin.internal.dashboards.plot.Axis;
import org.clocktwin.internal.dashboards.plot.Plot;
import org.clocktwin.internal.dashboards.survey.CycleGroup;
import org.clocktwin.internal.dashboards.survey.Samples;
import org.clocktwin.internal.dashboards.survey.Survey;
import org.clocktwin.internal.trend.Quantity;

/** The residual against the atom number, where an error of the profile shows as a slope. */
public final class ResidualFigure {
    /** Over the whole range of atom numbers; each lock fills a few. */
    private static final int BINS = 16;

    private static final int MIN_CYCLES = 8;

    private ResidualFigure() {}

    public static Figure of(Samples samples, Survey survey, List<String> colours, String countUnit) {
        Quantity residual = survey.residual();
        Map<Place, Point> points = pointsOf(samples, survey);
        if (points.values().stream().anyMatch(point -> point.atoms.getN() >= 10 * MIN_CYCLES)) {
            points.values().removeIf(point -> point.atoms.getN() < MIN_CYCLES);
        }
        Map<CycleGroup, DoubleSummaryStatistics> areasPi = new HashMap<>();
        points.forEach((place, point) -> areasPi.computeIfAbsent(place.group(), group -> new DoubleSummaryStatistics())
                .combine(point.areasPi));
        // With several depths or pulses the colours tell those apart; the locks differ in their atom numbers anyway.
        boolean isByGroup = residual == Quantity.RESIDUAL && areasPi.size() > 1;
        Map<CycleGroup, String> groupNames = new HashMap<>();
        areasPi.forEach((group, areas) -> groupNames.put(group, group.nameAmong(areasPi.keySet(), areas.getAverage())));
        Map<String, List<Point>> series = new TreeMap<>();
        points.forEach((place, point) -> series.computeIfAbsent(
                        isByGroup ? groupNames.get(place.group()) : place.lock(), label -> new ArrayList<>())
                .add(point));

        Plot plot = new Plot(title(residual) + " against atom number", atomAxis(countUnit), axis(residual))
                .reserveColours(colours)
                .horizontal("", 0);
        series.forEach((label, shown) -> {
            shown.sort(Comparator.comparingDouble(point -> point.atoms.getMean()));
            plot.points(
                    label,
                    column(shown, point -> point.atoms.getMean()),
                    column(shown, point -> point.residuals.getMean()),
                    column(shown, Point::standardError));
        });
        return new Figure(
                plot,
                "Means with their standard errors" + (isByGroup ? ", for each setting, depth and pulse" : "")
                        + ". With a right profile they lie on zero at every density.");
    }

    private static Map<Place, Point> pointsOf(Samples samples, Survey survey) {
        Quantity residual = survey.residual();
        boolean isInHertz = residual == Quantity.RESIDUAL;
        DoubleSummaryStatistics range = new DoubleSummaryStatistics();
        survey.locks().forEach(lock -> range.combine(lock.atoms()));
        Map<Place, Point> points = new LinkedHashMap<>();
        DepthGroups depths = new DepthGroups();
        samples.forEach(sample -> {
            if (sample.tags().status() == Status.OK && sample.counts(residual) && sample.counts(Quantity.ATOMS)) {
                double fraction = (sample.get(Quantity.ATOMS) - range.getMin()) / (range.getMax() - range.getMin());
                // An area may be solved from the excitation, and would then sort that residual by its own noise.
                CycleGroup own = CycleGroup.of(sample, depths);
                CycleGroup group = isInHertz ? own : own.withAnyPulse();
                Place place = new Place(sample.tags().lock(), group, Math.min(BINS - 1, (long) (BINS * fraction)));
                Point point = points.computeIfAbsent(place, key -> new Point());
                point.atoms.addValue(sample.get(Quantity.ATOMS));
                point.areasPi.accept(sample.get(Quantity.PULSE_AREA));
                point.residuals.addValue(sample.get(residual));
                point.sigmas.addValue(isInHertz ? sample.get(Quantity.RESIDUAL_SIGMA) : Double.NaN);
            }
        });
        return points;
    }

    static Axis atomAxis(String countUnit) {
        return Axis.linear(countUnit.equals("atoms") ? "atom number" : "atom number (" + countUnit + ")");
    }

    static String title(Quantity residual) {
        return residual == Quantity.RESIDUAL ? "Residual" : "Excitation residual";
    }

    static Axis axis(Quantity residual) {
        return Axis.linear(residual == Quantity.RESIDUAL ? "Hz" : "fraction");
    }

    private record Place(String lock, CycleGroup group, long bin) {}

    private static final class Point {
        final SummaryStatistics atoms = new SummaryStatistics();
        final DoubleSummaryStatistics areasPi = new DoubleSummaryStatistics();
        final SummaryStatistics residuals = new SummaryStatistics();
        final SummaryStatistics sigmas = new SummaryStatistics();

        /** A few cycles say little about their own scatter, so their stated one is taken where they have it. */
        double standardError() {
            boolean isStated = residuals.getN() < MIN_CYCLES && !Double.isNaN(sigmas.getMean());
            return (isStated ? sigmas.getQuadraticMean() : residuals.getStandardDeviation())
                    / Math.sqrt((double) residuals.getN());
        }
    }
}
