package org.clocktwin.internal.dashboards.report;

import static org.clocktwin.internal.dashboards.plot.Columns.column;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.clocktwin.internal.dashboards.figures.BudgetTable;
import org.clocktwin.internal.dashboards.html.HtmlPage;
import org.clocktwin.internal.dashboards.html.Table;
import org.clocktwin.internal.dashboards.report.FitWording.Condition;
import org.clocktwin.internal.dashboards.survey.DisplayUnit;
import org.clocktwin.internal.estimation.fit.Assumption;
import org.clocktwin.internal.estimation.fit.Coefficient;
import org.clocktwin.internal.estimation.fit.FitResult;
import org.clocktwin.internal.physics.problem.Species;
import org.clocktwin.internal.profile.values.Uncertain;
import org.clocktwin.internal.text.Figures;
import org.jspecify.annotations.Nullable;

/** What a paper quotes from a fit: the shift, the coefficient, the budget, and what was assumed. */
final class FitResultSection {
    private static final int MAX_BUDGET_COLUMNS = 6;

    private final FitResult fit;
    private final FitWording words;
    private final Species species;

    FitResultSection(FitResult fit) {
        this.fit = fit;
        this.words = new FitWording(fit);
        this.species = fit.profile().species();
    }

    void addResult(HtmlPage page, Coefficient point) {
        Coefficient.LowestDensity lowest = point.lowest();
        String conditions = words.nameOf(Condition.of(point), true, words.areasVary());
        page.result("The density shift is " + inBothUnits(lowest.shiftHz(), "") + " of the clock frequency.");
        String line = point.lineSlopeHzPerCount() == null
                ? " With one density there is no straight line to compare it with."
                : " A straight line through the same data gives "
                        + inBothUnits(point.lineSlopeHzPerCount(), " " + words.perCount())
                        + ", with its statistical uncertainty only."
                        + (differsFromLine(point)
                                ? " The two differ where the model curves, or draws on the other conditions."
                                : "");
        page.paragraph(
                "That is for lock " + lowest.lock() + ", at " + words.detector().describe(lowest.count())
                        + (conditions.isEmpty() ? "" : ", " + conditions) + "; the correction has the opposite sign."
                        + " The coefficient there is " + inBothUnits(point.slopeHzPerCount(), " " + words.perCount())
                        + "." + line
                        + " All uncertainties are 1σ.");
    }

    void addBudget(HtmlPage page, Coefficient point) {
        List<BudgetTable.Column> columns = fit.coefficients().stream()
                .limit(MAX_BUDGET_COLUMNS)
                .map(coefficient -> new BudgetTable.Column(
                        coefficient.lowest().lock() + words.at(Condition.of(coefficient)),
                        -coefficient.lowest().shiftHz().value(),
                        coefficient.lowest().shiftHz().sigma(),
                        coefficient.lowest().budgetByCauseHz()))
                .toList();
        page.heading("Uncertainty budget")
                .tableToCopy(BudgetTable.of(
                        "Uncertainty of the density correction at the lowest density, as a fraction of the clock frequency. "
                                + RunReport.HOW_CAUSES_ADD,
                        columns,
                        species));
        if (!fit.assumptions().isEmpty()) {
            page.subheading("Assumed, and not in the budget").tableToCopy(assumptions(point));
        }
        if (fit.coefficients().size() > 1) {
            page.subheading("At each condition").tableToCopy(coefficients());
        }
    }

    private Table assumptions(Coefficient point) {
        Table table = new Table(
                "These data cannot confirm the following. The cost is the change of the correction"
                        + words.at(Condition.of(point)) + ", after fitting again.",
                "Assumption",
                "A small departure",
                "Its cost",
                "Remedy");
        for (Assumption assumption : fit.assumptions()) {
            double costHz = Math.abs(assumption.costHz());
            table.row(
                    FitWording.capitalised(assumption.statement()),
                    FitWording.capitalised(assumption.departureInWords()),
                    DisplayUnit.hertzFor(costHz).of(costHz) + ", or "
                            + DisplayUnit.fractionFor(species, costHz).of(costHz),
                    FitWording.capitalised(assumption.remedy()));
        }
        return table;
    }

    private Table coefficients() {
        double[] shiftsHz = column(
                fit.coefficients(), coefficient -> size(coefficient.lowest().shiftHz()));
        DisplayUnit hertz = DisplayUnit.hertzFor(shiftsHz);
        DisplayUnit fraction = DisplayUnit.fractionFor(species, shiftsHz);
        DisplayUnit slope = words.slopeUnit();
        String slopeUnit = " (" + slope.symbol() + " " + words.perCount() + ")";
        Table table = new Table(
                "The shift at the lowest density of each condition. The straight line uses that condition's data alone, and its uncertainty is statistical.",
                "Condition",
                "Signal (" + words.detector().unit() + ")",
                "Shift (" + hertz.symbol() + ")",
                "Shift (" + fraction.symbol() + ")",
                "Coefficient" + slopeUnit,
                "Straight line" + slopeUnit);
        for (Coefficient coefficient : fit.coefficients()) {
            Coefficient.LowestDensity lowest = coefficient.lowest();
            table.row(
                    lowest.lock() + words.at(Condition.of(coefficient)),
                    Figures.of(lowest.count(), 4),
                    cell(lowest.shiftHz(), hertz),
                    cell(lowest.shiftHz(), fraction),
                    cell(coefficient.slopeHzPerCount(), slope),
                    cell(coefficient.lineSlopeHzPerCount(), slope));
        }
        return table;
    }

    /** A dash for what is not known. */
    static String cell(@Nullable Uncertain hertz, DisplayUnit unit) {
        return hertz == null ? "—" : unit.numbers(hertz.value(), hertz.sigma());
    }

    private String inBothUnits(Uncertain hertz, String per) {
        return Stream.of(DisplayUnit.hertzFor(size(hertz)), DisplayUnit.fractionFor(species, size(hertz)))
                .map(unit -> unit.of(hertz.value(), hertz.sigma()) + per)
                .collect(Collectors.joining(", or "));
    }

    private static boolean differsFromLine(Coefficient point) {
        Uncertain model = point.slopeHzPerCount();
        Uncertain line = point.lineSlopeHzPerCount();
        return line != null && Math.abs(model.value() - line.value()) > 2 * Math.hypot(model.sigma(), line.sigma());
    }

    private static double size(Uncertain hertz) {
        return Math.max(Math.abs(hertz.value()), hertz.sigma());
    }
}
