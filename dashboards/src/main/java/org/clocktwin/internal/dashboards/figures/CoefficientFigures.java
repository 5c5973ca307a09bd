package org.clocktwin.internal.dashboards.figures;

import static org.clocktwin.internal.dashboards.plot.Columns.column;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.clocktwin.internal.dashboards.html.Figure;
import org.clocktwin.internal.dashboards.plot.Axis;
import org.clocktwin.internal.dashboards.plot.Plot;
import org.clocktwin.internal.dashboards.survey.DensityComparison;
import org.clocktwin.internal.dashboards.survey.DensityDifference;

/** The measured density coefficient beside the profile's: as it averages down, and against the lattice depth. */
public final class CoefficientFigures {
    public static final String TITLE = "Density coefficient";

    private static final String MEASURED = "measured";
    private static final String PROFILE = "profile";
    /** The first colours are the locks'. */
    private static final int MEASURED_COLOUR = 2;

    private static final int PROFILE_COLOUR = 3;
    /** The curve starts after this fraction of the differences: earlier, its band would dwarf the rest. */
    private static final double FIRST_SHOWN = 0.03;
    /** Each point of the curve has this many times the differences of the one before. */
    private static final double POINT_SPACING = 1.02;

    private CoefficientFigures() {}

    /** One group's measurement, and the profile's prediction of it where the model has one. */
    public record Point(DensityComparison comparison, Optional<ProfileCoefficient> predicted) {}

    /** The mean of the first differences, against how long they took. */
    public static Figure averagingDown(List<DensityDifference> differences, Point whole, String countUnit) {
        List<DensityComparison> means = runningMeans(differences);
        double totalSeconds = whole.comparison().seconds();
        boolean isTimed = totalSeconds > 0;
        double unitSeconds = totalSeconds > 3 * 3600 ? 3600 : 60;
        double[] x = column(means, mean -> isTimed ? mean.seconds() / unitSeconds : (double) mean.cycles());
        double[] low = column(
                means, mean -> mean.measured().hzPerCount() - mean.measured().sigmaHzPerCount());
        double[] high = column(
                means, mean -> mean.measured().hzPerCount() + mean.measured().sigmaHzPerCount());
        // The profile's band may be far wider than the measurement's, so only its value sets the range.
        DoubleSummaryStatistics range =
                Stream.of(low, high).flatMapToDouble(Arrays::stream).summaryStatistics();
        whole.predicted().ifPresent(predicted -> range.accept(predicted.hzPerCount()));
        double margin = (range.getMax() - range.getMin()) / 8;
        double[] ends = {x[0], Math.max(x[x.length - 1], 2 * x[0])};
        Axis y = coefficientAxis(countUnit);
        Plot plot = plot(
                TITLE + whole.comparison().place(),
                Axis.log(!isTimed ? "cycles" : "time interleaved (" + (unitSeconds == 60 ? "min" : "h") + ")")
                        .between(ends[0], ends[1]),
                margin > 0 ? y.between(range.getMin() - margin, range.getMax() + margin) : y);
        plot.band(MEASURED, x, low, high)
                .line(MEASURED, x, column(means, mean -> mean.measured().hzPerCount()));
        drawProfile(plot, ends, List.of(whole, whole));
        return new Figure(
                plot,
                "High minus low density before correction, divided by the difference in atom number, since the calibration"
                        + " began. The measured band is the statistical ±σ, and the profile's its systematic ±σ.");
    }

    public static Figure againstDepth(List<Point> unsorted, String countUnit) {
        List<Point> points = unsorted.stream()
                .sorted(Comparator.comparingDouble(point -> point.comparison().depthEr()))
                .toList();
        double[] depthsEr = column(points, point -> point.comparison().depthEr());
        Plot plot = plot("Coefficient against depth", Axis.linear("lattice depth (Er)"), coefficientAxis(countUnit));
        drawProfile(plot.horizontal("", 0), depthsEr, points);
        plot.points(
                MEASURED,
                depthsEr,
                column(points, point -> point.comparison().measured().hzPerCount()),
                column(points, point -> point.comparison().measured().sigmaHzPerCount()));
        return new Figure(
                plot, "Each depth is measured by itself. Straight lines join the profile's values at those depths.");
    }

    private static List<DensityComparison> runningMeans(List<DensityDifference> differences) {
        List<DensityComparison> means = new ArrayList<>();
        DensityComparison.Sum sum = new DensityComparison.Sum();
        double next = FIRST_SHOWN * differences.size();
        for (int count = 1; count <= differences.size(); count++) {
            sum.add(differences.get(count - 1));
            if (count >= next || count == differences.size()) {
                means.add(sum.get(""));
                next = POINT_SPACING * count;
            }
        }
        return means.stream().filter(DensityComparison::hasUncertainty).toList();
    }

    private static void drawProfile(Plot plot, double[] x, List<Point> points) {
        DoubleFunction<double[]> offBy = sigmas -> column(
                points,
                point -> point.predicted()
                        .map(predicted -> predicted.hzPerCount() + sigmas * predicted.sigmaHzPerCount())
                        .orElse(Double.NaN));
        plot.band(PROFILE, x, offBy.apply(-1), offBy.apply(1)).dashedLine(PROFILE, x, offBy.apply(0));
    }

    private static Plot plot(String title, Axis x, Axis y) {
        return new Plot(title, x, y).reserveColour(MEASURED, MEASURED_COLOUR).reserveColour(PROFILE, PROFILE_COLOUR);
    }

    private static Axis coefficientAxis(String countUnit) {
        return Axis.linear("Hz per " + countUnit);
    }
}
