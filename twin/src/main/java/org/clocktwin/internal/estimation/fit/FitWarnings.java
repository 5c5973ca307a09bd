package org.clocktwin.internal.estimation.fit;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import org.clocktwin.internal.compute.SolverContext;
import org.clocktwin.internal.estimation.correction.Predictor;
import org.clocktwin.internal.estimation.fit.cycles.Candidates;
import org.clocktwin.internal.estimation.fit.cycles.Grouping;
import org.clocktwin.internal.estimation.fit.observations.Cell;
import org.clocktwin.internal.estimation.fit.observations.DirectObservation;
import org.clocktwin.internal.estimation.fit.observations.Observations;
import org.clocktwin.internal.estimation.fit.solver.FitSolution;
import org.clocktwin.internal.estimation.table.ResponseTable;
import org.clocktwin.internal.physics.problem.BeyondModelException;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.values.Parameter;
import org.clocktwin.internal.profile.values.Uncertain;
import org.clocktwin.internal.text.Figures;
import org.clocktwin.internal.text.Remedy;

/** Says what the data could not determine, or do not agree with, and which measurement would help. */
final class FitWarnings {
    static final String LOST_CYCLES_REMEDY =
            "if the clock was locked, look for a wrong sign or size of detection.frequency_factor, swapped sides, a missing state, rows out of order, a wrong dark or pulse time, or a servo that is too slow for these runs";

    private static final double DISTINCT_AREAS_PI = 0.08;
    private static final double NOTABLE_READOUT_OFFSET = 0.015;
    private static final double NOTABLE_WIDENING = 1.5;
    private static final double NOTABLE_LOST_FRACTION = 0.3;
    private static final double MISFIT_SIGMAS = 4;
    private static final double NOTABLE_DEPTH_FRACTION = 0.01;

    /** Fewer do not average out the depth's jitter. */
    private static final int MIN_CYCLES_FOR_DEPTH = 100;

    /** A sigma that the data leave above this fraction of its prior is still the prior's. */
    private static final double BARELY_NARROWED = 0.3;

    private FitWarnings() {}

    static List<String> of(FitSolution solved, List<FitResult.Group> groups) {
        List<String> warnings = new ArrayList<>();
        if (solved.data().lostFraction() > NOTABLE_LOST_FRACTION) {
            warnings.add(ofLostCycles(solved.data()));
        }
        if (solved.data().setAside().containsKey(Candidates.OTHER_SEQUENCE)) {
            warnings.add(
                    "the linear model has one slope, for its profile's own sequence, so the cycles with other pulses were left out; to fit those, change sequence.pulse_area_pi or the other sequence keys to theirs");
        }
        addUndetermined(solved, groups, warnings);
        addScatter(solved, warnings);
        addUnequalDepths(solved, warnings);
        groups.stream()
                .filter(group -> Math.abs(group.residualHz().value())
                        > MISFIT_SIGMAS * group.residualHz().sigma())
                .map(FitWarnings::ofMisfit)
                .forEach(warnings::add);
        return warnings;
    }

    static String ofLostCycles(Observations data) {
        return Math.round(100 * data.lostFraction()) + " % of the lock cycles were set aside, so the rest may mislead; "
                + LOST_CYCLES_REMEDY;
    }

    /** Wide priors, such as those of couplings derived from the trap, would let a reversed frequency pass unseen. */
    static Optional<String> ofReversedSign(Coefficient operatingPoint, Profile priors, SolverContext context) {
        double priorShiftHz;
        try {
            priorShiftHz = new ResponseTable(priors, Predictor.tableSolver(priors, context), List.of())
                    .shiftHz(operatingPoint.lowest().query());
        } catch (BeyondModelException noPrediction) {
            return Optional.empty();
        }
        Uncertain shiftHz = operatingPoint.lowest().shiftHz();
        boolean isReversed = -Math.signum(priorShiftHz) * shiftHz.value()
                > Math.max(3 * shiftHz.sigma(), Math.abs(priorShiftHz) / 4);
        return isReversed
                ? Optional.of(
                        "the fitted shift has the opposite sign to the starting profile's; make sure of sequence.initial_state and of the sign of detection.frequency_factor, which no fit can tell from the sign of the shift")
                : Optional.empty();
    }

    private static void addUndetermined(FitSolution solved, List<FitResult.Group> groups, List<String> warnings) {
        List<Parameter> free = solved.parameters().free();
        DoubleSummaryStatistics areasPi =
                groups.stream().mapToDouble(FitResult.Group::pulseAreaPi).summaryStatistics();
        if (!groups.isEmpty()
                && free.containsAll(List.of(Parameter.CHI, Parameter.C))
                && areasPi.getMax() - areasPi.getMin() < DISTINCT_AREAS_PI) {
            boolean isRabi = solved.parameters().priors().isRabi();
            warnings.add(
                    "the data hold one pulse area, which fixes only one combination of interactions.chi_hz and interactions.c_hz: corrections "
                            + (isRabi
                                    ? "with this pulse are sound, and others rest on the priors; to tell the two apart, also lock from the other initial state or at another half width"
                                    : "at that area are sound, and others rest on the priors; measure at a second pulse area, 0.2π or more away"));
        }
        int atomsPerCount = free.indexOf(Parameter.ATOMS_PER_COUNT);
        if (atomsPerCount >= 0
                && free.contains(Parameter.CHI)
                && Math.sqrt(solved.covariance().getEntry(atomsPerCount, atomsPerCount)) > BARELY_NARROWED) {
            warnings.add(
                    "the data fix nearly only the product of interactions.chi_hz and detection.atoms_per_count (over the cloud's size): the corrections do not suffer, but each value alone rests on its prior; calibrate the atom number by absorption imaging or projection noise, and image the cloud");
        }
    }

    private static void addScatter(FitSolution solved, List<String> warnings) {
        double readoutOffset = solved.data().readoutOffset();
        if (Math.abs(readoutOffset) > NOTABLE_READOUT_OFFSET) {
            warnings.add("the readout at the lock points lies " + Figures.of(readoutOffset, 2)
                    + " from the model's, so the detector is not as the profile says and the sigmas may be too small; set these values, give them a sigma, or name them among "
                    + Remedy.FREE_KEYS + ": detection.readout_contrast, detection.excited_efficiency");
        }
        if (solved.inflation() > 1) {
            warnings.add(ofChangingShift(solved));
        }
        for (List<DirectObservation> alike : Grouping.by(solved.data().direct(), DirectObservation::isMonitor)) {
            boolean areMonitors = alike.get(0).isMonitor();
            boolean haveKnownErrors =
                    !areMonitors || solved.parameters().priors().setup().knowsAtomsPerCount();
            double widening = alike.stream()
                    .mapToDouble(DirectObservation::widening)
                    .max()
                    .orElse(1);
            if (haveKnownErrors && widening > NOTABLE_WIDENING) {
                warnings.add(
                        "the " + (areMonitors ? "monitor cycles" : "measured shifts")
                                + " scatter about the model " + Figures.of(widening, 2)
                                + " times more than their errors allow, and those are widened by that; the model may lack something that they see");
            }
        }
    }

    static String ofChangingShift(FitSolution solved) {
        double widening = Math.sqrt(solved.inflation());
        return "the shift scatters through the run " + Figures.of(widening, 2)
                + " times more than the noise explains, and the sigmas are widened by that"
                + (widening < NOTABLE_WIDENING
                        ? ""
                        : "; look for a change of the detector's gain, or of a depth or setting that was not logged, and fit the parts apart");
    }

    static String ofMisfit(FitResult.Group group) {
        return "the model misses lock " + group.lock() + " at " + conditionsOf(group) + " by "
                + Figures.hertzWithSigma(
                        group.residualHz().value(), group.residualHz().sigma())
                + ", so the stated sigmas are too small; give a sigma, or a wider one, to what may bend the shift (lattice.cloud_size_exponent, or for the linear model linear.curvature_hz_per_count2), and look for a detector that saturates";
    }

    private static String conditionsOf(FitResult.Group group) {
        Double depthEr = group.depthEr();
        return Figures.of(group.pulseAreaPi(), 3) + "π"
                + (depthEr == null ? "" : " and " + Figures.of(depthEr, 3) + " Er");
    }

    /** Depths that count as one may still differ from lock to lock, and their light shift then passes for a density shift. */
    private static void addUnequalDepths(FitSolution solved, List<String> warnings) {
        Profile profile = solved.residuals().profile();
        for (List<Cell> alike : Grouping.by(solved.clockCells(), Cell::group)) {
            DoubleSummaryStatistics depthsEr = Grouping.by(alike, Cell::lock).stream()
                    .filter(cells -> Cell.cyclesOf(cells) >= MIN_CYCLES_FOR_DEPTH)
                    .mapToDouble(cells -> Cell.mean(
                            cells, cell -> profile.depthEr(cell.query().conditions())))
                    .summaryStatistics();
            if (depthsEr.getMax() > (1 + NOTABLE_DEPTH_FRACTION) * depthsEr.getMin()) {
                warnings.add(
                        "locks at " + Figures.of(depthsEr.getMin(), 3) + " and " + Figures.of(depthsEr.getMax(), 3)
                                + " Er were compared as if at one depth, so any difference of their light shifts passes for a density shift; take it out of the logged frequencies, or run both at one depth");
            }
        }
    }
}
