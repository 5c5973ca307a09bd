package org.clocktwin.internal.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.clocktwin.internal.connectors.archive.OutputFile;
import org.clocktwin.internal.connectors.archive.ResultWriter;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.cycle.Refusal;
import org.clocktwin.internal.cycle.Result;
import org.jspecify.annotations.Nullable;

/** The files that a replay writes as it goes. None appears unless it is committed. */
final class ReplayFiles implements AutoCloseable {
    static final Path STANDARD_OUTPUT = Path.of("-");

    private @Nullable OutputFile resultFile;
    private @Nullable ResultWriter results;
    private @Nullable OutputFile refusalFile;

    void openResults(Path file, List<Path> inputs, PrintWriter standardOutput) {
        if (file.equals(STANDARD_OUTPUT)) {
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

    void write(Result result) {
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
            try {
                refusalFile
                        .writer()
                        .write(Refusals.toJson(origin, refusal)
                                        .put("record", origin.text().get()) + "\n");
            } catch (IOException failure) {
                throw refusalFile.failed(failure);
            }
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

    void commitRefusals() {
        Optional.ofNullable(refusalFile).ifPresent(OutputFile::commit);
    }

    @Override
    public void close() {
        try {
            Optional.ofNullable(resultFile).ifPresent(OutputFile::close);
        } finally {
            Optional.ofNullable(refusalFile).ifPresent(OutputFile::close);
        }
    }

    private UncheckedIOException failed(IOException failure) {
        return resultFile == null ? new UncheckedIOException(failure) : resultFile.failed(failure);
    }
}
