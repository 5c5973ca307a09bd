package org.clocktwin.internal.dashboards.stability;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.clocktwin.internal.cycle.grouping.DepthGroups;
import org.clocktwin.internal.dashboards.survey.CycleGroup;
import org.clocktwin.internal.dashboards.survey.DisplayUnit;
import org.clocktwin.internal.trend.Quantity;

/** The mean difference of two locks before and after correction, which an Allan deviation does not show. */
final class MeanDifference {
    /** Fewer say little about their own scatter. */
    private static final int MIN_ROUNDS = 8;

    private final Offset pooled = new Offset();
    private final Map<CycleGroup, Offset> byPulse = new LinkedHashMap<>();
    private final DepthGroups depths = new DepthGroups();

    private static final class Offset {
        final SummaryStatistics areasPi = new SummaryStatistics();
        final SummaryStatistics measuredHz = new SummaryStatistics();
        final SummaryStatistics correctedHz = new SummaryStatistics();

        void add(StabilityRounds.Round round) {
            areasPi.addValue(round.opening().get(Quantity.PULSE_AREA));
            measuredHz.addValue(round.measuredHz());
            correctedHz.addValue(round.correctedHz());
        }

        double sigmas() {
            return Math.abs(correctedHz.getMean()) / standardError(correctedHz);
        }

        String inWords() {
            DisplayUnit unit = DisplayUnit.hertzFor(measuredHz.getMean(), standardError(measuredHz));
            return unit.of(measuredHz.getMean(), standardError(measuredHz)) + " before, "
                    + unit.of(correctedHz.getMean(), standardError(correctedHz))
                    + " after; the laser's drift between the two locks' cycles is in both.";
        }

        private static double standardError(SummaryStatistics values) {
            return values.getStandardDeviation() / Math.sqrt((double) values.getN());
        }
    }

    void add(StabilityRounds.Round round) {
        pooled.add(round);
        byPulse.computeIfAbsent(CycleGroup.of(round.opening(), depths), pulse -> new Offset())
                .add(round);
    }

    long rounds() {
        return pooled.correctedHz.getN();
    }

    /** Of several pulses, the one whose corrected difference is the most significant. */
    String inWords() {
        return byPulse.entrySet().stream()
                .filter(pulse -> byPulse.size() > 1 && pulse.getValue().areasPi.getN() >= MIN_ROUNDS)
                .max(Comparator.comparingDouble(pulse -> pulse.getValue().sigmas()))
                .map(worst -> "The curves include the steps between pulses. Mean difference at "
                        + worst.getKey()
                                .nameAmong(
                                        byPulse.keySet(),
                                        worst.getValue().areasPi.getMean()) + ", the worst of them: "
                        + worst.getValue().inWords())
                .orElseGet(() -> "Mean difference: " + pooled.inWords());
    }
}
