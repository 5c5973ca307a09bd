package org.clocktwin.internal.cli;

import java.util.List;
import org.clocktwin.internal.connectors.archive.Archive;
import org.clocktwin.internal.connectors.decode.Mapping;
import org.clocktwin.internal.connectors.decode.Notes;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.physics.Progress;
import picocli.CommandLine.Mixin;
import reactor.core.publisher.Flux;

/** The options of a command that reads archived runs, and the way from its arguments to their records. */
final class InputOptions {
    @Mixin
    private MappingOptions mappingOptions = new MappingOptions();

    /** The records of files, folders, stores or {@code -}; what is noticed about them is logged. */
    Flux<Received> read(List<String> inputs) {
        return open(inputs, Notes.logged()).read(Progress.SILENT);
    }

    /** Finds the inputs, and fails at once for one that is not there. */
    Archive open(List<String> inputs, Notes notes) {
        Mapping mapping = mappingOptions.mapping();
        return new Archive(
                inputs.stream()
                        .flatMap(input -> Archive.find(input, mapping, notes).stream())
                        .toList(),
                mapping,
                notes);
    }

    Mapping mapping() {
        return mappingOptions.mapping();
    }
}
