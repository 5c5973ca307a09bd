package org.clocktwin.internal.estimation.advice;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.clocktwin.internal.cycle.Conditions;
import org.clocktwin.internal.cycle.result.Advice;
import org.clocktwin.internal.estimation.correction.Estimate;
import org.clocktwin.internal.estimation.correction.Predictor;
import org.clocktwin.internal.estimation.table.ResponseTable;
import org.clocktwin.internal.physics.problem.BeyondModelException;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.values.Parameter;
import org.clocktwin.internal.text.Figures;
import org.jspecify.annotations.Nullable;

/** The advice that follows from a profile at one operating point. It may take seconds, so it is not part of a step. */
public final class Advisor {
    private static final String NOT_CALIBRATED = " (the profile is not calibrated).";

    /**
     * What the laboratory is after, and what it can do.
     *
     * @param targetFractional on the correction's σ
     * @param maxCount the highest atom number that it can load; null if unknown
     */
    public record Aims(
            double targetFractional,
            double cycleSeconds,
            @Nullable Double maxCount) {
        public static final double USUAL_TARGET = 1e-18;
    }

    private final Predictor predictor;
    private final Profile profile;
    private final OperatingPoint point;
    private final Aims aims;
    private final Estimate now;

    /** Throws {@link BeyondModelException} if a cycle at this point would get no correction. */
    public Advisor(Predictor predictor, OperatingPoint point, Aims aims) {
        this.predictor = predictor;
        this.profile = predictor.profile();
        this.point = point;
        this.aims = aims;
        this.now = predictor.lookUp(point.query());
        if (now.solution().contrast() < ResponseTable.MIN_CONTRAST) {
            throw new BeyondModelException("the model's contrast there is "
                    + Figures.of(now.solution().contrast(), 2) + ", too low for a correction");
        }
    }

    public Estimate estimate() {
        return now;
    }

    public Advice correction() {
        return advice(
                Advice.Kind.CORRECTION,
                "Add " + ImpliedShift.withFraction(profile, now.correctionHz(), now.sigmaHz()) + " at "
                        + OperatingPoint.describe(
                                profile,
                                point.count(),
                                point.query().conditions(),
                                now.solution().pulseAreaPi()),
                figure("correction_hz", now.correctionHz()),
                figure("correction_sigma_hz", now.sigmaHz()),
                figure("atom_number", point.count()),
                figure("pulse_area_pi", now.solution().pulseAreaPi()));
    }

    /** Where the shift vanishes, along each axis that the model knows, or that it does not. */
    public Advice cancel() {
        List<Cancellation> searches = CancellationAxis.of(profile).stream()
                .map(axis -> Cancellation.find(axis, predictor, point.query(), now))
                .sorted(Comparator.comparing(search -> search.zero() == null))
                .toList();
        if (searches.isEmpty()) {
            return advice(
                    Advice.Kind.CANCEL,
                    "The linear model knows no depth or lock half width at which the shift vanishes");
        }
        List<Advice.Figure> figures = new ArrayList<>();
        for (Cancellation search : searches) {
            Cancellation.Zero zero = search.zero();
            if (zero != null) {
                figures.add(figure(search.axis().figureName(), zero.value()));
                figures.add(figure(search.axis().sigmaFigureName(), zero.sigma()));
            }
            if (zero != null && search.axis() == CancellationAxis.PULSE_AREA) {
                figures.add(figure("contrast", zero.contrast()));
                figures.add(figure("instability_ratio", zero.instabilityRatio()));
            }
        }
        return advice(
                Advice.Kind.CANCEL,
                searches.stream().map(this::describe).collect(Collectors.joining(". ")),
                figures.toArray(Advice.Figure[]::new));
    }

    private String describe(Cancellation search) {
        CancellationAxis axis = search.axis();
        Cancellation.Zero zero = search.zero();
        String where = " cancels the shift at " + reading(point.count());
        if (zero == null) {
            return Double.isNaN(search.from())
                    ? "The model has no answer at any other " + axis.noun()
                    : "No " + axis.noun() + " from " + Figures.of(search.from(), 2) + axis.unit() + " to "
                            + Figures.of(search.to(), 2) + axis.unit() + where;
        }
        String noun =
                axis != CancellationAxis.PULSE_AREA ? axis.noun() : profile.isRabi() ? "Rabi pulse" : "first pulse";

        return "A " + noun + " of " + Figures.withSigma(zero.value(), zero.sigma()) + " "
                + axis.unit().strip() + where + ", with "
                + describeCost(zero.contrast(), now.solution().contrast(), zero.instabilityRatio());
    }

    /** What moving to the zero costs. Two figures that would print alike are called the same. */
    static String describeCost(double contrast, double contrastNow, double instabilityRatio) {
        String there = Figures.of(contrast, 2);
        String here = Figures.of(contrastNow, 2);
        String ratio = Figures.of(instabilityRatio, 3);
        if (there.equals(here) && ratio.equals("1")) {
            return "the same contrast and projection-noise instability";
        }
        return (there.equals(here) ? "the same contrast" : "a contrast of " + there + " against " + here + " now")
                + ", and " + (ratio.equals("1") ? "the same" : ratio + " times the") + " projection-noise instability";
    }

    public Advice ceiling() {
        AtomCeiling ceiling = AtomCeiling.find(
                predictor, point, aims.targetFractional() * profile.species().transitionHz());
        String target = Figures.of(aims.targetFractional(), 3)
                + (profile.hasDepth()
                        ? " at " + Figures.of(profile.depthEr(point.query().conditions()), 3) + " Er"
                        : "");
        double fewest = profile.detector().countOf(profile.value(Parameter.MINIMUM_ATOMS));
        String text = ceiling.count() == profile.detector().offset()
                ? "No atom number keeps the uncertainty under " + target + ", however small" + offsetAdvice()
                : ceiling.count() <= fewest
                        ? "No usable atom number keeps the uncertainty under " + target + ": that would take "
                                + reading(ceiling.count()) + ", and a cycle needs over " + reading(fewest)
                        : "Up to " + reading(ceiling.count()) + " keep the uncertainty under " + target
                                + (ceiling.isModelLimit() ? ", and the model says nothing beyond that" : "");
        return advice(
                Advice.Kind.CEILING,
                text,
                figure("atom_ceiling", ceiling.count()),
                figure("target", aims.targetFractional()));
    }

    /** Empty where no measurement would help: the profile has no sigmas, or too few atoms can be loaded. */
    public Optional<Advice> measure() {
        return MeasurementPlan.find(
                        predictor, point, now, aims.targetFractional(), aims.cycleSeconds(), aims.maxCount())
                .map(this::describe);
    }

    private Advice describe(MeasurementPlan plan) {
        List<Advice.Figure> figures = new ArrayList<>(List.of(
                figure("cycles", (double) plan.cycles()),
                figure("duration_s", plan.cycles() * aims.cycleSeconds()),
                figure("sigma_now_hz", plan.sigmaNowHz()),
                figure("sigma_after_hz", plan.sigmaAfterHz())));
        List<Double> areasPi = distinct(
                plan, setting -> requireNonNullElse(setting.pulseAreaPi(), profile.value(Parameter.PULSE_AREA)));
        List<Double> depthsEr = profile.hasDepth() ? distinct(plan, profile::depthEr) : List.of();
        figures.addAll(numbered("atom_number_", plan.counts(), ""));
        figures.addAll(numbered("pulse_area_", areasPi, "_pi"));
        figures.addAll(numbered("depth_", depthsEr, "_er"));
        boolean isRamsey = !profile.isRabi();
        String settings = (isRamsey ? " at " + listed(areasPi, "π") : "")
                + (depthsEr.isEmpty() ? "" : (isRamsey ? ", and at " : " at ") + listed(depthsEr, " Er"));
        String toTarget = "a month would not bring it to ";
        if (plan.cyclesToTarget() != null) {
            figures.add(figure("cycles_to_target", plan.cyclesToTarget().doubleValue()));
            toTarget = plan.cyclesToTarget() <= 1
                    ? "it is already under "
                    : Figures.duration(plan.cyclesToTarget() * aims.cycleSeconds()) + " would bring it to ";
        }
        return advice(
                Advice.Kind.MEASURE,
                "Interleave " + listed(plan.counts(), "") + " "
                        + profile.detector().unit() + settings + ": "
                        + Figures.duration(plan.cycles() * aims.cycleSeconds()) + " (" + plan.cycles()
                        + " cycles) would take the parameters' part of the uncertainty at " + reading(point.count())
                        + " from " + Figures.hertz(plan.sigmaNowHz(), 2) + " to "
                        + Figures.hertz(plan.sigmaAfterHz(), 2) + ", and " + toTarget
                        + Figures.of(aims.targetFractional(), 3) + offsetAdvice(),
                figures.toArray(Advice.Figure[]::new));
    }

    /** An offset cancels from every difference of densities, so no interleaving can shrink it. */
    private String offsetAdvice() {
        double offsetHz = now.budget().byCause().getOrDefault(Parameter.COUNT_OFFSET.key(), 0.0);
        return offsetHz > now.sigmaHz() / 2
                ? ". The detector's offset alone costs " + Figures.hertz(offsetHz, 2)
                        + ", and cycles of kind empty would measure it"
                : "";
    }

    private Advice advice(Advice.Kind kind, String sentence, Advice.Figure... figures) {
        return new Advice(
                point.time(),
                point.clock(),
                point.lock(),
                kind,
                sentence + (profile.isCalibrated() ? "." : NOT_CALIBRATED),
                Arrays.stream(figures)
                        .filter(figure -> Double.isFinite(figure.value()))
                        .toList());
    }

    private static Advice.Figure figure(String name, double value) {
        return new Advice.Figure(name, value);
    }

    private static List<Double> distinct(MeasurementPlan plan, Function<Conditions, Double> value) {
        return plan.settings().stream().map(value).distinct().toList();
    }

    private static List<Advice.Figure> numbered(String prefix, List<Double> values, String suffix) {
        return IntStream.range(0, values.size())
                .mapToObj(i -> figure(prefix + (i + 1) + suffix, values.get(i)))
                .toList();
    }

    private String reading(double count) {
        return profile.detector().describe(count);
    }

    private static String listed(List<Double> values, String unit) {
        List<String> words =
                values.stream().map(value -> Figures.of(value, 3) + unit).toList();
        return words.size() == 1
                ? words.get(0)
                : String.join(", ", words.subList(0, words.size() - 1)) + " and " + words.get(words.size() - 1);
    }
}
