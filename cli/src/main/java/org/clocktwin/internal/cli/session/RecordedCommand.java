package org.clocktwin.internal.cli.session;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.clocktwin.internal.cli.options.InputOptions;
import org.clocktwin.internal.cli.terminal.ExitStatus;
import org.clocktwin.internal.cli.terminal.Output;
import org.clocktwin.internal.connectors.archive.Archive;
import org.clocktwin.internal.connectors.json.JsonOutput;
import org.clocktwin.internal.connectors.output.OutputFile;
import org.clocktwin.internal.cycle.Labels;
import org.clocktwin.internal.text.InputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Writes a store's results as JSON Lines, as the service gave them. */
@Command(name = "recorded")
final class RecordedCommand implements Callable<Integer> {
    @Parameters
    private String store = "";

    @Option(names = "--out", required = true)
    private Path out = Path.of("");

    @Option(names = "--clock")
    private @Nullable String clock;

    @Option(names = "--lock")
    private @Nullable String lock;

    @Mixin
    private final InputOptions reading = new InputOptions();

    @Mixin
    private final Output output = new Output();

    @Override
    public Integer call() {
        Archive archive = reading.open(List.of(store), output.progress().notes());
        if (archive.store().isEmpty()) {
            throw new InputException(store + " is not a store; Twin.replay reads files of cycles");
        }
        try (OutputFile file = OutputFile.create(out, archive.files())) {
            archive.recordedResults()
                    .filter(result -> isWanted(result.cycle().labels()))
                    .doOnNext(result -> file.write(JsonOutput.of(result) + "\n"))
                    .blockLast();
            file.commit();
        }
        return ExitStatus.DONE;
    }

    private boolean isWanted(Labels labels) {
        return (clock == null || clock.equals(labels.clock())) && (lock == null || lock.equals(labels.lock()));
    }
}
