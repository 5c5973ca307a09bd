package org.clocktwin.internal.cli.runs;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.clocktwin.internal.cli.options.InputOptions;
import org.clocktwin.internal.cli.options.ProfileOptions;
import org.clocktwin.internal.cli.terminal.ExitStatus;
import org.clocktwin.internal.cli.terminal.Output;
import org.clocktwin.internal.cli.terminal.TerminalProgress;
import org.clocktwin.internal.compute.SolverContext;
import org.clocktwin.internal.connectors.archive.Archive;
import org.clocktwin.internal.connectors.decode.record.Notes;
import org.clocktwin.internal.connectors.output.OutputFile;
import org.clocktwin.internal.dashboards.report.FitReport;
import org.clocktwin.internal.dashboards.report.RunManifest;
import org.clocktwin.internal.estimation.fit.Fit;
import org.clocktwin.internal.estimation.fit.FitResult;
import org.clocktwin.internal.profile.values.Parameter;
import org.clocktwin.internal.text.InputException;
import org.clocktwin.internal.text.Spelling;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "fit", description = "Fit a profile to a laboratory's runs.", sortOptions = false)
public final class FitCommand implements Callable<Integer> {
    @Parameters(
            arity = "1..*",
            paramLabel = "INPUT",
            description = "Runs, in any form that replay takes; all are fitted together.")
    private List<String> inputs = new ArrayList<>();

    @Mixin
    private final ProfileOptions profiles = new ProfileOptions();

    @Option(names = "--out", paramLabel = "FITTED.yaml", description = "Write the fitted profile.")
    private @Nullable Path out;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Write the fit and its residuals as one page.")
    private @Nullable Path report;

    @Option(
            names = "--free",
            paramLabel = "KEY",
            split = ",",
            description = "Fit only these, as in interactions.chi_hz,interactions.c_hz (every value with a sigma).")
    private List<String> freeKeys = new ArrayList<>();

    @Option(names = "--clock", paramLabel = "NAME", description = "Which clock to fit, where the inputs hold several.")
    private @Nullable String clock;

    @Mixin
    private final InputOptions reading = new InputOptions();

    @Mixin
    private final Output output = new Output();

    @Override
    public Integer call() throws IOException {
        List<Parameter> free = freeKeys.stream().flatMap(FitCommand::parameters).toList();
        Output.refuseSameName(out, report);
        try (TerminalProgress progress = output.progress()) {
            Notes notes = progress.notes();
            List<Archive> runs = inputs.stream()
                    .map(input -> reading.open(List.of(input), notes))
                    .toList();
            List<Path> inputFiles =
                    runs.stream().flatMap(run -> run.files().stream()).toList();
            try (OutputFile file = out == null ? null : OutputFile.create(out, inputFiles);
                    OutputFile page = report == null ? null : OutputFile.create(report, inputFiles)) {
                Refusals refusals = new Refusals(progress::println);
                FitInput input = FitInput.read(runs, clock, profiles, refusals, progress);
                SolverContext context = ProfileOptions.context(progress);
                FitResult result = Fit.of(input.runs(), input.start(), free, context);
                List<String> warnings = Stream.concat(input.warnings().stream(), result.warnings().stream())
                        .toList();
                if (file != null) {
                    file.writer()
                            .write(FitSummary.asComments(
                                            runs.stream().anyMatch(Archive::isSimulated),
                                            result.assumptions(),
                                            warnings)
                                    + result.profile().toYaml());
                    file.commit();
                }
                if (page != null) {
                    RunManifest manifest = runs.stream()
                            .map(reading::manifest)
                            .reduce(RunManifest::and)
                            .orElseThrow();
                    page.writer()
                            .write(FitReport.of(result, input.runs(), input.refused(), warnings, manifest, context)
                                    .toHtml());
                    page.commit();
                }
                // Only the JSON holds the curves, which need further solves.
                ObjectNode json = output.isJson() ? FitJson.of(result, warnings, input.refused()) : Output.object();
                progress.end();
                output.answer(json, FitSummary.of(result, warnings, refusals, out));
            }
        }
        return ExitStatus.DONE;
    }

    /** A key names one value, or all that lie under it, as interactions.cubic_hz does. */
    private static Stream<Parameter> parameters(String typed) {
        String key = typed.strip();
        List<Parameter> named = Arrays.stream(Parameter.values())
                .filter(parameter -> parameter.key().equals(key)
                        || parameter.key().startsWith(key + ".")
                        || parameter.key().endsWith("." + key))
                .toList();
        if (named.isEmpty()) {
            throw new InputException("--free " + key + " is not a key of a profile; did you mean "
                    + Spelling.nearest(
                                    key,
                                    Arrays.stream(Parameter.values())
                                            .map(Parameter::key)
                                            .toList())
                            .orElseThrow()
                    + "?");
        }
        return named.stream();
    }
}
