package org.clocktwin.internal.validation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.clocktwin.internal.compute.SolverContext;
import org.clocktwin.internal.cycle.Conditions;
import org.clocktwin.internal.estimation.advice.TypicalLoading;
import org.clocktwin.internal.estimation.correction.Estimate;
import org.clocktwin.internal.estimation.correction.Predictor;
import org.clocktwin.internal.estimation.table.Query;
import org.clocktwin.internal.estimation.table.ResponseTable;
import org.clocktwin.internal.estimation.table.Solution;
import org.clocktwin.internal.physics.Model;
import org.clocktwin.internal.physics.problem.BeyondModelException;
import org.clocktwin.internal.physics.problem.PulseSequence;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.values.AtomBasis;
import org.clocktwin.internal.profile.values.Parameter;
import org.clocktwin.internal.text.Figures;
import org.clocktwin.internal.text.InputException;
import org.jspecify.annotations.Nullable;

/**
 * One profile's predictions along one axis, for several models.
 *
 * @param fixed what stays the same from point to point; the axis overrides its own part of it
 */
public record Scan(Profile profile, Over over, Query fixed, SolverContext context) {

    /** What changes from point to point. */
    public enum Over {
        EXCITATION("excitation"),
        ATOMS("atoms"),
        DARK_TIME("dark-time"),
        PULSE_AREA("pulse-area"),
        DEPTH("depth"),
        LOCK_WIDTH("lock-width");

        private final String label;

        Over(String label) {
            this.label = label;
        }

        public String label() {
            return label;
        }
    }

    /** The ends of an axis. */
    public record Span(double from, double to) {}

    /** A point has an estimate, or none. Its reason says why it has none, or that it is extrapolated. */
    public record Point(
            Model model, double position, @Nullable Estimate estimate, String reason) {
        public @Nullable Solution solution() {
            return estimate == null ? null : estimate.solution();
        }
    }

    /** The part of the axis that a laboratory would look at. */
    public Span usualSpan() {
        PulseSequence sequence = profile.sequence(fixed.conditions(), fixed.kind());

        return switch (over) {
            case EXCITATION -> profile.isRabi() ? rabiExcitations() : new Span(0.1, 0.9);
            case ATOMS -> {
                double typical = TypicalLoading.atoms(profile);
                yield new Span(
                        profile.detector().countOf(0.2 * typical),
                        profile.detector().countOf(5 * typical));
            }
            case DEPTH -> {
                if (!profile.hasDepthLaw()) {
                    throw new InputException("a scan over depth needs a profile of one lattice with lattice.depth_er");
                }
                yield new Span(profile.value(Parameter.DEPTH) * 7 / 15, profile.value(Parameter.DEPTH) * 39 / 15);
            }
            case LOCK_WIDTH -> new Span(0.2 * sequence.lockHalfWidthHz(), 1.8 * sequence.lockHalfWidthHz());
            case PULSE_AREA -> profile.isRabi() ? new Span(0.2, 1.2) : new Span(0.1, 0.9);
            case DARK_TIME -> {
                if (!(sequence instanceof PulseSequence.Ramsey ramsey)) {
                    throw new InputException("a Rabi sequence has no dark time to scan");
                }
                yield new Span(ramsey.darkSeconds() / 8, 17 * ramsey.darkSeconds() / 8);
            }
        };
    }

    /** Evenly spaced points for this profile under each model. Throws {@link BeyondModelException} if a model has no answer at all. */
    public List<Point> points(List<Profile> underEachModel, Span span, int count) {
        List<Point> points = new ArrayList<>();
        for (Profile each : underEachModel) {
            Model model = each.model();
            Predictor predictor = new Predictor(each, context);
            // Rounded, so that a step of 0.05 gives 0.15 and not 0.15000000000000002.
            List<Point> curve = Curve.evenly(span.from(), span.to(), count).stream()
                    .map(position -> point(predictor, Figures.rounded(position, 12)))
                    .toList();
            if (curve.stream().allMatch(point -> point.solution() == null)) {
                throw new BeyondModelException(
                        model.label() + ": " + curve.get(0).reason());
            }
            points.addAll(curve);
        }
        return points;
    }

    /** The times of the sequence at a point. */
    public PulseSequence sequenceAt(double position) {
        return profile.sequence(at(position).conditions(), fixed.kind());
    }

    /** Where many pulse areas are needed, an atom-by-atom model takes them from its table, which shares their samples. */
    private Point point(Predictor predictor, double position) {
        Model model = predictor.profile().model();
        if (position == 0 && (over == Over.LOCK_WIDTH || over == Over.DARK_TIME)) {
            return new Point(model, position, null, "the " + over.label().replace('-', ' ') + " must be above 0");
        }
        Query query = at(position);
        boolean hasManyAreas = over == Over.PULSE_AREA || query.meanExcitation() != null;
        try {
            Estimate estimate =
                    hasManyAreas && !model.isCollective() ? predictor.lookUp(query) : predictor.solve(query);
            return new Point(
                    model,
                    position,
                    estimate,
                    predictor.reservation(query, estimate.solution()).orElse(""));
        } catch (BeyondModelException beyond) {
            return new Point(model, position, null, String.valueOf(beyond.getMessage()));
        }
    }

    private Query at(double position) {
        Conditions c = fixed.conditions();
        return switch (over) {
            case EXCITATION -> new Query(fixed.atoms(), c, position, fixed.kind());
            case ATOMS -> fixed.withAtoms(new Query.Counted(position, AtomBasis.DETECTED));
            case PULSE_AREA -> new Query(fixed.atoms(), c.withPulseAreaPi(position), null, fixed.kind());
            case DARK_TIME -> fixed.withConditions(c.withDarkSeconds(position));
            case DEPTH -> fixed.withConditions(c.withLatticeDepthEr(position));
            case LOCK_WIDTH -> fixed.withConditions(c.withLockHalfWidthHz(position));
        };
    }

    /** Off resonance, a Rabi pulse reaches only part of the range. */
    private Span rabiExcitations() {
        if (profile.model() == Model.LINEAR) {
            throw new InputException("the linear model holds for one pulse only; scan over atoms or depth");
        }
        ResponseTable table = new ResponseTable(profile, Model.MEAN_FIELD.solver(context), List.of());
        DoubleUnaryOperator excitation = area -> table.solve(
                        new Query(fixed.atoms(), fixed.conditions().withPulseAreaPi(area), null, fixed.kind()))
                .meanExcitation();
        return new Span(excitation.applyAsDouble(0.25), excitation.applyAsDouble(0.9));
    }
}
