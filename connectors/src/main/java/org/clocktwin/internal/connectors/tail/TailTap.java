package org.clocktwin.internal.connectors.tail;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.clocktwin.internal.connectors.decode.mapping.Mapping;
import org.clocktwin.internal.connectors.decode.record.Notes;
import org.clocktwin.internal.connectors.source.Tap;
import org.clocktwin.internal.pipeline.port.Source;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads a log's files one after another, each to its end before the next. */
final class TailTap implements Tap {

    private static final Logger LOG = LoggerFactory.getLogger(TailTap.class);
    private static final long PAUSE_MILLIS = 100;
    /** How long a program may take to write its whole file again, before the shorter file counts as a new one. */
    private static final int PAUSES_FOR_A_REWRITE = 20;

    private final RotatedFiles files;
    private final Mapping mapping;
    private final Notes notes;
    private @Nullable FilePosition resumeAt;
    private @Nullable FileRecords reading;
    private Optional<Path> writtenBehind = Optional.empty();
    private boolean isVacant;
    private int pausesWaited;

    TailTap(RotatedFiles files, @Nullable FilePosition resumeAt, Mapping mapping, Notes notes) {
        this.files = files;
        this.resumeAt = resumeAt;
        this.mapping = mapping;
        this.notes = notes;
    }

    @Override
    public Batch poll() throws IOException, InterruptedException {
        if (reading == null) {
            find();
        }
        Batch batch = reading == null ? Batch.EMPTY : reading.read();
        writtenBehind = Optional.empty();
        if (reading != null && batch.items().isEmpty()) {
            batch = moveOn(reading);
        }
        if (batch.items().isEmpty()) {
            Thread.sleep(PAUSE_MILLIS);
        }
        return batch;
    }

    @Override
    public Source.Health health() {
        if (reading == null || isVacant) {
            return new Source.Health(false, "waiting for " + files.path() + ", which is missing or empty");
        }
        FilePosition place = reading.file().place();
        String rest = reading.file().unended().isBlank() ? "" : "; the next line has no line end yet";
        return new Source.Health(
                true,
                "at line " + place.line() + " of " + place.file()
                        + (reading.hasRecords() ? "" : ", with no row of numbers so far") + rest);
    }

    @Override
    public Optional<String> whyNoCycles() {
        return reading == null
                ? Optional.empty()
                : reading.whyNoRecords()
                        .or(
                                () -> writtenBehind.map(
                                        file -> file.getFileName()
                                                + " is being written, but is not read, as it comes before the file being followed. Give the files names that sort by date, or a time for each cycle"));
    }

    @Override
    public void close() {
        try {
            if (reading != null) {
                reading.close();
            }
        } catch (IOException onlyRead) {
            LOG.debug("{} did not close", files.path(), onlyRead);
        }
    }

    private void find() throws IOException {
        FilePosition place = resumeAt;
        Optional<Path> other = files.instead(place);
        // While there is no file, looking for copies ten times a second would be a waste.
        boolean looks =
                place != null && (pausesWaited == 0 || (other.isPresent() && pausesWaited >= PAUSES_FOR_A_REWRITE));
        if (place != null && looks && resume(place)) {
            return;
        }
        if (other.isPresent() && (place == null || pausesWaited >= PAUSES_FOR_A_REWRITE)) {
            startOver(other.get(), place);
        } else {
            pausesWaited = Math.min(pausesWaited + 1, PAUSES_FOR_A_REWRITE);
        }
    }

    private Batch moveOn(FileRecords done) throws IOException {
        Path path = done.file().path();
        Optional<Path> next = files.after(path);
        GrowingFile.PathState state = files.isCurrent(path) ? done.file().checkName() : GrowingFile.PathState.KEPT;
        isVacant = state == GrowingFile.PathState.VACANT;
        pausesWaited = state == GrowingFile.PathState.SHORTENED ? pausesWaited + 1 : 0;
        boolean isReplaced = state == GrowingFile.PathState.REPLACED || pausesWaited > PAUSES_FOR_A_REWRITE;
        if (!isReplaced && next.isEmpty()) {
            writtenBehind = files.writtenBehind(path);
            return Batch.EMPTY;
        }
        // The last lines of the old file may have come after the last look at it.
        Batch late = done.read();
        if (!late.items().isEmpty()
                || (isReplaced && done.hasRecords() && resume(done.file().place()))) {
            return late;
        }
        Batch rest = done.finish();
        if (isReplaced) {
            startOver(path, done.file().place());
        } else {
            begin(next.orElseThrow(), 0);
        }
        return rest;
    }

    private boolean resume(FilePosition place) throws IOException {
        Optional<Path> holder = files.holderOf(place);
        if (holder.isPresent()) {
            begin(holder.get(), place.line() + (place.isPastTheRest() ? 1 : 0));
        }
        return holder.isPresent();
    }

    private void startOver(Path file, @Nullable FilePosition lost) throws IOException {
        if (lost != null) {
            LOG.warn(
                    "{} no longer holds the {} lines that were read, nor does a copy beside it; {} is read from its start",
                    lost.file(),
                    lost.line(),
                    file);
        }
        begin(file, 0);
    }

    private void begin(Path file, long knownLines) throws IOException {
        FileRecords next = new FileRecords(files.open(file), knownLines, mapping, notes);
        close();
        reading = next;
        resumeAt = null;
        pausesWaited = 0;
    }
}
