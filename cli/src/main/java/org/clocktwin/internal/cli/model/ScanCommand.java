package org.clocktwin.internal.cli.model;

import static org.clocktwin.internal.cli.options.OptionValues.choice;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.clocktwin.internal.cli.options.ProfileOptions;
import org.clocktwin.internal.cli.terminal.ExitStatus;
import org.clocktwin.internal.cli.terminal.Output;
import org.clocktwin.internal.cli.terminal.TerminalProgress;
import org.clocktwin.internal.connectors.output.OutputFile;
import org.clocktwin.internal.dashboards.plot.Plot;
import org.clocktwin.internal.dashboards.validation.ScanPlot;
import org.clocktwin.internal.physics.Model;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.Profiles;
import org.clocktwin.internal.text.Figures;
import org.clocktwin.internal.text.InputException;
import org.clocktwin.internal.validation.Scan;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "scan", description = "Write a curve for one model or several, as CSV and as an SVG plot.")
public final class ScanCommand implements Callable<Integer> {
    private static final int MAX_POINTS = 2000;

    @Option(
            names = "--profile",
            required = true,
            paramLabel = "PROFILE",
            description = "A YAML file, or a shipped name.")
    private String profileName = "";

    @Option(
            names = "--model",
            paramLabel = "MODEL",
            split = ",",
            description = "A model, once for each curve (default: the profile's).")
    private List<String> models = new ArrayList<>();

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Overrides a profile's value.")
    private List<String> assignments = new ArrayList<>();

    @Option(
            names = "--over",
            paramLabel = "AXIS",
            description =
                    "excitation (the mean; the default), atoms (detected; the default of a linear model), dark-time, pulse-area, depth or lock-width.")
    private @Nullable String over;

    @Option(names = "--from", paramLabel = "X", description = "The first point.")
    private @Nullable Double from;

    @Option(names = "--to", paramLabel = "X", description = "The last point.")
    private @Nullable Double to;

    @Option(names = "--points", paramLabel = "N", description = "How many (default: ${DEFAULT-VALUE}).")
    private int count = 17;

    @Mixin
    private ScanSetting setting = new ScanSetting();

    @Option(
            names = "--show",
            paramLabel = "QUANTITY",
            description = "What the plot shows: shift (the default), contrast or atoms. The CSV has them all.")
    private String shown = ScanPlot.SHIFT.label();

    @Option(
            names = "--out",
            paramLabel = "NAME",
            description = "Writes NAME.csv and NAME.svg. Without it, the CSV goes to standard output.")
    private @Nullable Path name;

    @Mixin
    private Output output = new Output();

    @Override
    public Integer call() throws IOException {

        ScanPlot plot = choice("--show", shown, ScanPlot.values(), ScanPlot::label);
        List<Profile> chosen = models.isEmpty()
                ? List.of(Profiles.load(profileName, assignments))
                : models.stream().distinct().map(this::underModel).toList();
        Profile profile = chosen.get(0);
        Scan.Over usual = profile.model() == Model.LINEAR ? Scan.Over.ATOMS : Scan.Over.EXCITATION;
        Scan.Over axis = over == null ? usual : choice("--over", over, Scan.Over.values(), Scan.Over::label);
        chosen.stream().flatMap(each -> each.warnings().stream()).distinct().forEach(output::warn);
        if (count < 2 || count > MAX_POINTS) {
            throw new InputException("--points must be from 2 to " + MAX_POINTS + ", not " + count);
        }
        try (TerminalProgress progress = output.progress()) {
            Scan scan = new Scan(profile, axis, setting.query(profile, axis), ProfileOptions.context(progress));
            List<Scan.Point> points = scan.points(chosen, span(scan), count);
            progress.end();
            warnOfGaps(points);
            warnOfExtrapolation(points);
            ScanTable table = new ScanTable(scan, points);
            output.answer(table.toJson(), name == null ? table.toCsv() : write(name, table, plot.of(scan, points)));
        }
        return ExitStatus.DONE;
    }

    private Profile underModel(String name) {
        Model model = choice("--model", name, Model.values(), Model::label);
        return Profiles.load(
                profileName,
                Stream.concat(assignments.stream(), Stream.of("model=" + model.label()))
                        .toList());
    }

    private Scan.Span span(Scan scan) {
        Scan.Span usual = scan.usualSpan();
        Scan.Span span = new Scan.Span(from == null ? usual.from() : from, to == null ? usual.to() : to);
        for (double end : List.of(span.from(), span.to())) {
            if (!(end >= 0 && Double.isFinite(end))) {
                throw new InputException("--from and --to must be numbers of 0 or more, not " + end);
            }
        }
        return span;
    }

    private void warnOfExtrapolation(List<Scan.Point> points) {
        points.stream()
                .filter(point -> point.estimate() != null && !point.reason().isEmpty())
                .collect(Collectors.groupingBy(Scan.Point::reason, TreeMap::new, Collectors.counting()))
                .forEach((reason, count) -> output.warn(count + " of " + points.size() + " points are " + reason));
    }

    private void warnOfGaps(List<Scan.Point> points) {
        List<Scan.Point> gaps =
                points.stream().filter(point -> point.solution() == null).toList();
        if (!gaps.isEmpty()) {
            Scan.Point first = gaps.get(0);
            output.warn(gaps.size() + " of " + points.size() + " points have no answer; for "
                    + first.model().label() + " at " + Figures.of(first.position(), 6) + ": " + first.reason());
        }
    }

    private static String write(Path name, ScanTable table, Plot plot) throws IOException {
        String stem = name.toString().replaceFirst("(?i)\\.(csv|svg)$", "");
        try (OutputFile csv = OutputFile.create(Path.of(stem + ".csv"), List.of());
                OutputFile svg = OutputFile.create(Path.of(stem + ".svg"), List.of())) {
            csv.writer().write(table.toCsv());
            svg.writer().write(plot.toSvg());
            csv.commit();
            svg.commit();
        }
        return "Wrote " + stem + ".csv and " + stem + ".svg.";
    }
}
