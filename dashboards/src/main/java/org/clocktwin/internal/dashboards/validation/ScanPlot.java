package org.clocktwin.internal.dashboards.validation;

import static org.clocktwin.internal.dashboards.plot.Columns.column;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.clocktwin.internal.dashboards.plot.Axis;
import org.clocktwin.internal.dashboards.plot.Plot;
import org.clocktwin.internal.estimation.table.Solution;
import org.clocktwin.internal.physics.Model;
import org.clocktwin.internal.validation.Scan;

/** What the plot of a scan shows. */
public enum ScanPlot {
    SHIFT("shift", "shift (Hz)"),
    CONTRAST("contrast", "contrast"),
    ATOMS("atoms", "detected atoms");

    private final String label;
    private final String axisLabel;

    ScanPlot(String label, String axisLabel) {
        this.label = label;
        this.axisLabel = axisLabel;
    }

    /** The name on the command line. */
    public String label() {
        return label;
    }

    /** One line for each model, with a gap where it has no answer and a band for its sampling error. */
    public Plot of(Scan scan, List<Scan.Point> points) {
        Plot plot = new Plot(scan.profile().name(), Axis.linear(labelOf(scan)), Axis.linear(axisLabel));
        for (Model model : points.stream().map(Scan.Point::model).distinct().toList()) {
            List<Scan.Point> curve =
                    points.stream().filter(point -> point.model() == model).toList();
            double[] x = column(curve, Scan.Point::position);
            if (this == SHIFT && !model.isCollective()) {
                plot.band(
                        model.label(),
                        x,
                        values(curve, solution -> solution.shiftHz() - solution.samplingErrorHz()),
                        values(curve, solution -> solution.shiftHz() + solution.samplingErrorHz()));
            }
            plot.line(model.label(), x, values(curve, this::quantityOf));
        }
        return plot;
    }

    private double quantityOf(Solution solution) {
        return switch (this) {
            case SHIFT -> solution.shiftHz();
            case CONTRAST -> solution.contrast();
            case ATOMS -> solution.detectedAtoms();
        };
    }

    private static double[] values(List<Scan.Point> curve, ToDoubleFunction<Solution> quantity) {
        return curve.stream()
                .map(Scan.Point::solution)
                .mapToDouble(solution -> solution == null ? Double.NaN : quantity.applyAsDouble(solution))
                .toArray();
    }

    private static String labelOf(Scan scan) {
        return switch (scan.over()) {
            case EXCITATION -> "mean excitation";
            case ATOMS -> "detected " + scan.profile().detector().unit();
            case DARK_TIME -> "dark time (s)";
            case DEPTH -> "lattice depth (Er)";
            case LOCK_WIDTH -> "lock half width (Hz)";
            case PULSE_AREA -> "pulse area (π)";
        };
    }
}
