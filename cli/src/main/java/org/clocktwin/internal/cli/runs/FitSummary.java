package org.clocktwin.internal.cli.runs;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.clocktwin.internal.cli.terminal.TerminalTable;
import org.clocktwin.internal.cli.terminal.Version;
import org.clocktwin.internal.estimation.fit.Assumption;
import org.clocktwin.internal.estimation.fit.Coefficient;
import org.clocktwin.internal.estimation.fit.FitResult;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.values.Uncertain;
import org.clocktwin.internal.text.Figures;
import org.jspecify.annotations.Nullable;

/** What a fit found, for people: the verdict and the result first, then the details. */
final class FitSummary {
    /** A cause that is this small a part of the sigma changes it by less than a percent, and is not printed. */
    private static final double MIN_FRACTION_OF_SIGMA = 0.1;

    private FitSummary() {}

    static String of(FitResult result, List<String> warnings, Refusals refusals, @Nullable Path out) {
        List<String> objections = result.notCalibratedBecause();
        String firstLine = objections.isEmpty() ? "" : "NOT CALIBRATED: " + objections.get(0) + ".\n";
        return Stream.of(
                        firstLine + counts(result, refusals),
                        result.operatingPoint()
                                .map(point -> operatingPoint(result.profile(), point))
                                .orElse(""),
                        parameters(result),
                        result.groups().isEmpty() ? "" : locks(result),
                        lines("assumed: ", result.assumptions().stream().map(FitSummary::inWords)),
                        lines("warning: ", warnings.stream().filter(warning -> objections.indexOf(warning) != 0)),
                        out == null
                                ? "Nothing was written: give --out FITTED.yaml to keep this fit."
                                : "profile: " + out + " (" + result.profile().hash() + ")")
                .filter(part -> !part.isEmpty())
                .map(String::stripTrailing)
                .collect(Collectors.joining("\n\n"));
    }

    /** The head of a fitted profile, so that its caveats travel with it. */
    static String asComments(boolean isSimulated, List<Assumption> assumptions, List<String> warnings) {
        return Stream.concat(
                        Stream.of("Fitted by clocktwin " + Version.number() + (isSimulated ? ", to simulated data" : "")
                                + "."),
                        Stream.concat(
                                warnings.stream().map(warning -> "Note: " + warning + "."),
                                assumptions.stream().map(assumption -> "Assumed: " + inWords(assumption) + ".")))
                .map(line -> "# " + line.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", " ") + "\n")
                .collect(Collectors.joining());
    }

    private static String counts(FitResult result, Refusals refusals) {
        FitResult.Used used = result.used();
        return "fitted " + result.profile().model().label() + " to " + used.lockCycles() + " lock cycles, "
                + (used.emptyCycles() > 0 ? used.emptyCycles() + " empty cycles, " : "")
                + used.monitorCycles() + " monitor cycles and " + used.measuredShifts()
                + " measured shifts; reduced χ² " + Figures.of(result.reducedChiSquare(), 3) + "\n"
                + result.setAside().entrySet().stream()
                        .map(reason -> "set aside " + reason.getValue() + ": " + reason.getKey() + "\n")
                        .collect(Collectors.joining())
                + refusals.tally().map(tally -> "refused: " + tally).orElse("");
    }

    private static String operatingPoint(Profile profile, Coefficient point) {
        Uncertain shiftHz = point.lowest().shiftHz();
        double clockHz = profile.species().transitionHz();
        String per = " per " + profile.detector().singularUnit();
        Uncertain line = point.lineSlopeHzPerCount();
        Double depthEr = point.depthEr();
        return "shift at " + profile.detector().describe(point.lowest().count())
                + (depthEr == null ? "" : ", " + Figures.of(depthEr, 3) + " Er")
                + ", " + Figures.of(point.pulseAreaPi(), 3) + "π"
                + (point.setting() == null ? "" : ", setting " + point.setting()) + ": " + hertz(shiftHz) + ", or "
                + Figures.scientificWithSigma(shiftHz.value() / clockHz, shiftHz.sigma() / clockHz)
                + "\nslope: " + hertz(point.slopeHzPerCount()) + per
                + (line == null ? "" : "; a straight line gives " + hertz(line) + per)
                + "\nσ by cause: "
                + point.lowest().budgetByCauseHz().entrySet().stream()
                        .filter(cause -> cause.getValue() >= MIN_FRACTION_OF_SIGMA * shiftHz.sigma())
                        .map(cause -> cause.getKey() + " " + Figures.hertz(cause.getValue(), 2))
                        .collect(Collectors.joining(", "));
    }

    private static String parameters(FitResult result) {
        TerminalTable table = new TerminalTable("parameter", "fitted", "before");
        result.free()
                .forEach(parameter -> table.add(
                        parameter.key(),
                        number(result.profile().get(parameter)),
                        number(result.priors().get(parameter))));
        result.learnedNoise()
                .forEach(parameter -> table.add(
                        parameter.key(),
                        Figures.of(result.profile().value(parameter), 2),
                        Figures.of(result.priors().value(parameter), 2)));
        return table.toString();
    }

    /** Setting and depth get a column only where the fit has them. */
    private static String locks(FitResult result) {
        List<FitResult.Group> groups = result.groups();
        Figures.HertzUnit unit = Figures.unitFor(groups.stream()
                .mapToDouble(group -> group.correctionHz().sigma())
                .min()
                .orElseThrow());
        Map<String, Function<FitResult.Group, String>> columns = new LinkedHashMap<>();
        columns.put("lock", FitResult.Group::lock);
        if (groups.stream().anyMatch(group -> group.setting() != null)) {
            columns.put("setting", group -> Objects.requireNonNullElse(group.setting(), "-"));
        }
        if (result.profile().hasDepth()) {
            columns.put("depth (Er)", group -> Figures.of(Objects.requireNonNull(group.depthEr()), 3));
        }
        columns.put("pulse (π)", group -> Figures.of(group.pulseAreaPi(), 3));
        columns.put("signal (" + result.profile().detector().unit() + ")", group -> Figures.of(group.atomNumber(), 4));
        columns.put("cycles", group -> String.valueOf(group.cycles()));
        columns.put("correction (" + unit.symbol() + ")", group -> inUnit(group.correctionHz(), unit));
        columns.put("straight line (" + unit.symbol() + ")", group -> inUnit(group.straightLineHz(), unit));
        columns.put("residual (" + unit.symbol() + ")", group -> inUnit(group.residualHz(), unit));
        TerminalTable table = new TerminalTable(columns.keySet().toArray(String[]::new));
        groups.forEach(group -> table.add(
                columns.values().stream().map(cell -> cell.apply(group)).toArray(String[]::new)));
        return table.toString();
    }

    private static String lines(String prefix, Stream<String> clauses) {
        return clauses.map(clause -> prefix + clause + ".").collect(Collectors.joining("\n"));
    }

    private static String inWords(Assumption assumption) {
        return assumption.statement() + " (" + assumption.parameter().key() + " is held at 0). This is not in σ: "
                + assumption.departureInWords() + " would cost " + Figures.hertz(assumption.costHz(), 2) + "; "
                + assumption.remedy();
    }

    private static String hertz(Uncertain hertz) {
        return Figures.hertzWithSigma(hertz.value(), hertz.sigma());
    }

    private static String number(Uncertain number) {
        return Figures.compactWithSigma(number.value(), number.sigma());
    }

    private static String inUnit(@Nullable Uncertain hertz, Figures.HertzUnit unit) {
        return hertz == null ? "-" : Figures.withSigma(hertz.value() / unit.hertz(), hertz.sigma() / unit.hertz());
    }
}
