package org.clocktwin.internal.dashboards.figures;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.clocktwin.internal.cycle.Status;
import org.clocktwin.internal.dashboards.html.Figure;
import org.clocktwin.internal.dashboards.plot.Axis;
import org.clocktwin.internal.dashboards.plot.Plot;
import org.clocktwin.internal.dashboards.survey.Samples;
import org.clocktwin.internal.dashboards.survey.Survey;
import org.clocktwin.internal.trend.Quantity;

/** The residual against the atom number, where an error of the profile shows as a slope. */
public final class ResidualFigure {
    /** Over the whole range of atom numbers; each lock fills a few. */
    private static final int BINS = 16;

    private static final int FEWEST_CYCLES = 8;

    private ResidualFigure() {}

    public static Figure of(Samples samples, Survey survey, List<String> colours) {
        Quantity residual = survey.residual();
        DoubleSummaryStatistics range = new DoubleSummaryStatistics();
        survey.locks().forEach(lock -> range.combine(lock.atoms()));
        Map<String, Map<Long, Group>> byLock = new TreeMap<>();
        samples.forEach(sample -> {
            if (sample.tags().status() == Status.OK && sample.counts(residual) && sample.counts(Quantity.ATOMS)) {
                double share = (sample.get(Quantity.ATOMS) - range.getMin()) / (range.getMax() - range.getMin());
                Group group = byLock.computeIfAbsent(sample.tags().lock(), lock -> new TreeMap<>())
                        .computeIfAbsent(
                                Math.min(BINS - 1, (long) (BINS * share)),
                                bin -> new Group(
                                        new SummaryStatistics(), new SummaryStatistics(), new SummaryStatistics()));
                group.atoms().addValue(sample.get(Quantity.ATOMS));
                group.residuals().addValue(sample.get(residual));
                group.sigmas()
                        .addValue(residual == Quantity.RESIDUAL ? sample.get(Quantity.RESIDUAL_SIGMA) : Double.NaN);
            }
        });
        Plot plot = new Plot(title(residual) + " against atom number", Axis.linear("atom number"), axis(residual))
                .reserveColours(colours)
                .horizontal("", 0);
        boolean hasCrowds = byLock.values().stream()
                .flatMap(groups -> groups.values().stream())
                .anyMatch(group -> group.atoms().getN() >= 10 * FEWEST_CYCLES);
        byLock.forEach((lock, groups) -> {
            List<Group> shown = groups.values().stream()
                    .filter(group -> !hasCrowds || group.atoms().getN() >= FEWEST_CYCLES)
                    .toList();
            plot.points(
                    lock,
                    shown.stream().mapToDouble(group -> group.atoms().getMean()).toArray(),
                    shown.stream()
                            .mapToDouble(group -> group.residuals().getMean())
                            .toArray(),
                    shown.stream().mapToDouble(Group::standardError).toArray());
        });
        return new Figure(
                plot, "Means with their standard errors. With a right profile they lie on zero at every density.");
    }

    static String title(Quantity residual) {
        return residual == Quantity.RESIDUAL ? "Residual" : "Excitation residual";
    }

    static Axis axis(Quantity residual) {
        return Axis.linear(residual == Quantity.RESIDUAL ? "Hz" : "fraction");
    }

    private record Group(SummaryStatistics atoms, SummaryStatistics residuals, SummaryStatistics sigmas) {
        /** A few cycles say little about their own scatter, so their stated one is taken where they have it. */
        double standardError() {
            boolean isStated = residuals.getN() < FEWEST_CYCLES && !Double.isNaN(sigmas.getMean());
            return (isStated ? sigmas.getQuadraticMean() : residuals.getStandardDeviation())
                    / Math.sqrt((double) residuals.getN());
        }
    }
}
