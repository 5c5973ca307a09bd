package org.clocktwin.internal.dashboards.report;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static org.clocktwin.internal.dashboards.plot.Columns.column;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.clocktwin.internal.dashboards.html.Figure;
import org.clocktwin.internal.dashboards.plot.Axis;
import org.clocktwin.internal.dashboards.plot.Plot;
import org.clocktwin.internal.dashboards.report.FitWording.Condition;
import org.clocktwin.internal.dashboards.survey.DisplayUnit;
import org.clocktwin.internal.estimation.fit.Coefficient;
import org.clocktwin.internal.estimation.fit.Coefficient.CurvePoint;
import org.clocktwin.internal.estimation.fit.Coefficient.Period;
import org.clocktwin.internal.estimation.fit.Coefficient.ShiftBin;
import org.clocktwin.internal.estimation.fit.FitResult;
import org.clocktwin.internal.profile.values.Uncertain;
import org.clocktwin.internal.text.Figures;

/** The plots of a fit. None is against a quantity that did not vary. */
final class FitFigures {
    /** Each condition gets plots of its own, as their shifts differ too much to share an axis. */
    private static final int MAX_CONDITIONS = 4;

    private static final String MODEL = "model";
    private static final String LINE = "straight line";
    private static final int MODEL_COLOUR = 2;
    private static final int LINE_COLOUR = 6;

    private final FitResult fit;
    private final FitWording words;

    FitFigures(FitResult fit) {
        this.fit = fit;
        this.words = new FitWording(fit);
    }

    /** The shift against atom number, and the coefficient against each condition that varied and against time. */
    List<Figure> results() {
        List<Coefficient> shown =
                fit.coefficients().stream().limit(MAX_CONDITIONS).toList();
        List<Figure> figures = new ArrayList<>();
        shown.forEach(coefficient -> figures.add(shiftAgainstCount(coefficient)));
        if (words.depthsVary()) {
            figures.add(coefficientAgainst(
                    "lattice depth",
                    "Er",
                    coefficient -> requireNonNullElse(coefficient.depthEr(), Double.NaN),
                    condition -> words.nameOf(condition, false, words.areasVary())));
        }
        if (words.areasVary()) {
            figures.add(coefficientAgainst(
                    "pulse area",
                    "π",
                    Coefficient::pulseAreaPi,
                    condition -> words.nameOf(condition, words.depthsVary(), false)));
        }
        shown.stream()
                .filter(coefficient -> coefficient.periods().size() > 1)
                .forEach(coefficient -> figures.add(periods(coefficient)));
        figures.removeIf(figure -> !figure.plot().variesAlongX());
        return figures;
    }

    /** Empty with one density, where the line absorbs any error. */
    List<Figure> residuals() {
        DisplayUnit unit = DisplayUnit.hertzFor(
                column(fit.groups(), group -> 3 * group.residualHz().sigma()));
        Plot plot = new Plot("Measured minus fitted", Axis.linear(words.countAxis()), Axis.linear(unit.symbol()))
                .horizontal("", 0);
        grouped(fit.groups(), group -> words.nameOf(Condition.of(group)))
                .forEach((name, groups) ->
                        points(plot, name, groups, FitResult.Group::atomNumber, FitResult.Group::residualHz, unit));
        return plot.variesAlongX()
                ? List.of(
                        new Figure(
                                plot,
                                "Each lock's mean. A model that describes the data leaves these scattered about zero by their bars."))
                : List.of();
    }

    private Figure shiftAgainstCount(Coefficient coefficient) {
        List<CurvePoint> curve = coefficient.curve();
        DisplayUnit unit =
                DisplayUnit.hertzFor(column(curve, point -> point.modelHz().value()));
        double scale = 1 / unit.sizeHz();
        double[] counts = column(curve, CurvePoint::count);
        Map<String, List<ShiftBin>> locks = grouped(
                coefficient.bins().stream()
                        .sorted(Comparator.comparing(ShiftBin::lock))
                        .toList(),
                ShiftBin::lock);
        Plot plot = new Plot(
                        "Shift against atom number" + words.at(Condition.of(coefficient)),
                        Axis.linear(words.countAxis()),
                        Axis.linear("density shift (" + unit.symbol() + ")"))
                .reserveColours(List.copyOf(locks.keySet()))
                .reserveColour(MODEL, Math.max(MODEL_COLOUR, locks.size()))
                .reserveColour(LINE, LINE_COLOUR)
                .horizontal("", 0)
                .band(
                        MODEL,
                        counts,
                        column(
                                curve,
                                point -> scale
                                        * (point.modelHz().value()
                                                - point.modelHz().sigma())),
                        column(
                                curve,
                                point -> scale
                                        * (point.modelHz().value()
                                                + point.modelHz().sigma())))
                .line(
                        MODEL,
                        counts,
                        column(curve, point -> scale * point.modelHz().value()));
        if (coefficient.lineSlopeHzPerCount() != null) {
            plot.dashedLine(
                    LINE, counts, column(curve, point -> scale * requireNonNullElse(point.lineHz(), Double.NaN)));
        }
        locks.forEach((lock, bins) -> points(plot, lock, bins, ShiftBin::count, ShiftBin::measuredHz, unit));
        return new Figure(
                plot,
                "Binned cycles with their standard errors, and the model with its ±σ. Locks measure only the differences between bins; the zero is the model's.");
    }

    private Figure coefficientAgainst(
            String quantity, String symbol, ToDoubleFunction<Coefficient> x, Function<Condition, String> others) {
        DisplayUnit unit = words.slopeUnit();
        Plot plot = new Plot(
                        "Coefficient against " + quantity, Axis.linear(quantity + " (" + symbol + ")"), slopeAxis(unit))
                .horizontal("", 0);
        Map<String, List<Coefficient>> series = grouped(
                fit.coefficients().stream()
                        .sorted(Comparator.comparingDouble(x))
                        .toList(),
                coefficient -> others.apply(Condition.of(coefficient)));
        if (series.size() == 1) {
            plot.reserveColour(MODEL, MODEL_COLOUR).reserveColour(LINE, LINE_COLOUR);
        }
        series.forEach((name, own) -> {
            String suffix = series.size() == 1 || name.isEmpty() ? "" : ", " + name;
            double[] places = column(own, x);
            ToDoubleFunction<Coefficient> value = one -> one.slopeHzPerCount().value() / unit.sizeHz();
            ToDoubleFunction<Coefficient> sigma = one -> one.slopeHzPerCount().sigma() / unit.sizeHz();
            plot.band(
                            MODEL + suffix,
                            places,
                            column(own, one -> value.applyAsDouble(one) - sigma.applyAsDouble(one)),
                            column(own, one -> value.applyAsDouble(one) + sigma.applyAsDouble(one)))
                    .line(MODEL + suffix, places, column(own, value));
            List<Coefficient> lined = own.stream()
                    .filter(one -> one.lineSlopeHzPerCount() != null)
                    .toList();
            points(plot, LINE + suffix, lined, x, one -> requireNonNull(one.lineSlopeHzPerCount()), unit);
        });
        return new Figure(
                plot,
                "Each point is a straight line through the data of one " + quantity
                        + " alone. The model is fitted to all of them; its values at the lowest density are joined, with their ±σ.");
    }

    private Figure periods(Coefficient coefficient) {
        List<Period> periods = coefficient.periods();
        Instant start = fit.coefficients().stream()
                .flatMap(other -> other.periods().stream())
                .map(Period::from)
                .min(Comparator.naturalOrder())
                .orElseThrow();
        boolean isLong =
                Duration.between(start, periods.get(periods.size() - 1).to()).toHours() > 72;
        double unitSeconds = isLong ? 86_400 : 3600;
        DisplayUnit unit = words.slopeUnit();
        Plot plot = new Plot(
                "Coefficient of each " + (isLong ? "day" : "stretch") + words.at(Condition.of(coefficient)),
                Axis.linear((isLong ? "days" : "hours") + " from " + FitWording.timeOf(start)),
                slopeAxis(unit));
        double weights = periods.stream().mapToDouble(FitFigures::weight).sum();
        double meanHz = periods.stream()
                        .mapToDouble(period ->
                                weight(period) * period.slopeHzPerCount().value())
                        .sum()
                / weights;
        plot.horizontal("weighted mean", meanHz / unit.sizeHz());
        points(
                plot,
                "with statistical σ",
                periods,
                period -> Duration.between(start, period.from())
                                .plus(Duration.between(start, period.to()))
                                .toSeconds()
                        / (2 * unitSeconds),
                Period::slopeHzPerCount,
                unit);
        return new Figure(
                plot,
                "At the lowest density, from each one's data alone, with the model's shape held. The weighted mean is "
                        + unit.of(meanHz, 1 / Math.sqrt(weights)) + " " + words.perCount()
                        + ". Reduced χ² about it: "
                        + Figures.of(requireNonNull(coefficient.periodsReducedChiSquare()), 2)
                        + ", for " + (periods.size() - 1) + (periods.size() == 2 ? " degree" : " degrees")
                        + " of freedom.");
    }

    private Axis slopeAxis(DisplayUnit unit) {
        return Axis.linear("coefficient (" + unit.symbol() + " " + words.perCount() + ")");
    }

    private static double weight(Period period) {
        return Math.pow(period.slopeHzPerCount().sigma(), -2);
    }

    private static <T> void points(
            Plot plot,
            String label,
            List<T> items,
            ToDoubleFunction<T> x,
            Function<T, Uncertain> hertz,
            DisplayUnit unit) {
        if (!items.isEmpty()) {
            plot.points(
                    label,
                    column(items, x),
                    column(items, item -> hertz.apply(item).value() / unit.sizeHz()),
                    column(items, item -> hertz.apply(item).sigma() / unit.sizeHz()));
        }
    }

    private static <T> Map<String, List<T>> grouped(List<T> items, Function<T, String> name) {
        return items.stream().collect(Collectors.groupingBy(name, LinkedHashMap::new, Collectors.toList()));
    }
}
