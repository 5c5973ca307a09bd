package org.clocktwin.internal.cli.runs;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.clocktwin.internal.cli.terminal.Output;
import org.clocktwin.internal.connectors.output.OutputFile;
import org.clocktwin.internal.connectors.output.ResultWriter;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.cycle.Refusal;
import org.clocktwin.internal.cycle.result.Result;
import org.clocktwin.internal.dashboards.html.HtmlPage;
import org.clocktwin.internal.dashboards.report.RunReport;
import org.jspecify.annotations.Nullable;

/** The files that a replay writes as it goes. None appears unless it is committed. */
final class ReplayFiles implements AutoCloseable {

    private @Nullable OutputFile resultFile;
    private @Nullable ResultWriter results;
    private @Nullable OutputFile refusalFile;
    private @Nullable OutputFile reportFile;
    private @Nullable RunReport report;

    void openResults(Path file, List<Path> inputs, PrintWriter standardOutput) {
        if (Output.isStandardOutput(file)) {
            results = ResultWriter.csv(standardOutput);
            return;
        }
        OutputFile.refuseIfAmong(file, inputs);
        Function<Writer, ResultWriter> format = ResultWriter.byExtension(file);
        resultFile = OutputFile.create(file, inputs);
        results = format.apply(resultFile.writer());
    }

    void openRefusals(Path file, List<Path> inputs) {
        refusalFile = OutputFile.create(file, inputs);
    }

    void openReport(Path file, List<Path> inputs) {
        reportFile = OutputFile.create(file, inputs);
        report = new RunReport();
    }

    void write(Result result) {
        if (report != null) {
            report.accept(result);
        }
        if (results != null) {
            try {
                results.write(result);
            } catch (IOException failure) {
                throw failed(failure);
            }
        }
    }

    void write(Received.Origin origin, Refusal refusal) {
        if (refusalFile != null) {
            refusalFile.write(
                    Refusals.toJson(origin, refusal).put("record", origin.text().get()) + "\n");
        }
    }

    void commitResults() {
        if (results != null) {
            try {
                results.finish();
            } catch (IOException failure) {
                throw failed(failure);
            }
        }

        Optional.ofNullable(resultFile).ifPresent(OutputFile::commit);
    }

    void commitReport(Function<RunReport, HtmlPage> finish) {
        if (report != null && reportFile != null) {
            reportFile.write(finish.apply(report).toHtml());
            reportFile.commit();
        }
    }

    void commitRefusals() {
        Optional.ofNullable(refusalFile).ifPresent(OutputFile::commit);
    }

    @Override
    public void close() {
        Stream.of(resultFile, refusalFile, reportFile).filter(Objects::nonNull).forEach(OutputFile::close);
        Optional.ofNullable(report).ifPresent(RunReport::close);
    }

    private UncheckedIOException failed(IOException failure) {
        return resultFile == null ? new UncheckedIOException(failure) : resultFile.failed(failure);
    }
}
