package org.clocktwin.internal.dashboards.survey;

import java.util.DoubleSummaryStatistics;
import java.util.function.Predicate;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.clocktwin.internal.dashboards.html.Numbers;
import org.clocktwin.internal.trend.Quantity;
import org.clocktwin.internal.trend.Sample;

/**
 * The mean residual at high density minus that at low density, which is the error of the correction between the two.
 *
 * @param cycles at the density that has fewer
 */
public record Split(double hertz, double sigmaHz, long cycles) {
    private static final char NO_BREAK_SPACE = '\u00a0';
    private static final int FEWEST_CYCLES = 24;
    private static final double SIGNIFICANT_SIGMAS = 3;

    /** Parts one setting's cycles at their mean atom number. It means something only where densities are interleaved. */
    public static Split of(Samples samples, String setting) {
        Predicate<Sample> counts = sample -> sample.tags().setting().equals(setting)
                && sample.counts(Quantity.RESIDUAL)
                && sample.counts(Quantity.ATOMS);
        DoubleSummaryStatistics atoms = new DoubleSummaryStatistics();
        samples.forEach(sample -> {
            if (counts.test(sample)) {
                atoms.accept(sample.get(Quantity.ATOMS));
            }
        });
        SummaryStatistics dense = new SummaryStatistics();
        SummaryStatistics sparse = new SummaryStatistics();
        samples.forEach(sample -> {
            if (counts.test(sample)) {
                (sample.get(Quantity.ATOMS) > atoms.getAverage() ? dense : sparse)
                        .addValue(sample.get(Quantity.RESIDUAL));
            }
        });
        return new Split(
                dense.getMean() - sparse.getMean(),
                Math.sqrt(dense.getVariance() / dense.getN() + sparse.getVariance() / sparse.getN()),
                Math.min(dense.getN(), sparse.getN()));
    }

    public boolean isKnown() {
        return cycles >= FEWEST_CYCLES;
    }

    public boolean isSignificant() {
        return isKnown() && Math.abs(hertz) > SIGNIFICANT_SIGMAS * sigmaHz;
    }

    public String inWords() {
        return (Numbers.plusMinus(1000 * hertz, 1000 * sigmaHz) + " mHz").replace(' ', NO_BREAK_SPACE);
    }
}
