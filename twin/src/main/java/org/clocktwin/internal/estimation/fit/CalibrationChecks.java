package org.clocktwin.internal.estimation.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.clocktwin.internal.compute.Progress;
import org.clocktwin.internal.compute.SolverContext;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.estimation.SetupAudit;
import org.clocktwin.internal.estimation.Twin;
import org.clocktwin.internal.estimation.fit.cycles.Candidates;
import org.clocktwin.internal.estimation.fit.solver.FitSolution;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.text.Figures;

/** Decides whether a fitted profile counts as calibrated. */
final class CalibrationChecks {
    /** When most cycles do not fit, the rest may be only those that happen to agree with a wrong profile. */
    private static final double MAX_LOST_FRACTION = 0.5;

    private static final double FAR_PULL = 4;

    /** The false-alarm probability of the χ² test that the values, taken together, are far from their priors. */
    private static final double FAR_PROBABILITY = 1e-4;

    /** Below this χ² of the priors, the fit has moved too little to have absorbed a fault of the set-up. */
    private static final double MODEST_PRIOR_CHI_SQUARE = 7;

    /** A lock's mean residual, in its own sigmas. It counts only where the correction's σ does not cover it. */
    private static final double FAR_MISFIT = 5;

    /**
     * The shift changed during the run if its sigmas were widened by more than this factor, to over this fraction of
     * it.
     */
    private static final double MAX_WIDENING = 3;

    private static final double MAX_CHANGE_FRACTION = 0.03;

    /** Fewer give the noise, and so the sigmas, to no better than a fifth. */
    private static final int MIN_LOCK_CYCLES = 16;

    /** Enough of each run to show a fault of the set-up, which lasts. */
    private static final int FIRST_CYCLES = 4096;

    private static final String TASK = "checking the set-up";
    private static final int CYCLES_PER_REPORT = 4096;

    private CalibrationChecks() {}

    /**
     * Why the profile is not calibrated, and what to change, the likeliest cause first; empty if it is calibrated.
     *
     * <p>A replay's set-up checks run on every cycle under the fitted profile. But a fit can absorb a fault, such as a
     * reversed sign, by moving far from its priors; if it has moved, they also run under the starting profile.
     */
    static List<String> objections(FitSolution solved, List<FitResult.Group> groups, Twin fitted, List<Run> runs) {
        List<String> ofFit = new ArrayList<>();
        if (solved.data().lostFraction() > MAX_LOST_FRACTION) {
            ofFit.add(FitWarnings.ofLostCycles(solved.data()));
        }
        ofFarPulls(solved).ifPresent(ofFit::add);
        if (!solved.minimum().hasConverged()) {
            ofFit.add(
                    "the fit did not converge, so its values and sigmas cannot be trusted; start from values nearer the truth, or free fewer");
        }
        List<String> objections = new ArrayList<>();
        if (!ofFit.isEmpty() || solved.priorChiSquare() > MODEST_PRIOR_CHI_SQUARE) {
            objections.addAll(setupFaults(solved.parameters().priors(), fitted.context(), runs));
        }
        if (objections.isEmpty()) {
            objections.addAll(findings(fitted, runs, Integer.MAX_VALUE));
        }
        objections.addAll(ofFit);
        ofChangingShift(solved, groups).or(() -> ofMisfit(groups)).ifPresent(objections::add);
        if (!solved.data().comparesDensities()) {
            objections.add(ofOneDensity(solved));
        } else if (solved.data().measuredShifts() == 0 && solved.data().lockCycles() < MIN_LOCK_CYCLES) {
            objections.add("only " + solved.data().lockCycles()
                    + " lock cycles could be used, too few to measure the noise on which the sigmas rest; give "
                    + MIN_LOCK_CYCLES + " at least, and better thousands");
        }
        return objections;
    }

    /** What the set-up checks find under the starting profile. */
    static List<String> setupFaults(Profile start, SolverContext context, List<Run> runs) {
        return findings(Twin.of(start, context), runs, FIRST_CYCLES);
    }

    private static List<String> findings(Twin twin, List<Run> runs, int maxCyclesOfRun) {
        Progress progress = twin.context().progress();
        long total = runs.stream()
                .mapToLong(run -> Math.min(maxCyclesOfRun, run.cycles().size()))
                .sum();
        long done = 0;
        Set<String> findings = new LinkedHashSet<>();
        for (Run run : runs) {
            SetupAudit audit = new SetupAudit(twin);
            for (int i = 0; i < Math.min(maxCyclesOfRun, run.cycles().size()); i++) {
                if (done++ % CYCLES_PER_REPORT == 0) {
                    progress.report(TASK, done - 1, total);
                }
                Cycle cycle = run.cycles().get(i);
                if (!Candidates.hasOtherSequence(twin.profile(), cycle)) {
                    audit.add(cycle);
                }
            }
            audit.findings().forEach(sentence -> findings.add(asClause(sentence)));
        }
        progress.report(TASK, total, total);
        return List.copyOf(findings);
    }

    private static String asClause(String sentence) {
        String text = sentence.replaceFirst("^Check: ", "").replaceFirst("\\.$", "");
        return Character.toLowerCase(text.charAt(0)) + text.substring(1);
    }

    private static Optional<String> ofFarPulls(FitSolution solved) {
        double[] pulls = solved.pulls();
        List<Integer> farthestFirst = IntStream.range(0, pulls.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -Math.abs(pulls[i])))
                .toList();
        double farChiSquare = new ChiSquaredDistribution(Math.max(1, solved.fittedCombinations()))
                .inverseCumulativeProbability(1 - FAR_PROBABILITY);
        if (Math.abs(pulls[farthestFirst.get(0)]) <= FAR_PULL && solved.priorChiSquare() <= farChiSquare) {
            return Optional.empty();
        }
        return Optional.of(
                "the values have left their priors by far ("
                        + farthestFirst.stream()
                                .limit(3)
                                .filter(i -> Math.abs(pulls[i]) > 1)
                                .map(i -> solved.parameters().free().get(i).key() + " by "
                                        + Figures.of(Math.abs(pulls[i]), 2) + "σ")
                                .collect(Collectors.joining(", "))
                        + "); look at the sign or size of detection.frequency_factor, at detection.atoms_per_count and at the other values that were held, and if they are right, widen those sigmas");
    }

    private static Optional<String> ofChangingShift(FitSolution solved, List<FitResult.Group> groups) {
        boolean isLarge = groups.stream()
                .flatMap(group -> Stream.ofNullable(group.straightLineHz()))
                .allMatch(line -> line.sigma() > MAX_CHANGE_FRACTION * Math.abs(line.value()));
        return isLarge && Math.sqrt(solved.inflation()) > MAX_WIDENING
                ? Optional.of(FitWarnings.ofChangingShift(solved))
                : Optional.empty();
    }

    private static Optional<String> ofMisfit(List<FitResult.Group> groups) {
        return groups.stream()
                .filter(group -> Math.abs(group.residualHz().value())
                        > Math.max(
                                FAR_MISFIT * group.residualHz().sigma(),
                                2 * group.correctionHz().sigma()))
                .max(Comparator.comparingDouble(
                        group -> Math.abs(group.residualHz().value())
                                / group.residualHz().sigma()))
                .map(FitWarnings::ofMisfit);
    }

    private static String ofOneDensity(FitSolution solved) {
        return (solved.clockCells().isEmpty()
                        ? "monitor cycles alone"
                        : "the data hold one density, which the laser's own offset absorbs, so they")
                + " do not measure the shift; interleave two locks whose atom numbers differ at least threefold"
                + (solved.data().lines().size() > 1
                        ? ". Each input, setting and depth has a line of its own, so give locks that were logged apart as one file or folder"
                        : "");
    }
}
