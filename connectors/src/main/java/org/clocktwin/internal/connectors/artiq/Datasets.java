package org.clocktwin.internal.connectors.artiq;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.clocktwin.internal.connectors.decode.record.Column;
import org.clocktwin.internal.connectors.decode.record.Notes;
import org.clocktwin.internal.connectors.decode.record.Raw;
import org.clocktwin.internal.connectors.decode.record.RawRecord;
import org.clocktwin.internal.connectors.source.Checksums;
import org.clocktwin.internal.cycle.Field;
import org.clocktwin.internal.text.InputException;
import org.jspecify.annotations.Nullable;

/** The followed datasets of one connection, and the rows that can be read across them. Of the datasets that belong to a run, only those of the current run count. */
final class Datasets {

    private final DatasetSelection selection;
    private final Notes notes;
    private final NavigableMap<Long, SortedMap<String, Dataset>> byRun = new TreeMap<>();
    private final Map<String, String> scanAxes = new HashMap<>();
    private long run = DatasetSelection.NO_RUN;

    Datasets(DatasetSelection selection, Notes notes) {
        this.selection = selection;
        this.notes = notes;
    }

    /** Learns which parameters an ndscan run scans, if this dataset says. */
    void learnScanAxes(String name, Object value) {
        if (name.endsWith("axes") && selection.holds(name) && value instanceof String text) {
            scanAxes.put(name, text);
        }
    }

    /** A dataset to follow, if this one gives a field. */
    Optional<Dataset> consider(String name, Object value) {
        if (!selection.holds(name)) {
            return Optional.empty();
        }
        // A time series counts from a start that the stream does not give, so its cycles are dated as they arrive.
        Column column = ExperimentMetadata.nameOfAxis(name, axes -> Optional.ofNullable(scanAxes.get(axes)))
                .filter(parameter -> !parameter.equals(Field.ELAPSED_S.label()))
                .map(parameter -> new Column(name, parameter, true))
                .orElseGet(() -> selection.columnOf(name));
        Optional<Field> field = selection.fieldOf(column);
        if (field.isEmpty()) {
            selection.noteIfNearlyAField(column, notes);
        }
        return field.map(found -> new Dataset(column, found, value));
    }

    void put(Dataset dataset) {
        byRun.computeIfAbsent(DatasetSelection.runOf(dataset.name()), any -> new TreeMap<>())
                .put(dataset.name(), dataset);
    }

    Optional<Dataset> find(String name) {
        return Optional.ofNullable(byRun.get(DatasetSelection.runOf(name))).map(datasets -> datasets.get(name));
    }

    void remove(String name) {
        scanAxes.remove(name);
        byRun.computeIfPresent(DatasetSelection.runOf(name), (any, datasets) -> {
            datasets.remove(name);
            return datasets.isEmpty() ? null : datasets;
        });
    }

    long run() {
        return run;
    }

    void switchTo(long otherRun) {
        run = otherRun;
    }

    /** The runs that have a readout, oldest first; failing any, only {@link Selection#NO_RUN}. */
    List<Long> runs() {
        List<Long> runs = byRun.keySet().stream()
                .filter(id -> id != DatasetSelection.NO_RUN && of(id).anyMatch(Dataset::isReadout))
                .toList();
        return runs.isEmpty() ? List.of(DatasetSelection.NO_RUN) : runs;
    }

    Stream<Dataset> all() {
        return run == DatasetSelection.NO_RUN ? of(run) : Stream.concat(of(DatasetSelection.NO_RUN), of(run));
    }

    private Stream<Dataset> of(long id) {
        return Stream.ofNullable(byRun.get(id)).flatMap(datasets -> datasets.values().stream());
    }

    /** The single values beside the readouts, which hold until they are set again. */
    Stream<Dataset> settings() {
        return all().filter(dataset -> !dataset.isReadout() && !dataset.isSeries());
    }

    /** Whether a row holds only what its lists were made with. */
    boolean isPadding(long index) {
        return readouts().allMatch(dataset -> dataset.series().isPadding(index));
    }

    /** A rolling list of equal values looks unchanged after a roll. This detects the roll from the other lists. */
    void alignStripCharts() {
        List<DatasetSeries> lists =
                all().filter(Dataset::isSeries).map(Dataset::series).toList();
        if (readouts()
                .allMatch(dataset -> !dataset.isSeries() || dataset.series().wasResentUnchanged())) {
            lists.forEach(DatasetSeries::forgetResending);
        }
        lists.stream()
                .filter(DatasetSeries::isStripChart)
                .max(Comparator.comparingLong(DatasetSeries::end))
                .ifPresent(leader -> lists.forEach(list -> list.rollWith(leader)));
    }

    Stream<Dataset> readouts() {
        return all().filter(Dataset::isReadout);
    }

    boolean suffice() {
        return selection.suffices(all().map(Dataset::field).toList());
    }

    boolean areSeries() {
        return suffice() && readouts().allMatch(Dataset::isSeries);
    }

    boolean areSingle() {
        return suffice() && all().noneMatch(Dataset::isSeries);
    }

    /** Whether each field has no more datasets than it takes. */
    boolean areUnambiguous() {
        return all().collect(Collectors.groupingBy(Dataset::field)).entrySet().stream()
                .allMatch(field -> field.getValue().size() <= selection.datasetsOf(field.getKey()));
    }

    /** @throws InputException if several datasets could give one field */
    void requireOneForEachField() {
        all().collect(Collectors.groupingBy(Dataset::field)).forEach((field, candidates) -> {
            if (candidates.size() > selection.datasetsOf(field)) {
                throw new InputException(field.label() + " could be any of " + namesOf(candidates.stream())
                        + ". Choose with a prefix, as in artiq://HOST/PREFIX, or with --column " + field.label()
                        + "=NAME");
            }
        });
    }

    /** The indices for which every dataset has its part. */
    List<Long> readyRows() {
        DatasetSeries fewest = readouts()
                .map(Dataset::series)
                .min(Comparator.comparingInt(series -> series.fresh().size()))
                .orElseThrow();
        return fewest.fresh().stream()
                .filter(index -> lacking(index).findAny().isEmpty())
                .toList();
    }

    /** The indices that any readout has anew. */
    NavigableSet<Long> begunRows() {
        return readouts()
                .flatMap(dataset -> dataset.series().fresh().stream())
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** The datasets that a row waits for. */
    Stream<Dataset> lacking(long index) {
        return all().filter(dataset -> !dataset.isReadyAt(index));
    }

    Raw row(long index, long number) {
        RawRecord.Builder record = RawRecord.builder();
        all().forEach(dataset -> dataset.at(index).ifPresent(value -> record.add(dataset.column(), cellOf(value))));
        return record.build(number);
    }

    static long checksumOf(Stream<Dataset> datasets, long index) {
        return Checksums.of(datasets.map(dataset -> dataset.at(index)
                        .map(value -> value instanceof Number number
                                ? Double.toHexString(number.doubleValue())
                                : value.toString())
                        .orElse(""))
                .collect(Collectors.joining(" ")));
    }

    static String namesOf(Stream<Dataset> datasets) {
        return Notes.abridged(datasets.map(Dataset::name).toList());
    }

    private static @Nullable Object cellOf(Object value) {
        if (value.equals(Pyon.NONE)) {
            return null;
        }
        return value instanceof Number || value instanceof Boolean || value instanceof String
                ? value
                : "(no single value)";
    }
}
