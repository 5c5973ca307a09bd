package org.clocktwin.internal.estimation.fit;

import java.util.List;
import java.util.stream.IntStream;
import org.clocktwin.internal.estimation.fit.solver.FitParameters;
import org.clocktwin.internal.estimation.fit.solver.FitSolution;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.values.Parameter;
import org.clocktwin.internal.text.Figures;

/**
 * Finds what a fit has assumed. Locks measure differences between densities; extrapolating from there to no atoms is an
 * assumption, for the twin as for a straight line.
 */
final class Assumptions {
    private static final double SMALL_FRACTION = 0.01;
    private static final double SMALL_DEPTH_EXPONENT = 0.1;

    private final FitSolution solved;
    private final Coefficient operatingPoint;
    private final Profile profile;
    private final double lowSignal;
    private final double highSignal;

    private Assumptions(FitSolution solved, Coefficient operatingPoint) {
        this.solved = solved;
        this.operatingPoint = operatingPoint;
        this.profile = solved.residuals().profile();
        List<Coefficient.ShiftBin> bins = operatingPoint.bins();
        String highLock = bins.get(bins.size() - 1).lock();
        double lowCount = operatingPoint.lowest().count();
        double highCount = highLock.equals(operatingPoint.lowest().lock())
                ? bins.get(bins.size() - 1).count()
                : bins.stream()
                        .filter(bin -> bin.lock().equals(highLock))
                        .mapToDouble(Coefficient.ShiftBin::count)
                        .average()
                        .orElseThrow();
        this.lowSignal = lowCount - profile.detector().offset();
        this.highSignal = highCount - profile.detector().offset();
    }

    static List<Assumption> of(FitSolution solved, Coefficient operatingPoint) {
        Assumptions assumptions = new Assumptions(solved, operatingPoint);
        boolean hasSeveralDepths = solved.clockCells().stream()
                        .map(cell -> cell.group().depthNumber())
                        .distinct()
                        .count()
                > 1;
        return FitParameters.heldAtZero(solved.parameters().priors()).stream()
                .filter(parameter -> hasSeveralDepths || parameter != Parameter.DEPTH_EXPONENT)
                .map(assumptions::describe)
                .toList();
    }

    private Assumption describe(Parameter parameter) {
        return switch (parameter) {
            case COUNT_OFFSET -> {
                double counts = SMALL_FRACTION * highSignal;
                yield withCost(
                        parameter,
                        "the detector reads 0 with no atoms",
                        counts,
                        "an offset of " + Figures.of(counts, 2) + " "
                                + profile.detector().unit() + " (1 % of the highest signal)",
                        "add cycles of kind: empty, or give " + parameter.key() + " a sigma");
            }
            case CLOUD_SIZE_EXPONENT -> {
                double ratio = Math.max(2, highSignal / lowSignal);
                yield withCost(
                        parameter,
                        "the cloud keeps its size at every atom number",
                        SMALL_FRACTION / Math.log(ratio),
                        "a cloud that is 1 % longer with " + Figures.of(ratio, 2) + " times the atoms",
                        "image the cloud, and give " + parameter.key() + " a value and a sigma");
            }
            case CURVATURE ->
                withCost(
                        parameter,
                        "the shift is a straight line in the signal",
                        SMALL_FRACTION
                                * Math.abs(operatingPoint.slopeHzPerCount().value())
                                / highSignal,
                        "a bend of 1 % at the highest signal",
                        "add a third density, and give " + parameter.key() + " a sigma");
            default ->
                withCost(
                        parameter,
                        "the couplings follow the depth as the trap's formulas say",
                        SMALL_DEPTH_EXPONENT,
                        "an exponent that is off by " + SMALL_DEPTH_EXPONENT,
                        "give " + parameter.key() + " a sigma, and these depths measure it");
        };
    }

    /** The cost is what remains after a refit, in which the free values absorb the effect that shows in the data. */
    private Assumption withCost(
            Parameter parameter, String statement, double departure, String inWords, String remedy) {
        double[] slopes = solved.table()
                .lookUp(operatingPoint.lowest().query())
                .shiftSlopes()
                .perParameter();
        double[] follow = solved.follow(parameter);
        double slope = slopes[solved.parameters().varied().indexOf(parameter)]
                + IntStream.range(0, follow.length)
                        .mapToDouble(i -> slopes[i] * follow[i])
                        .sum();
        return new Assumption(parameter, statement, departure, inWords, Math.abs(slope * departure), remedy);
    }
}
