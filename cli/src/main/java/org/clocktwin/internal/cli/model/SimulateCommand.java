package org.clocktwin.internal.cli.model;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.clocktwin.internal.cli.options.OptionValues;
import org.clocktwin.internal.cli.options.ProfileOptions;
import org.clocktwin.internal.cli.terminal.ExitStatus;
import org.clocktwin.internal.cli.terminal.Output;
import org.clocktwin.internal.cli.terminal.TerminalProgress;
import org.clocktwin.internal.compute.Progress;
import org.clocktwin.internal.connectors.decode.time.TimeParser;
import org.clocktwin.internal.connectors.json.JsonOutput;
import org.clocktwin.internal.connectors.output.OutputFile;
import org.clocktwin.internal.connectors.table.CsvOutput;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.values.Parameter;
import org.clocktwin.internal.simulation.Scenario;
import org.clocktwin.internal.simulation.Scenarios;
import org.clocktwin.internal.simulation.VirtualClock;
import org.clocktwin.internal.text.Figures;
import org.clocktwin.internal.text.InputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "simulate",
        description = "Write a run of the virtual clock, whose atoms follow the best model for the profile.",
        sortOptions = false)
public final class SimulateCommand implements Callable<Integer> {
    private static final String TASK = "simulating";

    @Mixin
    private final ProfileOptions profiles = new ProfileOptions();

    @Option(
            names = "--scenario",
            paramLabel = "SCENARIO",
            description =
                    "A YAML file, or a shipped name: steady, calibration, rough, demo, sr87-shallow, yb171-rabi, sr88-2d (one that suits the profile).")
    private @Nullable String scenario;

    @Option(
            names = "--scenario-set",
            paramLabel = "KEY=VALUE",
            description = "Overrides a scenario's value, as in locks.0.loaded_atoms=3000.")
    private List<String> scenarioOverrides = new ArrayList<>();

    @Option(names = "--cycles", paramLabel = "N", description = "How many (9600).")
    private long cycles = 9600;

    @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same run (1).")
    private long seed = 1;

    @Option(names = "--start", paramLabel = "TIME", description = "Of the first cycle (2026-01-01T00:00:00Z).")
    private String start = "2026-01-01T00:00:00Z";

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "Write .csv or .jsonl, perhaps .gz (CSV on standard output).")
    private @Nullable Path out;

    @Option(names = "--truth", paramLabel = "FILE", description = "Also write each cycle's true shift, as CSV.")
    private @Nullable Path truth;

    @Mixin
    private final Output output = new Output();

    @Override
    public Integer call() throws IOException {
        Path file = Output.isStandardOutput(out) ? null : out;
        if (file == null && output.isJson()) {
            throw new InputException("--json wants standard output for itself; give --out a file");
        }
        Output.refuseSameName(file, truth);
        OptionValues.positive("--cycles", (double) cycles);
        boolean isJsonLines = file != null && isJsonLines(file);
        Instant first = TimeParser.parseOption("--start", start, ZoneOffset.UTC);
        Profile profile = profiles.profileOr("sr87-ramsey");
        Scenario chosen = scenario == null
                ? Scenarios.defaultFor(profile, "steady", scenarioOverrides)
                : Scenarios.load(scenario, scenarioOverrides);
        try (TerminalProgress progress = output.progress();
                OutputFile run = file == null ? null : OutputFile.create(file, List.of());
                OutputFile shifts = truth == null ? null : OutputFile.create(truth, List.of())) {
            VirtualClock clock = new VirtualClock(profile, chosen, seed, first, ProfileOptions.context(progress));
            write(
                    clock,
                    run == null ? output.out() : run.writer(),
                    isJsonLines,
                    shifts == null ? Writer.nullWriter() : shifts.writer(),
                    progress);
            Stream.of(run, shifts).filter(Objects::nonNull).forEach(OutputFile::commit);
        }
        if (file == null) {
            output.checkWritten();
        } else {
            String model = chosen.truthFrom(profile).model().label();
            output.answer(
                    Output.object()
                            .put("cycles", cycles)
                            .put("seed", seed)
                            .put("model", model)
                            .put("out", file.toString()),
                    cycles + " simulated cycles (" + model + " atoms, seed " + seed + ") in " + file
                            + (scenario == null ? departures(profile, chosen) : ""));
        }
        return ExitStatus.DONE;
    }

    /** Whoever chose no scenario would otherwise take the profile's values for the truth. */
    private static String departures(Profile profile, Scenario chosen) {
        Profile actual = chosen.truthFrom(profile);
        String values = Stream.of(Parameter.values())
                .filter(parameter -> actual.value(parameter) != profile.value(parameter))
                .map(parameter -> parameter.key() + " = " + Figures.of(actual.value(parameter), 4))
                .collect(Collectors.joining(", "));
        return values.isEmpty()
                ? ""
                : "\nSo that a fit has something to find, the atoms differ from the profile: " + values;
    }

    private void write(VirtualClock clock, Writer run, boolean isJsonLines, Writer shifts, Progress progress)
            throws IOException {
        CsvOutput table = isJsonLines ? null : CsvOutput.ofOnly(run, clock.fields());
        shifts.write("shift_hz\n");
        for (long done = 1; done <= cycles; done++) {
            VirtualClock.Tick tick = clock.next();
            if (table == null) {
                run.write(JsonOutput.of(tick.cycle()) + "\n");
            } else {
                table.write(tick.cycle()::writeTo);
            }
            shifts.write(tick.trueShiftHz() + "\n");
            progress.report(TASK, done, cycles);
        }
        if (table != null) {
            table.flush();
        }
    }

    private static boolean isJsonLines(Path file) {
        String name = file.toString().toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
        if (name.matches(".*\\.(json|xlsx|h5|hdf5|tsv)")) {
            throw new InputException(file + ": simulate writes .csv or .jsonl");
        }
        return name.endsWith(".jsonl") || name.endsWith(".ndjson");
    }
}
