package org.clocktwin.internal.cli.runs;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.clocktwin.internal.cli.options.InputOptions;
import org.clocktwin.internal.cli.options.ProfileOptions;
import org.clocktwin.internal.cli.terminal.ExitStatus;
import org.clocktwin.internal.cli.terminal.Output;
import org.clocktwin.internal.cli.terminal.TerminalProgress;
import org.clocktwin.internal.connectors.archive.Archive;
import org.clocktwin.internal.connectors.archive.StoreInput;
import org.clocktwin.internal.connectors.decode.mapping.Mapping;
import org.clocktwin.internal.connectors.decode.record.Cells;
import org.clocktwin.internal.connectors.export.LockCollector;
import org.clocktwin.internal.connectors.export.LockSeries;
import org.clocktwin.internal.connectors.export.OpticalLink;
import org.clocktwin.internal.connectors.export.StoredAlarms;
import org.clocktwin.internal.connectors.export.TextExports;
import org.clocktwin.internal.connectors.export.WrittenResults;
import org.clocktwin.internal.connectors.output.OutputFile;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.estimation.checks.DoubtLog;
import org.clocktwin.internal.pipeline.port.Reply;
import org.clocktwin.internal.text.InputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "export",
        description = "Write one lock's corrections in a format that laboratories exchange.",
        sortOptions = false)
public final class ExportCommand implements Callable<Integer> {
    private static final double MIN_INTERVAL_SECONDS = 0.1;
    private static final double MAX_INTERVAL_SECONDS = 1e7;

    private enum Format {
        CSV,
        SHIFT_FILE,
        OPTICAL_LINK
    }

    @Parameters(
            arity = "1..*",
            paramLabel = "INPUT",
            description =
                    "A store or a replay's results, as they were computed; with --profile, anything that replay reads.")
    private List<String> inputs = new ArrayList<>();

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "csv (the default), jila or nist (their shift file), or optical-link.")
    private String formatName = "csv";

    @Option(names = "--lock", paramLabel = "LOCK", description = "Which lock, if there are several.")
    private @Nullable String lock;

    @Option(names = "--clock", paramLabel = "CLOCK", description = "Which clock, if there are several.")
    private @Nullable String clock;

    @Option(
            names = {"--interval", "--average"},
            paramLabel = "SECONDS",
            description = "Average over intervals, in place of a row for each round.")
    private @Nullable Double intervalSeconds;

    @Option(
            names = "--out",
            paramLabel = "PATH",
            description = "The file (else standard output); for optical-link, a folder.")
    private @Nullable Path out;

    @Option(
            names = "--name",
            paramLabel = "B-A",
            description = "The optical link's name, like INST_Sr1corrected-INST_Sr1.")
    private @Nullable String linkName;

    @Mixin
    private ProfileOptions profiles = new ProfileOptions();

    @Mixin
    private InputOptions reading = new InputOptions();

    @Mixin
    private Output output = new Output();

    @Override
    public Integer call() {
        Format format = format();
        Duration interval = interval();
        Path target = Output.isStandardOutput(out) ? null : out;
        if (target == null && (format == Format.OPTICAL_LINK || output.isJson())) {
            throw new InputException((output.isJson() ? "--json" : "--format optical-link") + " needs --out");
        }
        Optional.ofNullable(linkName).ifPresent(OpticalLink::checkName);
        LockSeries series;
        List<Path> protectedFiles;
        try (TerminalProgress progress = output.progress()) {
            Archive archive = reading.open(inputs, progress.notes());
            protectedFiles = archive.files();
            Optional.ofNullable(target).ifPresent(file -> OutputFile.refuseIfAmong(file, protectedFiles));
            LockCollector collector = new LockCollector(clock, lock);
            collect(archive, collector, progress);
            series = collector.finish(interval, archive.isSimulated());
            if (collector.repeats() > 0) {
                progress.println("warning: " + collector.repeats() + " cycles are there twice, and count once");
            }
        }
        if (!series.isCalibrated()) {
            output.warn("the profile is not calibrated, and the export says so; see 'clocktwin fit'");
        }
        series.extrapolation().ifPresent(output::warn);
        if (!series.doubts().isEmpty()) {
            output.warn(series.doubtedRows() + " rows are in doubt, and are flagged 0; the header says why");
            series.doubts().forEach(output::warn);
        } else if (series.validRows() == 0) {
            output.warn("no row is valid; an interval needs good rounds in half of its length");
        }
        if (target == null) {
            writeTable(format, series, output.out(), UncheckedIOException::new);
            output.checkWritten();
        } else {
            report(series, write(format, series, target, protectedFiles));
        }
        return ExitStatus.DONE;
    }

    private void collect(Archive archive, LockCollector collector, TerminalProgress progress) {
        boolean isAsRecorded = !profiles.isGiven() && profiles.overrides().isEmpty();
        if (isAsRecorded && archive.store().isEmpty()) {
            collectWritten(archive, collector, progress);
        } else if (isAsRecorded && reading.mapping().equals(Mapping.NONE)) {
            StoreInput store = archive.store().orElseThrow();
            StoredAlarms alarms = store.ask(history -> new StoredAlarms(history, store.adoptions()));
            alarms.advice().forEach(collector::add);
            archive.recordedResults().map(alarms::mark).doOnNext(collector::add).blockLast();
        } else {
            Refusals refusals = new Refusals(progress::println);
            new ArchiveRun(archive, profiles, progress).forEach(outcome -> {
                if (outcome.reply() instanceof Reply.Done done) {
                    collector.add(done.result());
                    outcome.advice().forEach(collector::add);
                } else if (outcome.reply() instanceof Reply.Failed failed) {
                    refusals.add(outcome.record().origin(), failed.refusal());
                }
            });
            refusals.tally().ifPresent(tally -> progress.println("warning: refused " + tally));
        }
    }

    /** An alarm after the end of a range may concern rows inside it. */
    private static void collectWritten(Archive archive, LockCollector collector, TerminalProgress progress) {
        DoubtLog ofWholeRun = new DoubtLog();
        boolean hasEnd = archive.range().to() != null;
        ArchiveRun.forEach(
                archive.read(progress, record -> {
                    if (hasEnd && record instanceof Received.Decoded) {
                        ofWholeRun.add(WrittenResults.of(record));
                    }
                }),
                record -> collector.add(WrittenResults.of(record)));
        if (hasEnd) {
            collector.takeDoubtsFrom(ofWholeRun);
        }
    }

    private Path write(Format format, LockSeries series, Path target, List<Path> protectedFiles) {
        if (format == Format.OPTICAL_LINK) {
            return OpticalLink.write(series, target, linkName, protectedFiles);
        }
        try (OutputFile file = OutputFile.create(target, protectedFiles)) {
            writeTable(format, series, file.writer(), file::failed);
            file.commit();
        }
        return target;
    }

    private static void writeTable(
            Format format, LockSeries series, Writer to, Function<IOException, UncheckedIOException> failed) {
        try {
            if (format == Format.CSV) {
                TextExports.writeCsv(series, to);
            } else {
                TextExports.writeShiftFile(series, to);
            }
        } catch (IOException failure) {
            throw failed.apply(failure);
        }
    }

    private void report(LockSeries series, Path written) {
        long rows = series.rows();
        long valid = series.validRows();
        output.answer(
                Output.object()
                        .put("clock", series.clock())
                        .put("lock", series.lock())
                        .put("rows", rows)
                        .put("valid", valid)
                        .put("doubted", series.doubtedRows())
                        .put("calibrated", series.isCalibrated())
                        .put("out", written.toString()),
                "lock " + series.lock() + " of " + series.clock() + ": " + rows + " rows, " + valid
                        + " of them valid, in " + written);
    }

    private Format format() {
        return switch (formatName.toLowerCase(Locale.ROOT)) {
            case "csv" -> Format.CSV;
            case "jila", "nist", "jila-nist", "shift" -> Format.SHIFT_FILE;
            case "optical-link", "link" -> Format.OPTICAL_LINK;
            default ->
                throw new InputException(
                        "--format must be csv, jila, nist or optical-link, not " + Cells.quote(formatName));
        };
    }

    private @Nullable Duration interval() {
        if (intervalSeconds == null) {
            return null;
        }
        if (!(intervalSeconds >= MIN_INTERVAL_SECONDS && intervalSeconds <= MAX_INTERVAL_SECONDS)) {
            throw new InputException("--interval must be from 0.1 to 1e7 seconds, not " + intervalSeconds);
        }
        return Duration.ofMillis(Math.round(intervalSeconds * 1e3));
    }
}
