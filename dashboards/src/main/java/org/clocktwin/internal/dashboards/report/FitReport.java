package org.clocktwin.internal.dashboards.report;

import static org.clocktwin.internal.dashboards.plot.Columns.column;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clocktwin.internal.compute.SolverContext;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.dashboards.figures.ProfileTable;
import org.clocktwin.internal.dashboards.html.Figure;
import org.clocktwin.internal.dashboards.html.HtmlPage;
import org.clocktwin.internal.dashboards.html.Table;
import org.clocktwin.internal.dashboards.survey.DisplayUnit;
import org.clocktwin.internal.estimation.fit.Coefficient;
import org.clocktwin.internal.estimation.fit.FitResult;
import org.clocktwin.internal.estimation.fit.Run;
import org.clocktwin.internal.pipeline.port.ClockProfiles;
import org.clocktwin.internal.pipeline.port.Reply;
import org.clocktwin.internal.pipeline.replay.Replay;
import org.clocktwin.internal.pipeline.replay.RunSummary;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.text.Figures;
import reactor.core.publisher.Flux;

/**
 * The report of a fit, in the order of a paper's section on the density shift: the result, its budget, the plots, and
 * then what a referee would ask for.
 */
public final class FitReport {
    private FitReport() {}

    /** The warnings are all that the user was given, the fit's own included. */
    public static HtmlPage of(
            FitResult fit,
            List<Run> runs,
            long refused,
            List<String> warnings,
            RunManifest manifest,
            SolverContext solvers) {
        HtmlPage page = new HtmlPage("Density shift of " + fit.profile().name() + ", fitted to " + manifest.subject());
        if (!fit.profile().isCalibrated()) {
            page.warning("The fitted profile is not calibrated, so these numbers must not be published.");
        }
        fit.notCalibratedBecause().stream().map(FitWording::sentence).forEach(page::warning);
        FitResultSection section = new FitResultSection(fit);
        fit.operatingPoint().ifPresent(point -> section.addResult(page, point));
        warnings.stream()
                .filter(warning -> fit.notCalibratedBecause().stream().noneMatch(warning::contains))
                .map(FitWording::sentence)
                .forEach(page::warning);
        fit.operatingPoint().ifPresent(point -> section.addBudget(page, point));

        List<Run> longestFirst = runs.stream()
                .filter(run -> !run.cycles().isEmpty())
                .sorted(Comparator.comparingInt(run -> -run.cycles().size()))
                .toList();
        FitFigures figures = new FitFigures(fit);
        List<Figure> results = new ArrayList<>(figures.results());
        HtmlPage replays = new HtmlPage();
        boolean isLongest = true;
        for (Run run : longestFirst) {
            try (RunReport report = new RunReport()) {
                RunSummary summary = replay(run, fit.profile(), solvers, report);
                if (isLongest) {
                    report.stabilityOf(fit.profile())
                            .map(figure -> longestFirst.size() == 1
                                    ? figure
                                    : new Figure(
                                            figure.plot(),
                                            "Of the longest input, " + run.source() + ". " + figure.caption()))
                            .ifPresent(results::add);
                    isLongest = false;
                }
                report.addAsAppendix(replays, summary, run.source() + " under the fitted profile");
            }
        }
        if (!results.isEmpty()) {
            page.heading("The data and the model").figures(results);
        }
        page.heading("The fit").facts(facts(fit, refused)).tableToCopy(parameters(fit));
        if (fit.free().size() > 1) {
            page.table(correlations(fit));
        }
        if (!fit.groups().isEmpty()) {
            page.heading("Residuals of the fit").table(groups(fit)).figures(figures.residuals());
        }
        fit.operatingPoint()
                .filter(point -> point.periods().size() > 1)
                .ifPresent(point -> page.table(periods(fit, point)));
        page.include(replays);
        manifest.addTo(page, List.of(fit.profile(), fit.priors()));
        Citation.addTo(page, fit.profile(), manifest.version());
        return page;
    }

    private static List<Map.Entry<String, String>> facts(FitResult fit, long refused) {
        String setAside = fit.setAside().entrySet().stream()
                .map(reason -> reason.getValue() + " " + reason.getKey())
                .collect(Collectors.joining(", "));
        return List.of(
                Map.entry("Model", fit.profile().model().label() + "; the fitted values belong to it"),
                Map.entry(
                        "Fitted profile",
                        fit.profile().hash() + (fit.profile().isCalibrated() ? ", calibrated" : ", not calibrated")),
                Map.entry(
                        "Used",
                        fit.used().lockCycles() + " lock cycles, " + fit.used().monitorCycles() + " monitor cycles, "
                                + fit.used().measuredShifts() + " measured shifts"),
                Map.entry(
                        "Not used", (setAside.isEmpty() ? "no cycle" : setAside) + "; " + refused + " records refused"),
                Map.entry(
                        "Reduced χ²",
                        Figures.of(fit.reducedChiSquare(), 3)
                                + ". Where the noise was fitted too it is near 1 by construction, so judge the model by the residuals below."));
    }

    private static Table correlations(FitResult fit) {
        int count = fit.free().size();
        Stream<String> numbers = IntStream.rangeClosed(1, count).mapToObj(Integer::toString);
        Table table = new Table(
                "Correlations of the free parameters.",
                Stream.concat(Stream.of("Parameter"), numbers).toArray(String[]::new));
        for (int row = 0; row < count; row++) {
            String[] cells = new String[count + 1];
            cells[0] = (row + 1) + " " + fit.free().get(row).physicalName();
            for (int column = 0; column < count; column++) {
                cells[column + 1] =
                        column > row ? "" : Figures.typeset(Figures.fixed(fit.correlation()[row][column], 2));
            }
            table.row(cells);
        }
        return table;
    }

    private static Table parameters(FitResult fit) {
        return ProfileTable.of(
                "The values that the fit changed, with their standard uncertainties.",
                "Prior",
                fit.priors(),
                "Fitted",
                fit.profile());
    }

    private static Table groups(FitResult fit) {
        FitWording words = new FitWording(fit);
        DisplayUnit unit = DisplayUnit.hertzFor(
                column(fit.groups(), group -> group.correctionHz().value()));
        String in = " (" + unit.symbol() + ")";
        Table table = new Table(
                "The straight line is the usual correction in proportion to the atom number, fitted to the same data.",
                "Lock",
                "Signal (" + words.detector().unit() + ")",
                "Cycles",
                "Correction" + in,
                "Straight line" + in,
                "Mean residual" + in);
        for (FitResult.Group group : fit.groups()) {
            table.row(
                    group.lock() + words.at(FitWording.Condition.of(group)),
                    Figures.of(group.atomNumber(), 4),
                    Long.toString(group.cycles()),
                    FitResultSection.cell(group.correctionHz(), unit),
                    FitResultSection.cell(group.straightLineHz(), unit),
                    FitResultSection.cell(group.residualHz(), unit));
        }
        return table;
    }

    private static Table periods(FitResult fit, Coefficient point) {
        FitWording words = new FitWording(fit);
        DisplayUnit unit = words.slopeUnit();
        Table table = new Table(
                "Each day or stretch" + words.at(FitWording.Condition.of(point))
                        + ", with the reduced χ² of its own cycles about the whole fit.",
                "From",
                "Cycles",
                "Coefficient (" + unit.symbol() + " " + words.perCount() + ")",
                "Reduced χ²");
        point.periods()
                .forEach(period -> table.row(
                        FitWording.timeOf(period.from()),
                        Long.toString(period.cycles()),
                        FitResultSection.cell(period.slopeHzPerCount(), unit),
                        Figures.fixed(period.reducedChiSquare(), 2)));
        return table;
    }

    private static RunSummary replay(Run run, Profile fitted, SolverContext solvers, RunReport report) {
        Replay replay = new Replay(ClockProfiles.of(List.of(fitted)), solvers);
        Received.Origin origin = new Received.Origin(run.source(), 1, () -> "", null);
        replay.run(Flux.fromIterable(run.cycles())
                        .map(cycle -> new Replay.Arrived(new Received.Decoded(origin, cycle.withClock(fitted.name())))))
                .map(Replay.Outcome::reply)
                .ofType(Reply.Done.class)
                .doOnNext(done -> report.accept(done.result()))
                .blockLast();
        return replay.summary();
    }
}
