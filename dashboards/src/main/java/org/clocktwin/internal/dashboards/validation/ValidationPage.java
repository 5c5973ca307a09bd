package org.clocktwin.internal.dashboards.validation;

import static org.clocktwin.internal.dashboards.plot.Columns.column;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.clocktwin.internal.dashboards.html.Figure;
import org.clocktwin.internal.dashboards.html.HtmlPage;
import org.clocktwin.internal.dashboards.html.Table;
import org.clocktwin.internal.dashboards.plot.Axis;
import org.clocktwin.internal.dashboards.plot.Plot;
import org.clocktwin.internal.text.Figures;
import org.clocktwin.internal.validation.Chart;
import org.clocktwin.internal.validation.Check;
import org.clocktwin.internal.validation.Comparison;
import org.clocktwin.internal.validation.Curve;
import org.clocktwin.internal.validation.Findings;
import org.clocktwin.internal.validation.PublishedMeasurement;

/** Published measurements and the paper's comparisons, recomputed, as one page that needs no other file. */
public final class ValidationPage {
    private ValidationPage() {}

    /** Either part is left out if it is empty. */
    public static HtmlPage of(
            List<PublishedMeasurement> measurements, Map<Comparison, Findings> comparisons, String version) {
        HtmlPage page = new HtmlPage("The models against measurements and the paper")
                .paragraph("Computed by clocktwin " + version + ".");
        if (!measurements.isEmpty()) {
            addMeasurements(page, measurements);
        }
        if (!comparisons.isEmpty()) {
            addComparisons(page, comparisons);
        }
        return page;
    }

    private static void addMeasurements(HtmlPage page, List<PublishedMeasurement> measurements) {
        long disagreeing = measurements.stream().filter(row -> !row.agrees()).count();
        page.heading("Published measurements")
                .warning("The model disagrees with " + disagreeing + " of these " + measurements.size()
                        + " results, and none of the others is a test of its absolute prediction. Fit a profile to"
                        + " your own clock before you rely on its corrections.");
        for (String source : measurements.stream()
                .map(PublishedMeasurement::source)
                .distinct()
                .toList()) {
            Table table = new Table(source, "Quantity", "Measured", "This model", "Result", "How much it shows");
            measurements.stream()
                    .filter(row -> row.source().equals(source))
                    .forEach(row ->
                            table.row(row.quantity(), row.measured(), row.model(), row.verdict(), row.evidence()));
            page.table(table);
        }
        page.paragraph("Agreement means: "
                + measurements.stream()
                        .map(PublishedMeasurement::criterion)
                        .distinct()
                        .collect(Collectors.joining("; or "))
                + ".");
    }

    private static void addComparisons(HtmlPage page, Map<Comparison, Findings> comparisons) {
        page.heading("The paper's comparisons")
                .paragraph("These are the comparisons of A. M. Rey et al., “Probing many-body interactions in an"
                        + " optical lattice clock”, Annals of Physics 340, 311 (2014).")
                .warning("Every curve here is computed, and none is measured. We have the paper's text and not the data"
                        + " of its figures, so a pass means agreement with what the text states, not with the experiments."
                        + " The claims are in our words, and the limits that turn them into numbers are ours.")
                .table(overview(comparisons));
        comparisons.forEach((comparison, findings) -> page.heading(comparison.number() + ". " + comparison.title())
                .paragraph(findings.conditions())
                .table(checks(findings))
                .figures(findings.charts().stream().map(ValidationPage::figure).toList()));
    }

    private static Table overview(Map<Comparison, Findings> comparisons) {
        Table table = new Table("", "Comparison", "Claims that hold", "Claims that do not");
        comparisons.forEach((comparison, findings) -> {
            List<String> failed = findings.checks().stream()
                    .filter(check -> !check.holds())
                    .map(Check::claim)
                    .toList();
            int count = findings.checks().size();
            table.row(
                    comparison.number() + ". " + comparison.title(),
                    (count - failed.size()) + " of " + count,
                    failed.isEmpty() ? "none" : String.join(" ", failed));
        });
        return table;
    }

    private static Table checks(Findings findings) {
        Table table = new Table("", "Claim", "Figure", "Measured", "Limit", "Result");
        for (Check check : findings.checks()) {
            table.row(
                    check.claim(),
                    check.figure(),
                    Figures.of(check.measured(), 3),
                    check.limit(),
                    check.holds() ? "pass" : "FAIL");
        }
        return table;
    }

    private static Figure figure(Chart chart) {
        Plot plot = new Plot(chart.title(), Axis.linear(chart.xLabel()), Axis.linear(chart.yLabel()));
        for (Curve curve : chart.curves()) {
            double[] x = column(curve.x(), Double::doubleValue);
            double[] y = column(curve.y(), Double::doubleValue);
            switch (curve.style()) {
                case LINE -> plot.line(curve.label(), x, y);
                case DASHED -> plot.dashedLine(curve.label(), x, y);
                case POINTS -> plot.points(curve.label(), x, y);
            }
        }
        return new Figure(plot, chart.caption());
    }
}
