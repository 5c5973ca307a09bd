package org.clocktwin.internal.dashboards.figures;

import static org.clocktwin.internal.dashboards.plot.Columns.columnWithGaps;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.clocktwin.internal.dashboards.html.Figure;
import org.clocktwin.internal.dashboards.plot.Axis;
import org.clocktwin.internal.dashboards.plot.Plot;
import org.clocktwin.internal.estimation.Twin;
import org.clocktwin.internal.estimation.correction.Estimate;
import org.clocktwin.internal.estimation.table.Solution;
import org.clocktwin.internal.physics.Model;
import org.clocktwin.internal.text.Figures;

/**
 * The model's shift around each lock's last cycle: against excitation for a Ramsey clock, whose first pulse can cancel
 * it, and against atom number for a Rabi clock or a straight line, which hold at one pulse only.
 */
public final class ShiftFigure {
    private static final String MODEL = "profile";
    private static final int MODEL_COLOUR = 3;
    private static final double STEP_PI = 0.05;
    private static final int COUNT_STEPS = 24;
    /** The curve runs to this many times the highest atom number. */
    private static final double COUNT_RANGE = 1.2;

    private static final int HALVINGS = 12;

    private ShiftFigure() {}

    /** It may take long while the twin's table grows. */
    public static Figure of(Twin twin, List<LockPoint> points, List<String> colours) {
        boolean scansArea =
                twin.profile().model() != Model.LINEAR && !twin.profile().isRabi();
        return scansArea ? againstExcitation(twin, points, colours) : againstAtomNumber(twin, points, colours);
    }

    private static Figure againstAtomNumber(Twin twin, List<LockPoint> points, List<String> colours) {
        Axis x = ResidualFigure.atomAxis(twin.profile().detector().unit());
        Plot plot = new Plot("Shift against atom number", x, Axis.linear("Hz"))
                .reserveColours(colours)
                .reserveColour(MODEL, MODEL_COLOUR)
                .horizontal("", 0);
        points.stream().max(Comparator.comparingDouble(LockPoint::count)).ifPresent(densest -> {
            double offset = twin.profile().detector().offset();
            double[] counts = IntStream.rangeClosed(1, COUNT_STEPS)
                    .mapToDouble(step -> offset + (densest.count() - offset) * COUNT_RANGE * step / COUNT_STEPS)
                    .toArray();
            drawCurve(
                    plot,
                    MODEL,
                    counts,
                    Arrays.stream(counts)
                            .mapToObj(count -> densest.atCount(twin, count))
                            .toList());
        });
        points.forEach(
                point -> plot.ring(point.lock(), point.count(), point.estimate().shiftHz()));
        return new Figure(
                plot,
                "The model under the conditions of the densest lock, with its ±σ; a ring marks where each lock is now.");
    }

    private static Figure againstExcitation(Twin twin, List<LockPoint> points, List<String> colours) {
        Plot plot = new Plot("Shift against excitation", Axis.linear("mean excitation"), Axis.linear("Hz"))
                .reserveColours(colours)
                .horizontal("", 0);
        StringBuilder caption = new StringBuilder(
                "The model at each lock's atom number, with its ±σ; a ring marks where the lock is now.");
        double[] areasPi = DoubleStream.iterate(STEP_PI, area -> area < 1 - STEP_PI / 2, area -> area + STEP_PI)
                .toArray();
        for (LockPoint point : points) {
            List<Optional<Estimate>> curve = Arrays.stream(areasPi)
                    .mapToObj(area -> point.atArea(twin, area))
                    .toList();
            double[] excitation =
                    columnWithGaps(curve, estimate -> estimate.solution().meanExcitation());
            drawCurve(plot, point.lock(), excitation, curve);
            plot.ring(
                    point.lock(),
                    point.estimate().solution().meanExcitation(),
                    point.estimate().shiftHz());
            zeroCrossing(twin, point, areasPi, columnWithGaps(curve, Estimate::shiftHz))
                    .ifPresent(zero -> {
                        plot.vertical("zero crossing", zero.meanExcitation());
                        caption.append(" Zero for " + point.lock() + ": excitation "
                                + Figures.of(zero.meanExcitation(), 2) + ", pulse "
                                + Figures.of(zero.pulseAreaPi(), 2) + "π.");
                    });
        }
        return new Figure(plot, caption.toString());
    }

    private static void drawCurve(Plot plot, String label, double[] x, List<Optional<Estimate>> curve) {
        plot.band(
                        label,
                        x,
                        columnWithGaps(curve, estimate -> estimate.shiftHz() - estimate.sigmaHz()),
                        columnWithGaps(curve, estimate -> estimate.shiftHz() + estimate.sigmaHz()))
                .line(label, x, columnWithGaps(curve, Estimate::shiftHz));
    }

    private static Optional<Solution> zeroCrossing(Twin twin, LockPoint point, double[] areasPi, double[] shiftsHz) {
        for (int i = 1; i < shiftsHz.length; i++) {
            if (shiftsHz[i - 1] * shiftsHz[i] < 0) {
                return bisect(twin, point, areasPi[i - 1], areasPi[i], shiftsHz[i - 1]);
            }
        }
        return Optional.empty();
    }

    private static Optional<Solution> bisect(
            Twin twin, LockPoint point, double fromPi, double toPi, double firstShiftHz) {
        double low = fromPi;
        double high = toPi;
        for (int i = 0; i < HALVINGS; i++) {
            double middle = (low + high) / 2;
            if (point.atArea(twin, middle)
                    .filter(estimate -> estimate.shiftHz() * firstShiftHz > 0)
                    .isPresent()) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return point.atArea(twin, high).map(Estimate::solution);
    }
}
