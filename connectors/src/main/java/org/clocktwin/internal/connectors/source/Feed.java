package org.clocktwin.internal.connectors.source;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.function.Consumer;
import org.clocktwin.internal.connectors.decode.mapping.Mapping;
import org.clocktwin.internal.connectors.decode.record.Notes;
import org.clocktwin.internal.pipeline.ErrorSignals;
import org.clocktwin.internal.text.InputException;
import org.jspecify.annotations.Nullable;

/**
 * One source as the user described it.
 *
 * @param name the key of its bookmark, and its name in the journal and in /health
 * @param clock the one that its cycles belong to; null if they say so themselves
 */
public record Feed(
        String name,
        Endpoint endpoint,
        Mapping mapping,
        @Nullable String clock) {

    /** Notes that start with this source's name. */
    Notes notes(Consumer<String> listener) {
        return new Notes(sentence -> listener.accept(name + ": " + sentence));
    }

    /** The sentence for a failure to open or poll it. */
    String explain(Throwable failure) {
        if (failure instanceof FileSystemException file) {
            return String.valueOf(
                    InputException.ofFile(String.valueOf(file.getFile()), file).getMessage());
        }
        String message = failure.getMessage();
        if (message == null || !(failure instanceof IOException || failure instanceof InputException)) {
            return ErrorSignals.causeOf(failure).toString();
        }
        return message.startsWith(name + ": ") ? message.substring(name.length() + 2) : message;
    }
}
