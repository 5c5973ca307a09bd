package org.clocktwin.internal.dashboards.figures;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.clocktwin.internal.dashboards.html.Figure;
import org.clocktwin.internal.dashboards.html.Numbers;
import org.clocktwin.internal.dashboards.plot.Axis;
import org.clocktwin.internal.dashboards.plot.Plot;
import org.clocktwin.internal.estimation.Estimate;
import org.clocktwin.internal.estimation.Twin;
import org.clocktwin.internal.estimation.table.Solution;

/** The model's shift against excitation at each lock's atom number, with the present point and the zero crossing. */
public final class ShiftFigure {
    private static final double[] AREAS_PI =
            IntStream.rangeClosed(1, 19).mapToDouble(step -> step / 20.0).toArray();
    private static final int HALVINGS = 12;

    private ShiftFigure() {}

    /** It may take long while the twin's table grows. */
    public static Figure of(Twin twin, List<OperatingPoint> points, List<String> colours) {
        Plot plot = new Plot("Shift against excitation", Axis.linear("mean excitation"), Axis.linear("Hz"))
                .reserveColours(colours)
                .horizontal("", 0);
        StringBuilder caption = new StringBuilder(
                "The model at each lock's atom number, with its ±σ; a ring marks the lock's last cycle.");
        for (OperatingPoint point : points) {
            List<Optional<Estimate>> curve = Arrays.stream(AREAS_PI)
                    .mapToObj(area -> point.atArea(twin, area))
                    .toList();
            double[] excitation = column(curve, estimate -> estimate.solution().meanExcitation());
            plot.band(
                            point.lock(),
                            excitation,
                            column(curve, estimate -> estimate.shiftHz() - estimate.sigmaHz()),
                            column(curve, estimate -> estimate.shiftHz() + estimate.sigmaHz()))
                    .line(point.lock(), excitation, column(curve, Estimate::shiftHz))
                    .ring(
                            point.lock(),
                            point.estimate().solution().meanExcitation(),
                            point.estimate().shiftHz());
            zeroCrossing(twin, point, column(curve, Estimate::shiftHz)).ifPresent(zero -> {
                plot.vertical("zero crossing", zero.meanExcitation());
                caption.append(
                        " Zero for " + point.lock() + ": excitation " + Numbers.significant(zero.meanExcitation(), 2)
                                + ", pulse " + Numbers.significant(zero.pulseAreaPi(), 2) + "π.");
            });
        }
        return new Figure(plot, caption.toString());
    }

    private static Optional<Solution> zeroCrossing(Twin twin, OperatingPoint point, double[] shiftsHz) {
        for (int i = 1; i < shiftsHz.length; i++) {
            if (shiftsHz[i - 1] * shiftsHz[i] < 0) {
                return bisect(twin, point, AREAS_PI[i - 1], AREAS_PI[i], shiftsHz[i - 1]);
            }
        }
        return Optional.empty();
    }

    private static Optional<Solution> bisect(
            Twin twin, OperatingPoint point, double fromPi, double toPi, double firstShiftHz) {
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

    private static double[] column(List<Optional<Estimate>> curve, ToDoubleFunction<Estimate> value) {
        return curve.stream()
                .mapToDouble(estimate -> estimate.map(value::applyAsDouble).orElse(Double.NaN))
                .toArray();
    }
}
