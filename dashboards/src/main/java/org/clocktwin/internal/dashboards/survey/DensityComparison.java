package org.clocktwin.internal.dashboards.survey;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.stat.descriptive.moment.Mean;
import org.clocktwin.internal.profile.Profile;

/**
 * High minus low density, averaged over the {@link DensityDifference}s of one group.
 *
 * @param place such as " at 15 Er"; empty where there is no other group to tell it from
 * @param measured the density coefficient, as the laboratory's own straight line would give it
 * @param error what the correction leaves of it
 * @param operatingDensity the lower one, at which a clock is run; the higher one for shifts against an empty lattice
 * @param seconds the running time of the differences
 */
public record DensityComparison(
        String place,
        Slope measured,
        Slope error,
        double densityStep,
        double highCount,
        double lowCount,
        double operatingDensity,
        double depthEr,
        double areaPi,
        long cycles,
        double seconds) {

    /** Averages differences one at a time. */
    public static final class Sum {
        private final Slope.Sum measured = new Slope.Sum();
        private final Slope.Sum error = new Slope.Sum();
        private final Mean densityStep = new Mean();
        private final Mean highCount = new Mean();
        private final Mean lowCount = new Mean();
        private final Mean operatingDensity = new Mean();
        private final Mean depthEr = new Mean();
        private final Mean areaPi = new Mean();
        private long cycles;
        private double seconds;

        public void add(DensityDifference difference) {
            measured.add(difference.densityStep(), difference.measuredHz(), difference.sigmaHz());
            error.add(difference.densityStep(), difference.errorHz(), difference.sigmaHz());
            densityStep.increment(difference.densityStep());
            highCount.increment(difference.high().count());
            lowCount.increment(difference.low().count());
            operatingDensity.increment(
                    (difference.low().count() == 0 ? difference.high() : difference.low()).density());
            depthEr.increment(difference.depthEr());
            areaPi.increment(difference.areaPi());
            cycles += difference.cycles();
            seconds += difference.seconds();
        }

        public DensityComparison get(String place) {
            return new DensityComparison(
                    place,
                    measured.get(),
                    error.get(),
                    densityStep.getResult(),
                    highCount.getResult(),
                    lowCount.getResult(),
                    operatingDensity.getResult(),
                    depthEr.getResult(),
                    areaPi.getResult(),
                    cycles,
                    seconds);
        }
    }

    /** One for each group in which densities were compared. */
    public static List<DensityComparison> allOf(Samples samples, Profile profile) {
        DensityDifferences differences = new DensityDifferences();
        double countOffset = profile.detector().offset();
        samples.forEach(sample -> differences.add(sample, countOffset));
        Map<CycleGroup, List<DensityDifference>> groups = differences.byGroup();
        return groups.entrySet().stream()
                .map(group -> of(group.getValue(), group.getKey(), groups.keySet()))
                .filter(DensityComparison::hasUncertainty)
                .toList();
    }

    /** Of some differences of one group, which is named by what tells it from the others. */
    public static DensityComparison of(
            List<DensityDifference> differences, CycleGroup group, Collection<CycleGroup> all) {
        Sum sum = new Sum();
        differences.forEach(sum::add);
        String name = group.nameAmong(all, sum.areaPi.getResult());
        return sum.get(name.isEmpty() ? "" : " at " + name);
    }

    public boolean hasUncertainty() {
        return Double.isFinite(error.sigmaHzPerCount());
    }

    /** The profile's density coefficient on the same cycles. */
    public double predictedHzPerCount() {
        return measured.hzPerCount() - error.hzPerCount();
    }

    public double sigmas() {
        return Math.abs(error.hzPerCount()) / error.sigmaHzPerCount();
    }

    /** Whether the densities disagree after the correction. */
    public boolean isSignificant() {
        return error.isSignificant();
    }

    /** High minus low after the correction, such as "0.12 ± 0.35 mHz at 15 Er". */
    public String inWords() {
        double hertz = error.hzPerCount() * densityStep;
        double sigmaHz = error.sigmaHzPerCount() * densityStep;
        return DisplayUnit.hertzFor(hertz, sigmaHz).of(hertz, sigmaHz) + place;
    }
}
