package org.clocktwin.internal.cli.runs;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;
import org.clocktwin.internal.cli.options.InfluxOptions;
import org.clocktwin.internal.cli.options.InputOptions;
import org.clocktwin.internal.cli.options.ProfileOptions;
import org.clocktwin.internal.cli.options.TargetOption;
import org.clocktwin.internal.cli.terminal.ExitStatus;
import org.clocktwin.internal.cli.terminal.Output;
import org.clocktwin.internal.cli.terminal.TerminalProgress;
import org.clocktwin.internal.connectors.archive.Archive;
import org.clocktwin.internal.connectors.archive.Input;
import org.clocktwin.internal.connectors.decode.record.Notes;
import org.clocktwin.internal.connectors.influx.RunName;
import org.clocktwin.internal.connectors.influx.RunPublisher;
import org.clocktwin.internal.cycle.result.Advice;
import org.clocktwin.internal.cycle.result.Result;
import org.clocktwin.internal.estimation.checks.DoubtLog;
import org.clocktwin.internal.pipeline.port.Reply;
import org.clocktwin.internal.pipeline.replay.RunSummary;
import org.clocktwin.internal.text.InputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "replay", description = "Send archived runs through the twin, and sum them up.", sortOptions = false)
public final class ReplayCommand implements Callable<Integer> {
    @Parameters(
            arity = "1..*",
            paramLabel = "INPUT",
            description =
                    "Tables, JSON, xlsx or HDF5, plain or gzipped; folders of them or of shots; a store; an influx:// range; - for standard input.")
    private List<String> inputs = new ArrayList<>();

    @Mixin
    private ProfileOptions profiles = new ProfileOptions();

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "Write the results: .csv, .jsonl or .json, perhaps .gz; - for CSV on standard output.")
    private @Nullable Path out;

    @Option(
            names = "--refused",
            paramLabel = "FILE",
            description = "Write every refused record with its cause, as JSON Lines.")
    private @Nullable Path refused;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Write a page with the run's plots, budget and advice.")
    private @Nullable Path report;

    @Option(
            names = "--speed",
            paramLabel = "X",
            description = "Pass at X times the run's own speed, not as fast as possible.")
    private @Nullable Double speed;

    @Option(
            names = "--run",
            paramLabel = "NAME",
            description = "The run's name in InfluxDB (the input's name and a hash).")
    private @Nullable String runName;

    @Mixin
    private TargetOption target = new TargetOption();

    @Mixin
    private InfluxOptions influx = new InfluxOptions();

    @Mixin
    private InputOptions reading = new InputOptions();

    @Mixin
    private Output output = new Output();

    @Override
    public Integer call() {
        checkOptions();
        double targetFractional = target.fractional();
        Pace pace = speed == null ? null : new Pace(speed);
        try (TerminalProgress progress = output.progress();
                ReplayFiles files = new ReplayFiles()) {
            Archive archive = reading.open(inputs, progress.notes());
            ArchiveRun run = new ArchiveRun(archive, profiles, progress);
            List<Path> protectedFiles = archive.files();
            Optional.ofNullable(out).ifPresent(file -> files.openResults(file, protectedFiles, output.out()));
            Optional.ofNullable(refused).ifPresent(file -> files.openRefusals(file, protectedFiles));
            Optional.ofNullable(report).ifPresent(file -> files.openReport(file, protectedFiles));
            Refusals refusals = new Refusals(progress::println);
            DoubtLog doubts = new DoubtLog();
            try (RunPublisher publisher = publisherOf(archive, run)) {
                run.forEach(outcome -> {
                    if (outcome.reply() instanceof Reply.Done done) {
                        Optional.ofNullable(pace).ifPresent(kept -> waitFor(kept, done.result(), publisher));
                        files.write(done.result());
                        doubts.add(done.result());
                        publish(publisher, done.result(), outcome.advice());
                    } else if (outcome.reply() instanceof Reply.Failed failed) {
                        refusals.add(outcome.record().origin(), failed.refusal());
                        files.write(outcome.record().origin(), failed.refusal());
                    }
                });
                List<Advice> closing = run.conclude(targetFractional);
                Optional.ofNullable(publisher).ifPresent(open -> closing.forEach(open::accept));
                RunSummary summary = run.summary();
                files.commitRefusals();
                if (summary.cycles() > 0) {
                    files.commitResults();
                    files.commitReport(
                            page -> page.finish(summary, reading.manifest(archive), ProfileOptions.context(progress)));
                }
                return conclude(archive, summary, doubts, refusals, publisher);
            }
        }
    }

    private void checkOptions() {
        if (!influx.isGiven() && runName != null) {
            output.warn("--run names a run in InfluxDB, and does nothing without --influx");
        }
        if (output.isJson() && Output.isStandardOutput(out)) {
            throw new InputException("--json and --out - both want standard output; give --out a file");
        }
        Output.refuseSameName(out, refused, report);
    }

    private @Nullable RunPublisher publisherOf(Archive archive, ArchiveRun run) {
        if (!influx.isGiven()) {
            return null;
        }
        return influx.publishRun(RunName.of(
                        runName, archive.shortName(), run.fingerprint().orElse(null)))
                .orElseThrow();
    }

    private static void publish(@Nullable RunPublisher publisher, Result result, List<Advice> advice) {
        if (publisher != null) {
            publisher.accept(result);
            advice.forEach(publisher::accept);
        }
    }

    /** Someone is watching a paced run, so its points are not held back for a full batch. */
    private static void waitFor(Pace pace, Result result, @Nullable RunPublisher publisher) {
        long now = System.nanoTime();
        long due = now + pace.untilDue(result.cycle().timing(), now).toNanos();
        if (due != now && publisher != null) {
            publisher.finish();
        }
        while (due - System.nanoTime() > 0) {
            LockSupport.parkNanos(due - System.nanoTime());
        }
    }

    private int conclude(
            Archive archive, RunSummary summary, DoubtLog doubts, Refusals refusals, @Nullable RunPublisher publisher) {
        ObjectNode json = ReplaySummary.forPrograms(summary, doubts, refusals);
        StringBuilder words = new StringBuilder(ReplaySummary.forPeople(summary, doubts, refusals));
        if (summary.cycles() == 0) {
            answer(json, words);
            throw new InputException(
                    summary.refused() == 0
                            ? "found no records in "
                                    + Notes.abridged(archive.inputs().stream()
                                            .map(Input::name)
                                            .toList())
                            : "no record was accepted");
        }
        if (out != null && !Output.isStandardOutput(out)) {
            words.append("\nresults: ").append(out);
        }
        Optional.ofNullable(report).ifPresent(file -> words.append("\nreport: ").append(file));
        RunPublisher.Outcome published = publisher == null ? null : publisher.finish();
        if (published != null) {
            json.put("run", published.run())
                    .put("published", published.published())
                    .put("set_aside", published.setAside());
            words.append("\nInfluxDB: ")
                    .append(published.published())
                    .append(" points as run ")
                    .append(published.run());
        }
        answer(json, words);
        if (published != null && published.setAside() > 0) {
            output.err()
                    .println("clocktwin: InfluxDB refused " + published.setAside()
                            + " points, so the run there is incomplete");
            return ExitStatus.FAILED;
        }
        return ExitStatus.DONE;
    }

    private void answer(ObjectNode json, StringBuilder words) {
        if (Output.isStandardOutput(out)) {
            output.progress().end();
            output.checkWritten();
            output.err().println(words.toString().strip());
        } else {
            output.answer(json, words.toString());
        }
    }
}
