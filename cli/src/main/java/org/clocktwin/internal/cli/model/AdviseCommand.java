package org.clocktwin.internal.cli.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.clocktwin.internal.cli.options.ConditionOptions;
import org.clocktwin.internal.cli.options.OptionValues;
import org.clocktwin.internal.cli.options.ProfileOptions;
import org.clocktwin.internal.cli.options.TargetOption;
import org.clocktwin.internal.cli.terminal.ExitStatus;
import org.clocktwin.internal.cli.terminal.Output;
import org.clocktwin.internal.cli.terminal.TerminalProgress;
import org.clocktwin.internal.cli.terminal.TerminalTable;
import org.clocktwin.internal.connectors.json.JsonOutput;
import org.clocktwin.internal.cycle.result.Advice;
import org.clocktwin.internal.estimation.Twin;
import org.clocktwin.internal.estimation.advice.Advisor;
import org.clocktwin.internal.estimation.advice.OperatingPoint;
import org.clocktwin.internal.estimation.correction.Estimate;
import org.clocktwin.internal.estimation.correction.Predictor;
import org.clocktwin.internal.estimation.table.Query;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.values.Parameter;
import org.clocktwin.internal.text.Figures;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "advise",
        description = "Give the correction, its budget, and the best place to work.",
        sortOptions = false)
public final class AdviseCommand implements Callable<Integer> {
    @Mixin
    private final ProfileOptions profiles = new ProfileOptions();

    @Option(
            names = "--atoms",
            paramLabel = "N",
            required = true,
            description = "The atom number, as a cycle would give it.")
    private double count;

    @Mixin
    private final ConditionOptions conditions = new ConditionOptions();

    @Mixin
    private final TargetOption target = new TargetOption();

    @Option(
            names = "--most-atoms",
            paramLabel = "N",
            description = "The most that can be loaded for a measurement (what is usual for such a clock).")
    private @Nullable Double maxCount;

    @Option(names = "--cycle-time", paramLabel = "SECONDS", description = "For the length of a measurement (1).")
    private double cycleSeconds = 1;

    @Mixin
    private final Output output = new Output();

    @Override
    public Integer call() {
        Profile profile = profiles.profile();
        Query query = conditions.query(
                profile,
                new Query.Counted(
                        OptionValues.positive("--atoms", count), profile.setup().atomNumberMeans()));
        ConditionOptions.furtherCaveats(profile, query).forEach(output::warn);
        Advisor.Aims aims = new Advisor.Aims(
                target.fractional(),
                OptionValues.positive("--cycle-time", cycleSeconds),
                OptionValues.positiveIfGiven("--most-atoms", maxCount));
        List<Advice> advice = new ArrayList<>();
        Estimate estimate;
        try (TerminalProgress progress = output.progress()) {
            Predictor predictor =
                    Twin.of(profile, ProfileOptions.context(progress)).predictor();
            Advisor advisor = new Advisor(predictor, new OperatingPoint(null, profile.name(), null, query), aims);
            estimate = advisor.estimate();
            predictor.extrapolation(query, estimate.solution()).ifPresent(output::warn);
            advice.addAll(List.of(advisor.correction(), advisor.cancel(), advisor.ceiling()));
            advisor.measure().ifPresent(advice::add);
        }
        output.answer(json(profile, estimate, advice), text(profile, estimate, advice));
        return ExitStatus.DONE;
    }

    private static JsonNode json(Profile profile, Estimate estimate, List<Advice> advice) {
        ObjectNode json = Output.object();
        Set<String> headline = Set.of(
                "correction_hz",
                "correction_sigma_hz",
                "cancel_pulse_area_pi",
                "cancel_pulse_area_sigma_pi",
                "cancel_depth_er",
                "cancel_depth_sigma_er",
                "cancel_lock_half_width_hz",
                "cancel_lock_half_width_sigma_hz",
                "atom_ceiling");
        advice.stream()
                .flatMap(each -> each.figures().stream())
                .filter(figure -> headline.contains(figure.name()))
                .forEach(figure -> json.put(figure.name(), figure.value()));
        estimate.budget().byCause().forEach(json.putObject("budget_by_cause")::put);
        estimate.budget().bySource().forEach(json.putObject("budget")::put);
        json.put("profile", profile.hash())
                .put("model", profile.model().label())
                .put("calibrated", profile.isCalibrated());
        ArrayNode sentences = json.putArray("advice");
        advice.forEach(each -> sentences.add(Output.parse(JsonOutput.of(each))));
        return json;
    }

    private static String text(Profile profile, Estimate estimate, List<Advice> advice) {
        Figures.HertzUnit unit = Figures.unitFor(estimate.sigmaHz());
        TerminalTable budget = new TerminalTable("cause", "σ (" + unit.symbol() + ")", "σ (fractional)");
        BiConsumer<String, Double> row = (cause, hertz) -> budget.add(
                Parameter.byKey(cause)
                        .map(parameter -> parameter.physicalName() + " (" + cause + ")")
                        .orElse(cause),
                Figures.of(hertz / unit.hertz(), 2),
                Figures.of(hertz / profile.species().transitionHz(), 2));
        estimate.budget().byCause().forEach(row);
        row.accept("total", estimate.sigmaHz());
        return advice.stream()
                        .map(each -> each.kind().label() + ": " + each.text() + "\n")
                        .collect(Collectors.joining())
                + "\n" + budget;
    }
}
