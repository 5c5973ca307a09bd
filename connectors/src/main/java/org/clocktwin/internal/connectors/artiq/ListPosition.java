package org.clocktwin.internal.connectors.artiq;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import org.clocktwin.internal.connectors.decode.record.Notes;

/**
 * How far a master's lists have been read, as the store keeps it. The last row taken is known by a checksum of its
 * readouts, since a list may drop its oldest or be replaced. ndscan's runs only append, and are known by their ids.
 */
final class ListPosition {
    /** A run that a more urgent one has paused goes on later, so a few are remembered. */
    private static final int MAX_RUNS = 8;

    private final JsonNode stored;
    private final Notes notes;
    private final Map<Long, Long> nextRows = new LinkedHashMap<>();
    private long newestRun;

    ListPosition(JsonNode stored, Notes notes) {
        this.stored = stored;
        this.notes = notes;
        newestRun = stored.path("newest").asLong(DatasetSelection.NO_RUN);
        stored.path("runs")
                .properties()
                .forEach(run ->
                        nextRows.put(Long.valueOf(run.getKey()), run.getValue().asLong()));
    }

    /** The first row of the current run's lists that has not been taken. Runs are asked about from the oldest on. */
    long firstNewRow(Datasets datasets) {
        long end = datasets.readouts()
                .mapToLong(dataset -> dataset.series().end())
                .min()
                .orElseThrow();
        if (!stored.has("row")) {
            return end;
        }
        if (datasets.run() == DatasetSelection.NO_RUN || !stored.has("newest")) {
            return rowAfterChecksum(datasets, end);
        }
        return nextRows.getOrDefault(datasets.run(), datasets.run() > newestRun ? 0 : end);
    }

    /** Whether the single values beside the lists are what they were at the last row taken. */
    boolean hasSameSettings(Datasets datasets) {
        return Datasets.checksumOf(datasets.settings(), 0)
                == stored.path("settings").asLong();
    }

    /** Says that no run with a higher id exists, so that any which appears is new. */
    void setNewestRun(long run) {
        newestRun = run;
    }

    void addRow(ObjectNode position, Datasets datasets, long index) {
        position.put("row", Datasets.checksumOf(datasets.readouts(), index))
                .put("index", index)
                .put("settings", Datasets.checksumOf(datasets.settings(), 0));
        if (datasets.run() != DatasetSelection.NO_RUN) {
            newestRun = Math.max(newestRun, datasets.run());
            nextRows.remove(datasets.run());
            nextRows.put(datasets.run(), index + 1);
            if (nextRows.size() > MAX_RUNS) {
                nextRows.remove(nextRows.keySet().iterator().next());
            }
            ObjectNode runs = position.put("newest", newestRun).putObject("runs");
            nextRows.forEach((run, row) -> runs.put(run.toString(), row));
        }
    }

    /** Where the row last taken is not in the lists, they are those of a run that began later. */
    private long rowAfterChecksum(Datasets datasets, long end) {
        long size = datasets.readouts()
                .mapToLong(dataset -> dataset.series().size())
                .min()
                .orElseThrow();
        long storedIndex = stored.path("index").asLong();
        LongPredicate isLastTaken = index -> Datasets.checksumOf(datasets.readouts(), index)
                == stored.path("row").asLong();
        // A list that drops its oldest has moved the row towards its start.
        for (long index = Math.min(storedIndex, size); index >= 0; index--) {
            if (isLastTaken.test(index)) {
                return index + 1;
            }
        }
        if (storedIndex <= 0 && LongStream.range(0, size).anyMatch(isLastTaken)) {
            notes.say(
                    "the lists have their newest first, so any cycle that ran while the twin was not connected is missing");
            return end;
        }
        if (datasets.run() == DatasetSelection.NO_RUN) {
            notes.say(
                    "the lists are those of a new run; cycles that ended the old one while the twin was not connected are missing");
        }
        return 0;
    }
}
