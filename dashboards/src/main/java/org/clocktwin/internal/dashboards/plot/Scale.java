package org.clocktwin.internal.dashboards.plot;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.clocktwin.internal.text.Figures;

/** An axis fitted to its data: where a value lies, and which round values get a tick. */
final class Scale {
    private static final double MARGIN = 0.04;
    private static final int ABOUT_TICKS = 6;
    private static final int MAX_LABELLED_DECADES = 8;

    private final Axis axis;
    // For a logarithmic axis these are logarithms.
    private final double low;
    private final double high;

    /** A minor tick has an empty label. */
    record Tick(double value, String label) {}

    Scale(Axis axis, DoubleStream values) {
        this.axis = axis;
        if (axis.from() != null && axis.to() != null) {
            low = along(axis.from());
            high = along(axis.to());
            return;
        }
        DoubleSummaryStatistics range =
                values.filter(axis::canShow).map(this::along).summaryStatistics();
        double min = range.getCount() == 0 ? 0 : range.getMin();
        double max = range.getCount() == 0 ? 1 : range.getMax();
        double size = Math.max(Math.abs(min), Math.abs(max));
        boolean isOneValue = max - min <= 1e-12 * size;
        double margin = !isOneValue ? MARGIN * (max - min) : axis.logarithmic() || size == 0 ? 0.5 : 0.1 * size;
        low = min - margin;
        high = max + margin;
    }

    boolean canShow(double value) {
        return axis.canShow(value);
    }

    /** From 0 at the low end to 1 at the high end. A bar or band that reaches 0 on a log axis runs off the plot. */
    double fraction(double value) {
        double fraction = axis.logarithmic() && value <= 0 ? -1 : (along(value) - low) / (high - low);
        return Math.max(-1000, Math.min(1000, fraction));
    }

    String label() {
        return commonExponent() == 0 ? axis.label() : axis.label() + "  ×" + Figures.powerOfTen(commonExponent());
    }

    List<Tick> ticks() {
        return spansDecades() ? decadeTicks() : evenTicks();
    }

    private List<Tick> evenTicks() {
        double rough = (value(high) - value(low)) / ABOUT_TICKS;
        int exponent = (int) Math.floor(Math.log10(rough));
        double digits = rough / Math.pow(10, exponent);
        BigDecimal step = BigDecimal.valueOf(digits < 1.5 ? 1 : digits < 3.3 ? 2 : digits < 7 ? 5 : 10)
                .scaleByPowerOfTen(exponent)
                .stripTrailingZeros();
        long first = (long) Math.ceil(value(low) / step.doubleValue() - 1e-9);
        long last = (long) Math.floor(value(high) / step.doubleValue() + 1e-9);
        return LongStream.rangeClosed(first, last)
                .mapToObj(count -> step.multiply(BigDecimal.valueOf(count)))
                .map(tick -> new Tick(tick.doubleValue(), plain(tick.scaleByPowerOfTen(-commonExponent()))))
                .toList();
    }

    private List<Tick> decadeTicks() {
        int stride = (int) Math.ceil((high - low) / MAX_LABELLED_DECADES);
        boolean isPlain = low > -4 && high < 5;
        List<Tick> ticks = new ArrayList<>();
        for (int decade = (int) Math.floor(low); decade <= high; decade++) {
            for (int digit = 1; digit <= (stride == 1 ? 9 : 1); digit++) {
                BigDecimal tick = BigDecimal.valueOf(digit).scaleByPowerOfTen(decade);
                double fraction = fraction(tick.doubleValue());
                boolean isLabelled = digit == 1 ? decade % stride == 0 : high - low < 2 && (digit == 2 || digit == 5);
                String label = isPlain ? plain(tick) : (digit == 1 ? "" : digit + "×") + Figures.powerOfTen(decade);
                if (fraction > -1e-9 && fraction < 1 + 1e-9) {
                    ticks.add(new Tick(tick.doubleValue(), isLabelled ? label : ""));
                }
            }
        }
        return ticks;
    }

    private boolean spansDecades() {
        return axis.logarithmic() && high - low >= 0.8;
    }

    /** A multiple of three, so that a fractional frequency reads in the customary 10⁻¹⁸ or 10⁻¹⁵. */
    private int commonExponent() {
        int exponent = (int) Math.floor(Math.log10(Math.max(Math.abs(value(low)), Math.abs(value(high)))));
        return spansDecades() || (exponent >= -3 && exponent <= 4) ? 0 : 3 * Math.floorDiv(exponent, 3);
    }

    private double along(double value) {
        return axis.logarithmic() ? Math.log10(value) : value;
    }

    private double value(double along) {
        return axis.logarithmic() ? Math.pow(10, along) : along;
    }

    private static String plain(BigDecimal number) {
        return number.toPlainString().replace('-', '−');
    }
}
