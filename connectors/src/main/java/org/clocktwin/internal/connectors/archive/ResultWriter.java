package org.clocktwin.internal.connectors.archive;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Locale;
import org.clocktwin.internal.connectors.json.JsonOutput;
import org.clocktwin.internal.cycle.Result;
import org.clocktwin.internal.text.InputException;

/** Writes results as CSV or as JSON Lines. */
public interface ResultWriter {
    void write(Result result) throws IOException;

    /** Passes on what is buffered. */
    void flush() throws IOException;

    /**
     * Whether a file's name asks for JSON Lines. One without an extension, like a pipe, gets CSV.
     *
     * @throws InputException for an extension that promises some other format
     */
    static boolean isJsonLines(Path file) {
        String name =
                String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
        return switch (name.contains(".") ? name.substring(name.lastIndexOf('.') + 1) : "csv") {
            case "jsonl", "ndjson", "json" -> true;
            case "csv", "txt", "dat", "out" -> false;
            default -> throw new InputException(file + ": results are written as .csv or .jsonl, with or without .gz");
        };
    }

    static ResultWriter jsonLines(Writer out) {
        BufferedWriter lines = new BufferedWriter(out, 1 << 16);
        return new ResultWriter() {
            @Override
            public void write(Result result) throws IOException {
                lines.write(JsonOutput.of(result));
                lines.write('\n');
            }

            @Override
            public void flush() throws IOException {
                lines.flush();
            }
        };
    }

    static ResultWriter csv(Writer out) {
        return new CsvResults(out);
    }
}
