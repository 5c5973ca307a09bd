package org.clocktwin.internal.connectors.artiq;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.ProtocolException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.clocktwin.internal.connectors.decode.record.Notes;
import org.clocktwin.internal.connectors.decode.record.Raw;
import org.clocktwin.internal.connectors.source.Tap;
import org.clocktwin.internal.cycle.Field;
import org.clocktwin.internal.pipeline.port.Source;
import org.jspecify.annotations.Nullable;

/**
 * Finds the cycles in the changes of datasets. The stream does not say where a cycle ends, and values of two cycles
 * taken for one would go unnoticed; so wherever that is in doubt the cycle is refused, with the option that settles it.
 */
final class CycleAssembler {

    /** Fields whose present value says nothing about a cycle that ran while nobody listened. */
    private static final Set<Field> OF_ONE_CYCLE = EnumSet.of(
            Field.ID,
            Field.TIME,
            Field.ELAPSED_S,
            Field.LOCK,
            Field.STATE,
            Field.KIND,
            Field.VALID,
            Field.SIDE,
            Field.PROBE_HZ,
            Field.LOCK_HZ,
            Field.BACKGROUND,
            Field.MEAN_EXCITATION,
            Field.MEASURED_SHIFT_HZ);

    private static final int MAX_ROWS_BEHIND = 2;
    private static final String REMEDY = "; name the dataset that each cycle sets last, with the option last=NAME";

    private final Datasets datasets;
    private final @Nullable String last;
    private final Notes notes;
    private final Set<String> setAhead = new HashSet<>();
    private final UnusedChanges unused = new UnusedChanges();
    private ListPosition lists;
    private List<Tap.Item> found = new ArrayList<>();
    private long records;
    private @Nullable String ambiguity;

    /** @param last the dataset whose change ends a cycle; without one, a pause or the next readout does */
    CycleAssembler(DatasetSelection selection, @Nullable String last, Notes notes) {
        this.datasets = new Datasets(selection, notes);
        this.lists = new ListPosition(MissingNode.getInstance(), notes);
        this.last = last;
        this.notes = notes;
    }

    /**
     * Takes the master's initial snapshot. Only rows that were added to a series after the stored position count as
     * new.
     */
    void begin(Map<?, ?> all, JsonNode position) {
        all.forEach((name, dataset) -> datasets.learnScanAxes(String.valueOf(name), Change.valueOf(dataset)));
        all.forEach((name, dataset) ->
                datasets.consider(String.valueOf(name), Change.valueOf(dataset)).ifPresent(datasets::put));
        records = position.path("records").asLong();
        lists = new ListPosition(position, notes);
        for (long run : datasets.runs()) {
            datasets.switchTo(run);
            if (datasets.areSeries() && datasets.areUnambiguous()) {
                catchUp();
            }
        }
        lists.setNewestRun(datasets.run());
        datasets.requireOneForEachField();
        if (!datasets.areSeries() && !position.isMissingNode()) {
            notes.say(
                    "ARTIQ keeps only the last value of a dataset, so any cycle that ran while the twin was not connected is missing");
        }
    }

    private void catchUp() {
        long from = lists.firstNewRow(datasets);
        datasets.readouts().forEach(dataset -> dataset.series().renewFrom(from));
        if (datasets.settings().anyMatch(dataset -> OF_ONE_CYCLE.contains(dataset.field()))
                || !lists.hasSameSettings(datasets)) {
            ambiguity = "it ran while the twin was not connected, and ARTIQ has kept only the last value of "
                    + Datasets.namesOf(datasets.settings()) + "; publish those as lists too";
        }
        close();
    }

    void accept(Change change) throws ProtocolException {
        String name = change.dataset();
        boolean isDeletion = change.action() == Change.Action.DELETE;
        datasets.learnScanAxes(name, change.value());
        Optional<Dataset> known = datasets.find(name);
        Dataset dataset = known.or(() -> isDeletion ? Optional.empty() : datasets.consider(name, Pyon.NONE))
                .orElse(null);
        if (isDeletion && !isOfCurrentRun(name)) {
            datasets.remove(name);
            return;
        }
        if (dataset != null) {
            enterRunOf(dataset);
            before(change, dataset);
        }
        if (isDeletion) {
            datasets.remove(name);
        } else if (dataset != null) {
            datasets.put(dataset);
            dataset.apply(change);
            if (known.isEmpty()) {
                datasets.requireOneForEachField();
            }
        }
        if (!isDeletion && (dataset == null || !datasets.suffice())) {
            unused.add(name);
        }
        if (!isDeletion && last != null && DatasetSelection.isNamed(name, last) && isOfCurrentRun(name)) {
            close();
        }
    }

    private boolean isOfCurrentRun(String dataset) {
        long run = DatasetSelection.runOf(dataset);
        return run == DatasetSelection.NO_RUN || run == datasets.run();
    }

    private void enterRunOf(Dataset dataset) {
        if (!isOfCurrentRun(dataset.name())) {
            end();
            ambiguity = null;
            datasets.switchTo(DatasetSelection.runOf(dataset.name()));
        }
    }

    /** Says that no followed dataset has changed for a while. */
    void pause() {
        if (last == null) {
            if (isWhole() && ambiguity == null) {
                datasets.settings().filter(Dataset::isFresh).map(Dataset::name).forEach(setAhead::add);
            }
            close();
        }
    }

    /** Says that the connection, or the current run, has ended. */
    void end() {
        if (last == null && isWhole()) {
            close();
        }
    }

    boolean follows(String dataset) {
        return datasets.find(dataset).isPresent();
    }

    boolean hasFound() {
        return !found.isEmpty();
    }

    List<Tap.Item> takeFound() {
        List<Tap.Item> taken = found;
        found = new ArrayList<>();
        return taken;
    }

    Source.Health health() {
        String names = Datasets.namesOf(datasets.all());
        return new Source.Health(
                true,
                datasets.suffice()
                        ? "following " + names
                        : "waiting for datasets with the atom number and the excitation; it has "
                                + (names.isEmpty() ? "none" : "only " + names));
    }

    /** Empty while the master is merely idle. */
    Optional<String> whyNoCycles() {
        List<String> changing = unused.repeated().stream()
                .filter(name -> !datasets.suffice()
                        || (datasets.run() != DatasetSelection.NO_RUN && DatasetSelection.runOf(name) > datasets.run()))
                .toList();
        if (!changing.isEmpty()) {
            return Optional.of(Notes.abridged(changing)
                    + " keep changing, but do not give both the atom number and the excitation."
                    + " Check the prefix in artiq://HOST/PREFIX, or name them with --column");
        }
        if (datasets.suffice() && !datasets.areSeries() && !datasets.areSingle()) {
            return Optional.of("of " + Datasets.namesOf(datasets.all()) + ", only "
                    + Datasets.namesOf(datasets.all().filter(Dataset::isSeries))
                    + " holds many values; choose others with --column, or leave it out with --ignore");
        }
        List<Long> begun = datasets.areSeries()
                ? datasets.begunRows().stream()
                        .filter(row -> !datasets.isPadding(row))
                        .toList()
                : List.of();
        if (begun.size() <= MAX_ROWS_BEHIND) {
            return Optional.empty();
        }
        String lacking = Datasets.namesOf(datasets.lacking(begun.get(0)));
        return Optional.ofNullable(lacking.isEmpty() ? last : lacking).map(names -> "cycles wait for " + names);
    }

    /** Closes the cycle under way if this change belongs to the next. */
    private void before(Change change, Dataset dataset) {
        boolean isReplaced = change.action() == Change.Action.REPLACE;
        if (isReplaced && dataset.isSeries() && dataset.series().wasResentUnchanged()) {
            datasets.alignStripCharts();
        }
        if (last != null) {
            if (dataset.isReadout() && dataset.isFresh()) {
                ambiguity = last + " was not set, though the option last says that it ends each cycle";
                close();
            }
            return;
        }
        boolean isList = isReplaced ? Numpy.unpack(change.value()) instanceof List<?> : dataset.isSeries();
        if (dataset.isReadout()) {
            if (isWhole() || (dataset.isFresh() && !isList)) {
                close();
            }
        } else if (!isWhole() || dataset.field() == Field.BACKGROUND) {
            return;
        } else if (isList) {
            if (dataset.isSeries() && change.action() != Change.Action.SET) {
                close();
            }
        } else if (change.action() == Change.Action.DELETE || setAhead.contains(dataset.name())) {
            close();
        } else {
            ambiguity = dataset.name()
                    + " was set right after the readout, so it may belong to this cycle or to the next" + REMEDY;
        }
    }

    private boolean isWhole() {
        return datasets.areSeries()
                ? !datasets.readyRows().isEmpty()
                : datasets.areSingle() && datasets.readouts().allMatch(Dataset::isFresh);
    }

    private void close() {
        if (datasets.areSeries()) {
            datasets.alignStripCharts();
            List<Long> ready = datasets.readyRows();
            if (!ready.isEmpty()) {
                datasets.begunRows().headSet(ready.get(ready.size() - 1), true).forEach(this::take);
            }
        } else if (datasets.areSingle() && datasets.readouts().anyMatch(Dataset::isFresh)) {
            take(0);
        }
        ambiguity = null;
    }

    private void take(long index) {
        if (datasets.areSeries() && datasets.isPadding(index)) {
            datasets.all().forEach(dataset -> dataset.markTaken(index));
            return;
        }
        unused.clear();
        Raw row = datasets.row(index, ++records);
        String lacking = Datasets.namesOf(datasets.lacking(index));
        String fault = lacking.isEmpty()
                ? ambiguity
                : lacking + " was not set together with the rest of the cycle"
                        + (last == null && datasets.areSingle() ? REMEDY : "");
        ObjectNode position = JsonNodeFactory.instance.objectNode().put("records", records);
        if (datasets.areSeries()) {
            lists.addRow(position, datasets, index);
        }
        found.add(new Tap.Item(fault == null ? row : Raw.Unreadable.malformed(records, row.text(), fault), position));
        datasets.all().forEach(dataset -> dataset.markTaken(index));
    }
}
