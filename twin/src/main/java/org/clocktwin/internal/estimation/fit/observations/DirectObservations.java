package org.clocktwin.internal.estimation.fit.observations;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.clocktwin.internal.cycle.Conditions;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.MeasuredShift;
import org.clocktwin.internal.estimation.correction.Medians;
import org.clocktwin.internal.estimation.correction.Readouts;
import org.clocktwin.internal.estimation.correction.Screening;
import org.clocktwin.internal.estimation.fit.cycles.Candidates;
import org.clocktwin.internal.estimation.fit.cycles.FitCycle;
import org.clocktwin.internal.estimation.fit.cycles.Grouping;
import org.clocktwin.internal.estimation.fit.cycles.SetAside;
import org.clocktwin.internal.estimation.fit.cycles.UsedCycles;
import org.clocktwin.internal.estimation.table.Query;
import org.clocktwin.internal.estimation.table.ResponseTable;
import org.clocktwin.internal.estimation.table.Solution;
import org.clocktwin.internal.profile.Profile;
import org.jspecify.annotations.Nullable;

/** Screens monitor cycles and measured shifts, and widens their errors to the scatter that they show. */
final class DirectObservations {
    private static final double OUTLIER_SIGMAS = 5;
    private static final int MIN_TO_JUDGE_SCATTER = 8;

    /** About how many combinations of the parameters such data fix. */
    private static final int FITTED_COMBINATIONS = 3;

    /** Shifts without a sigma start with this fraction of their rms, until their scatter about a fit is known. */
    private static final double FIRST_GUESS_FRACTION = 0.1;

    /** Of that guess, so that made-up shifts without noise still get a finite weight. */
    private static final double MIN_SCATTER = 1e-4;

    /** A cycle's comparison with the model, without the cycle itself. The sigma is NaN where none was given. */
    private record Compared(
            int number, boolean isMonitor, Object peers, double measured, double residual, double sigma) {
        boolean hasSigma() {
            return !Double.isNaN(sigma);
        }
    }

    private final Candidates candidates;
    private final Profile profile;
    private final ResponseTable table;
    private final SetAside setAside;
    private final Map<Object, Object> peerGroups = new HashMap<>();

    DirectObservations(Candidates candidates, Profile profile, ResponseTable table, SetAside setAside) {
        this.candidates = candidates;
        this.profile = profile;
        this.table = table;
        this.setAside = setAside;
    }

    /** @param isFitted false before the first solve, when the residuals hold the profile's error and not their scatter */
    List<DirectObservation> screen(int[] numbers, boolean isFitted, CellGrid cells, UsedCycles used) {
        List<Compared> all = Arrays.stream(numbers)
                .mapToObj(candidates::get)
                .flatMap(row -> Stream.ofNullable(compare(row)))
                .toList();
        List<DirectObservation> kept = new ArrayList<>();
        for (List<Compared> alike : Grouping.by(all, row -> List.of(row.isMonitor(), row.hasSigma()))) {
            boolean hasSigma = alike.get(0).hasSigma();
            if (!hasSigma && alike.size() < MIN_TO_JUDGE_SCATTER) {
                setAside.add(
                        "measured_shift_hz without measured_shift_sigma_hz, and too few rows to estimate it",
                        alike.size());
                continue;
            }
            double guess = firstGuessHz(alike);
            ToDoubleFunction<Compared> sigma = row -> hasSigma ? row.sigma() : guess;
            ToDoubleFunction<Compared> pull = row -> row.residual() / sigma.applyAsDouble(row);
            double minScatter = hasSigma ? 1 : MIN_SCATTER;
            List<Compared> inliers = withoutOutliers(alike, pull, minScatter);
            setAside.add("outlier", alike.size() - inliers.size());
            double squares = inliers.stream().mapToDouble(pull).map(z -> z * z).sum();
            int degreesOfFreedom = inliers.size() - FITTED_COMBINATIONS;
            double factor =
                    isFitted && degreesOfFreedom > 1 ? Math.max(minScatter, Math.sqrt(squares / degreesOfFreedom)) : 1;
            for (Compared compared : inliers) {
                FitCycle row = candidates.get(compared.number());
                Query reference = referenceOf(row);
                used.add(row);
                kept.add(new DirectObservation(
                        cells.add(row, row.count(), 1),
                        reference == null ? null : cells.addReference(row, reference.count()),
                        compared.isMonitor(),
                        row.count(),
                        compared.measured(),
                        compared.residual(),
                        factor * sigma.applyAsDouble(compared),
                        hasSigma ? factor : 1));
            }
        }
        return kept;
    }

    private @Nullable Compared compare(FitCycle row) {
        Solution solution = row.lookUp(table, setAside);
        if (solution == null) {
            return null;
        }
        if (row.cycle().kind() == Cycle.Kind.MONITOR) {
            double excitation = requireNonNull(row.cycle().readout().excitationFraction());
            return new Compared(
                    row.number(),
                    true,
                    peerGroups.computeIfAbsent(List.of(row.lock(), row.group()), key -> key),
                    excitation,
                    excitation - solution.readout(),
                    Math.sqrt(Readouts.variance(profile, solution.readout(), solution.detectedAtoms())));
        }
        MeasuredShift measured = requireNonNull(row.cycle().measuredShift());
        Query reference = referenceOf(row);
        return new Compared(
                row.number(),
                false,
                "measured shifts",
                measured.shiftHz(),
                measured.shiftHz() - solution.shiftHz() + (reference == null ? 0 : table.shiftHz(reference)),
                Objects.requireNonNullElse(measured.sigmaHz(), Double.NaN));
    }

    private static @Nullable Query referenceOf(FitCycle row) {
        MeasuredShift measured = row.cycle().measuredShift();
        return measured == null || row.cycle().kind() == Cycle.Kind.MONITOR
                ? null
                : Screening.referenceQuery(row.query(), measured);
    }

    private double firstGuessHz(List<Compared> rows) {
        double rmsHz = Math.sqrt(Grouping.mean(rows, row -> row.measured() * row.measured()));
        return FIRST_GUESS_FRACTION * (rmsHz > 0 ? rmsHz : Readouts.halfWidthHz(profile, Conditions.AS_PROFILE));
    }

    /** Each is judged against the median of its peers, so that an error of the model is not taken for outliers. */
    private static List<Compared> withoutOutliers(
            List<Compared> rows, ToDoubleFunction<Compared> pull, double minScatter) {
        List<Compared> inliers = new ArrayList<>();
        for (List<Compared> peers : Grouping.by(rows, Compared::peers)) {
            double median = Medians.of(peers.stream().mapToDouble(pull).toArray());
            ToDoubleFunction<Compared> distance = row -> Math.abs(pull.applyAsDouble(row) - median);
            double scatter = Medians.of(peers.stream().mapToDouble(distance).toArray()) / Medians.OF_ABSOLUTE_NORMAL;
            double limit = peers.size() < MIN_TO_JUDGE_SCATTER
                    ? Double.POSITIVE_INFINITY
                    : OUTLIER_SIGMAS * Math.max(minScatter, scatter);
            peers.stream().filter(row -> distance.applyAsDouble(row) <= limit).forEach(inliers::add);
        }
        return inliers;
    }
}
