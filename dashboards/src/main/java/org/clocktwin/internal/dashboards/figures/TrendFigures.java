package org.clocktwin.internal.dashboards.figures;

import static java.util.Objects.requireNonNull;
import static org.clocktwin.internal.dashboards.plot.Columns.column;
import static org.clocktwin.internal.dashboards.plot.Columns.columnWithGaps;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.clocktwin.internal.dashboards.html.Figure;
import org.clocktwin.internal.dashboards.plot.Axis;
import org.clocktwin.internal.dashboards.plot.Plot;
import org.clocktwin.internal.dashboards.survey.Reservoir;
import org.clocktwin.internal.trend.Bin;
import org.clocktwin.internal.trend.Quantity;
import org.clocktwin.internal.trend.Spread;

/**
 * Each lock's numbers against time.
 *
 * @param position where on the axis the bin of an index lies
 * @param colours the locks, in the order of their colours
 * @param adoptions where on the axis a new profile came into force
 */
public record TrendFigures(
        BinnedSeries timeline,
        Axis time,
        LongToDoubleFunction position,
        List<String> colours,
        String countUnit,
        List<Double> adoptions) {
    private static final int AVERAGED_CYCLES = 64;
    private static final int MIN_AVERAGED_CYCLES = 12;
    /** A step this many times a lock's usual long one is a pause, which no line crosses. */
    private static final int PAUSE_STEPS = 4;

    /** By the names under which the live page places them. */
    public Map<String, Figure> all() {
        Quantity residual = timeline.has(Quantity.RESIDUAL) ? Quantity.RESIDUAL : Quantity.EXCITATION_RESIDUAL;
        Map<String, Figure> figures = new LinkedHashMap<>();
        figures.put("split", runningMean(residual));
        figures.put("correction", correction());
        figures.put(
                "residual",
                new Figure(
                        scatter(
                                ResidualFigure.title(residual) + " of each cycle",
                                ResidualFigure.axis(residual),
                                residual),
                        "The extremes of each interval, outliers included."));
        figures.put(
                "atoms", new Figure(scatter("Atom number", Axis.linear(countUnit), Quantity.ATOMS), "As reported."));
        figures.put(
                "excitation",
                new Figure(scatter("Excitation", Axis.linear("fraction"), Quantity.EXCITATION), "As reported."));
        figures.put(
                "contrast",
                new Figure(
                        scatter("Contrast", Axis.linear("fraction"), Quantity.CONTRAST), "As the model predicts it."));
        for (String name : List.of("split", "correction", "residual", "contrast")) {
            Plot plot = requireNonNull(figures.get(name)).plot();
            adoptions.forEach(at -> plot.vertical("new profile", at));
        }
        return figures;
    }

    private Figure correction() {
        Plot plot = scatter("Correction", Axis.linear("Hz"), Quantity.CORRECTION);
        // The band of an earlier, unfitted profile would flatten everything since.
        double bandFrom = adoptions.stream()
                .filter(at -> time.to() == null || at < time.to())
                .reduce(Double.NEGATIVE_INFINITY, Math::max);
        for (String lock : timeline.locks()) {
            List<Optional<Bin>> bins = withBreaks(lock, Quantity.CORRECTION);
            ToDoubleFunction<Bin> mean = bin -> bin.get(Quantity.CORRECTION).mean();
            ToDoubleFunction<Bin> sigma = bin -> position.applyAsDouble(bin.index()) < bandFrom
                    ? Double.NaN
                    : bin.get(Quantity.CORRECTION_SIGMA).mean();
            plot.band(
                    lock,
                    times(bins),
                    columnWithGaps(bins, bin -> mean.applyAsDouble(bin) - sigma.applyAsDouble(bin)),
                    columnWithGaps(bins, bin -> mean.applyAsDouble(bin) + sigma.applyAsDouble(bin)));
        }
        return new Figure(plot, "To be added to the measured frequency. The band is its systematic ±σ.");
    }

    private Plot scatter(String title, Axis axis, Quantity quantity) {
        Plot plot = new Plot(title, time, axis).reserveColours(colours);
        for (String lock : timeline.locks()) {
            List<Optional<Bin>> bins = withBreaks(lock, quantity);
            plot.cloud(
                    lock,
                    times(bins),
                    columnWithGaps(bins, bin -> bin.get(quantity).min()),
                    columnWithGaps(bins, bin -> bin.get(quantity).max()));
            plot.line(
                    lock,
                    times(bins),
                    columnWithGaps(bins, bin -> bin.get(quantity).mean()));
        }
        return plot;
    }

    private Figure runningMean(Quantity residual) {
        Plot plot = new Plot(ResidualFigure.title(residual) + ", averaged", time, ResidualFigure.axis(residual))
                .reserveColours(colours)
                .horizontal("", 0);
        for (String lock : timeline.locks()) {
            List<Optional<Bin>> bins = withBreaks(lock, residual);
            List<Spread> means = trailing(bins, residual);
            plot.line(lock, times(bins), column(means, Spread::mean));
            if (residual == Quantity.RESIDUAL) {
                List<Spread> sigmas = trailing(bins, Quantity.RESIDUAL_SIGMA);
                plot.band(lock, times(bins), edge(means, sigmas, -1), edge(means, sigmas, 1));
            }
        }
        String averaged = "Measured minus predicted, over each lock's last " + AVERAGED_CYCLES
                + " cycles or more at one setting and depth. ";
        return new Figure(
                plot,
                averaged
                        + (residual == Quantity.RESIDUAL
                                ? "Locks of different density separate when the profile is wrong."
                                : "These cycles carry no frequency, so this checks the excitation and not the shift."));
    }

    /** For each bin, it and as many before it as the running mean needs, back to a break at most. */
    private static List<Spread> trailing(List<Optional<Bin>> bins, Quantity quantity) {
        List<Spread> windows = new ArrayList<>();
        for (int last = 0; last < bins.size(); last++) {
            Spread window = Spread.NONE;
            for (int i = last; i >= 0 && bins.get(i).isPresent() && window.count() < AVERAGED_CYCLES; i--) {
                window = window.plus(bins.get(i).orElseThrow().get(quantity));
            }
            windows.add(window.count() < MIN_AVERAGED_CYCLES ? Spread.NONE : window);
        }
        return windows;
    }

    private static double[] edge(List<Spread> means, List<Spread> sigmas, int sign) {
        return IntStream.range(0, means.size())
                .mapToDouble(i -> means.get(i).mean()
                        + sign
                                * sigmas.get(i).mean()
                                / Math.sqrt((double) means.get(i).count()))
                .toArray();
    }

    /** The lock's bins that have this quantity, with an empty one wherever a line or a running mean must break. */
    private List<Optional<Bin>> withBreaks(String lock, Quantity quantity) {
        List<Optional<Bin>> broken = new ArrayList<>();
        for (List<Bin> series : timeline.of(lock)) {
            List<Bin> bins = series.stream()
                    .filter(bin -> !Double.isNaN(bin.get(quantity).max()))
                    .toList();
            List<Double> steps = IntStream.range(1, bins.size())
                    .mapToObj(
                            i -> (double) (bins.get(i).index() - bins.get(i - 1).index()))
                    .toList();
            double pause = PAUSE_STEPS * Reservoir.quantile(steps, 0.95);
            for (int i = 0; i < bins.size(); i++) {
                if (i == 0
                        ? !broken.isEmpty()
                        : steps.get(i - 1) > pause || hasAdoptionBetween(bins.get(i - 1), bins.get(i))) {
                    broken.add(Optional.empty());
                }
                broken.add(Optional.of(bins.get(i)));
            }
        }
        return broken;
    }

    private boolean hasAdoptionBetween(Bin earlier, Bin later) {
        return adoptions.stream()
                .anyMatch(at ->
                        at > position.applyAsDouble(earlier.index()) && at <= position.applyAsDouble(later.index()));
    }

    private double[] times(List<Optional<Bin>> bins) {
        return columnWithGaps(bins, bin -> position.applyAsDouble(bin.index()));
    }
}
