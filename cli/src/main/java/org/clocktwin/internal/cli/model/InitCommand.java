package org.clocktwin.internal.cli.model;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.BufferedReader;
import java.io.Console;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.clocktwin.internal.cli.options.OptionValues;
import org.clocktwin.internal.cli.options.ProfileOptions;
import org.clocktwin.internal.cli.terminal.ExitStatus;
import org.clocktwin.internal.cli.terminal.Output;
import org.clocktwin.internal.connectors.output.OutputFile;
import org.clocktwin.internal.cycle.Labels;
import org.clocktwin.internal.estimation.Twin;
import org.clocktwin.internal.estimation.advice.ImpliedShift;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.Profiles;
import org.clocktwin.internal.text.InputException;
import org.clocktwin.internal.text.TextInput;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "init",
        description =
                "Write a starting profile from what you know of your clock. On a terminal it asks for what is missing.",
        sortOptions = false)
public final class InitCommand implements Callable<Integer> {
    private static final Pattern FIT_BLOCK = Pattern.compile("(?m)^fit:");

    @Mixin
    private final ClockDescription clock = new ClockDescription();

    @Option(names = "--name", paramLabel = "NAME", description = "The clock's name (that of the file, or my-clock).")
    private @Nullable String name;

    @Option(names = "--out", paramLabel = "FILE", description = "Where to write the profile (standard output).")
    private @Nullable Path out;

    @Mixin
    private final Output output = new Output();

    @Override
    public Integer call() throws IOException {
        Path file = Output.isStandardOutput(out) ? null : out;
        refuseToReplaceAFit(file);
        Console console = output.isJson() ? null : System.console();
        if (console != null) {
            output.progress().end();
        }
        new InitQuestions(console == null ? null : new BufferedReader(console.reader()), output.err()).complete(clock);
        refuseBadValues();

        String yaml = ProfileTemplate.of(clock, name != null ? name : nameOf(file));
        Profile profile = Profiles.parse(yaml, "the new profile", List.of());
        ImpliedShift implied = ImpliedShift.of(Twin.of(profile, ProfileOptions.context(output.progress())));
        profile.warnings().forEach(output::warn);
        String summary = String.join("\n", notes(implied));
        ObjectNode json = Output.object()
                .put("model", profile.model().label())
                .put("profile", profile.hash())
                .put("atom_number", implied.count())
                .put("count_unit", profile.detector().unit())
                .put("shift_hz", implied.shiftHz())
                .put("shift_sigma_hz", implied.sigmaHz())
                .put("shift_fractional", implied.shiftHz() / profile.species().transitionHz());
        if (file == null) {
            output.answer(json.put("yaml", yaml), yaml);
            output.err().println(summary);
            return ExitStatus.DONE;
        }
        try (OutputFile written = OutputFile.create(file, List.of())) {
            written.writer().write(yaml);
            written.commit();
        }
        output.answer(
                json.put("out", file.toString()),
                "Wrote " + file + ".\n" + summary + "\nNext: clocktwin fit YOUR_RUN.csv --profile " + file
                        + " --out fitted.yaml");
        return ExitStatus.DONE;
    }

    private List<String> notes(ImpliedShift implied) {
        List<String> notes = new ArrayList<>(List.of(implied.sentence()));
        if (clock.model == null && clock.slopeHzPerCount == null) {
            clock.whyLinear().ifPresent(reason -> notes.add("The model is linear, because " + reason + "."));
        }
        if (clock.isLinear()
                && Stream.of(
                                clock.waistMicrons,
                                clock.radialFrequencyHz,
                                clock.elevationDegrees,
                                clock.temperatureMicrokelvin,
                                clock.cloudSigmaMicrons)
                        .anyMatch(Objects::nonNull)) {
            notes.add("Of the trap it uses only the depth.");
        }
        if (clock.atomsPerCount == null && clock.knowsAtoms()) {
            notes.add("It takes atom_number to be atoms; if it is a signal, give --atoms-per-count or --count-unit.");
        }
        if (clock.countOffsetSigma == null) {
            notes.add(
                    "It assumes that the detector reads 0 with no atoms; say how well you know that with --count-offset-sigma.");
        }
        return notes;
    }

    private void refuseBadValues() {
        if (clock.rabiSeconds != null && clock.ramseySeconds != null) {
            throw new InputException("give --rabi or --ramsey, not both");
        }
        if (!clock.isLinear() && clock.whyLinear().isPresent()) {
            throw new InputException("--model " + clock.model + " cannot be used, because "
                    + clock.whyLinear().get()
                    + "; use --model linear, or write your own couplings into a copy of a shipped profile");
        }
        if (clock.slopeSigmaHzPerCount != null && !clock.isLinear()) {
            throw new InputException("--slope-sigma is for the linear model; give --slope, or --model linear");
        }
        OptionValues.positiveIfGiven("--depth", clock.depthEr);
        OptionValues.positiveIfGiven("--waist", clock.waistMicrons);
        OptionValues.positiveIfGiven("--radial-frequency", clock.radialFrequencyHz);
        OptionValues.positiveIfGiven("--temperature", clock.temperatureMicrokelvin);
        OptionValues.positiveIfGiven("--cloud-sigma", clock.cloudSigmaMicrons);
        OptionValues.positiveIfGiven("--rabi", clock.rabiSeconds);
        OptionValues.positiveIfGiven("--ramsey", clock.ramseySeconds);
        OptionValues.positiveIfGiven("--slope-sigma", clock.slopeSigmaHzPerCount);
        if (Stream.of(clock.clockFrequencyHz, clock.elevationDegrees, clock.countOffsetSigma, clock.slopeHzPerCount)
                .anyMatch(value -> value != null && !Double.isFinite(value))) {
            throw new InputException(
                    "--clock-frequency, --elevation, --count-offset-sigma and --slope must be finite numbers");
        }
    }

    /** A fitted profile holds hours of measurement, so it is never overwritten. */
    private static void refuseToReplaceAFit(@Nullable Path file) {
        if (file != null
                && Files.isRegularFile(file)
                && FIT_BLOCK.matcher(TextInput.readString(file)).find()) {
            throw new InputException(file + " is a fitted profile; choose another name, or remove it first");
        }
    }

    private static String nameOf(@Nullable Path file) {
        String stem = file == null ? "" : String.valueOf(file.getFileName()).replaceFirst("\\.\\w+$", "");
        return Labels.fault(stem).isEmpty() ? stem : "my-clock";
    }
}
