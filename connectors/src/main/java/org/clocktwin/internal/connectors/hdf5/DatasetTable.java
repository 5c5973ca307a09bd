package org.clocktwin.internal.connectors.hdf5;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clocktwin.internal.connectors.decode.mapping.ColumnChoice;
import org.clocktwin.internal.connectors.decode.mapping.FieldNames;
import org.clocktwin.internal.connectors.decode.mapping.Mapping;
import org.clocktwin.internal.connectors.decode.record.Cells;
import org.clocktwin.internal.connectors.decode.record.Column;
import org.clocktwin.internal.connectors.decode.record.Notes;
import org.clocktwin.internal.connectors.decode.record.RawReader;
import org.clocktwin.internal.connectors.decode.record.RawRecord;
import org.clocktwin.internal.cycle.Field;

/**
 * Lines an HDF5 file's datasets up as a table. The atom number fixes how many cycles there are, and a dataset of another
 * length, such as a detector's trace, is never taken for cycles, whatever its name.
 */
final class DatasetTable {
    /** A single value of one of these, or of a condition, holds for the whole run. Any other is only the last cycle's. */
    private static final Set<Field> OF_A_RUN = Set.of(Field.CLOCK, Field.SETTING, Field.BACKGROUND);

    private final String fileName;
    private final Hdf5Tree tree;
    private final List<Hdf5Column> all;
    private final List<Column> columns;
    private final RunConstants runConstants;
    private final Mapping mapping;
    private final Notes notes;
    private final DatasetValues values = new DatasetValues();
    private final List<Hdf5Column> mapped = new ArrayList<>();
    private final List<RunConstants.Constant> constants = new ArrayList<>();

    DatasetTable(String fileName, Hdf5Tree tree, Mapping mapping, Notes notes) {
        this.fileName = fileName;
        this.tree = tree;
        this.all = Hdf5Column.allIn(tree, mapping);
        this.columns = all.stream().map(Hdf5Column::column).toList();
        this.runConstants = new RunConstants(tree, mapping);
        this.mapping = mapping;
        this.notes = notes;
    }

    RawReader rows() throws IOException {
        passOverUnreadable();
        if (tree.isArtiqResult()
                && all.stream().allMatch(series -> series.isSingle() || Hdf5Column.isArchived(series.datasetPath()))) {
            throw new IOException("the run saved no list of cycles");
        }
        followMapping();
        Hdf5Column atoms = atoms();
        List<Hdf5Column> needed =
                all.stream().filter(series -> isNeeded(series, atoms)).toList();
        int length = wholeCycles(needed, atoms);
        List<Hdf5Column> chosen = new ArrayList<>();
        for (Hdf5Column series : all) {
            if (needed.contains(series)) {
                Optional<String> cause = values.load(series);
                if (cause.isPresent()) {
                    throw cannotRead(series.datasetPath(), cause.get());
                }
                chosen.add(series);
            } else if (isEchoed(series, length, atoms)) {
                chosen.add(series);
            }
        }
        Set<Field> given = needed.stream()
                .flatMap(series -> mapping.fieldOf(series.column()).stream())
                .collect(Collectors.toSet());
        constants.addAll(runConstants.recognised(given, notes));
        Stream.concat(
                        chosen.stream().filter(Hdf5Column::isSingle).map(Hdf5Column::column),
                        constants.stream().map(RunConstants.Constant::column))
                .forEach(column ->
                        notes.say(Cells.quote(column.path()) + " is a single value, and is used for every cycle"));
        return rowsOf(chosen, tree.isArtiqResult() ? withoutUnfilledEnd(needed, length) : length);
    }

    private void passOverUnreadable() throws IOException {
        for (Map.Entry<String, String> member : tree.unreadable().entrySet()) {
            String path = member.getKey();
            Column column = new Column(path, path.substring(path.lastIndexOf('/') + 1), true);
            if (mapping.fieldOf(column).isPresent() && !mapping.ignores(column)) {
                throw cannotRead(path, member.getValue());
            }
            notes.list("not read, being of a kind of HDF5 that is not supported", List.of(Cells.quote(path)));
        }
    }

    private static IOException cannotRead(String path, String cause) {
        return new IOException(Cells.quote(path) + " cannot be read (" + cause + "). " + DatasetValues.HOW_TO_SAVE);
    }

    private void followMapping() throws IOException {
        for (Map.Entry<Field, ColumnChoice> choice : mapping.columns().entrySet()) {
            for (String reference : choice.getValue().parts()) {
                List<Hdf5Column> fitting = find(reference);
                List<RunConstants.Constant> stated = fitting.isEmpty() ? runConstants.find(reference) : List.of();
                if (fitting.isEmpty() && stated.isEmpty()) {
                    throw new IOException(choice.getKey().label() + " is mapped to " + Cells.quote(reference)
                            + ", which is not there" + found());
                }
                mapped.addAll(fitting);
                constants.addAll(stated);
            }
        }
    }

    private boolean isNeeded(Hdf5Column series, Hdf5Column atoms) {
        if (mapped.contains(series) || series.equals(atoms)) {
            return true;
        }
        Field field = unmappedField(series).orElse(null);
        if (field == null) {
            return false;
        }
        return series.isSingle()
                ? OF_A_RUN.contains(field) || FieldNames.CONDITIONS.contains(field)
                : series.length() == atoms.length() || !isGivenByCounts(field);
    }

    /** A run that was stopped between two appends leaves some lists one longer than the others. */
    private int wholeCycles(List<Hdf5Column> needed, Hdf5Column atoms) throws IOException {
        List<Hdf5Column> lists = needed.stream()
                .filter(series -> !series.isSingle())
                .sorted(Comparator.comparingInt(Hdf5Column::length))
                .toList();
        Hdf5Column shortest = lists.get(0);
        Hdf5Column longest = lists.get(lists.size() - 1);
        if (longest.length() > shortest.length() + 1) {
            Hdf5Column odd = shortest.length() < atoms.length() ? shortest : longest;
            throw new IOException(Cells.quote(odd.column().path()) + " has " + odd.length() + " values, but "
                    + Cells.quote(atoms.column().path()) + " has " + atoms.length()
                    + ", so they are not of the same cycles."
                    + " Map the right dataset with --column, or leave this one out with --ignore" + found());
        }
        if (longest.length() > shortest.length()) {
            notes.say(fileName + ": the last cycle is cut short, and is left out: " + shortest.describeDataset()
                    + " has one value fewer than " + longest.describeDataset());
        }
        return shortest.length();
    }

    /** Whether an unmapped dataset is copied to the results. If one that could matter is not, a note says why. */
    private boolean isEchoed(Hdf5Column series, int cycles, Hdf5Column atoms) throws IOException {
        if (!series.column().kept()) {
            return false;
        }
        List<String> name = List.of(series.describeDataset());
        if (series.isSingle()) {
            if (unmappedField(series).isPresent()) {
                notes.list("not used, as a single value may be only the last cycle's; --column uses it for all", name);
            } else {
                mapping.noteNearFields(List.of(series.column()), notes);
            }
            return false;
        }
        if (series.length() != cycles && series.length() != atoms.length()) {
            notes.list("not read, having another length than the " + cycles + " cycles", name);
            return false;
        }
        boolean isReadable = values.load(series).isEmpty();
        notes.list("not read, being of a kind of HDF5 that is not supported", isReadable ? List.of() : name);
        return isReadable;
    }

    /** An experiment that fills arrays of zeros or NaN leaves their ends as they were when it is stopped early. */
    private int withoutUnfilledEnd(List<Hdf5Column> needed, int length) {
        int filled = length;
        while (filled > 0 && isUnfilled(needed, filled - 1)) {
            filled--;
        }
        if (filled < length) {
            notes.say(fileName + ": the last " + (length - filled)
                    + " places of its arrays were never filled, and are left out");
        }
        return filled;
    }

    private boolean isUnfilled(List<Hdf5Column> needed, int index) {
        return needed.stream().allMatch(series -> series.isSingle() || values.isPlaceholder(series, index));
    }

    private Hdf5Column atoms() throws IOException {
        Stream<Hdf5Column> chosen = Stream.of(Field.ATOM_NUMBER, Field.GROUND, Field.EXCITATION_FRACTION)
                .flatMap(field -> Stream.ofNullable(mapping.columns().get(field)))
                .flatMap(choice -> find(choice.parts().get(0)).stream());
        Stream<Hdf5Column> recognised = Stream.of(Field.ATOM_NUMBER, Field.GROUND)
                .flatMap(field ->
                        all.stream().filter(series -> unmappedField(series).equals(Optional.of(field))));
        Stream<Hdf5Column> signals = all.stream()
                .filter(series -> FieldNames.matchSignal(series.column().name()).isPresent());
        return Stream.concat(Stream.concat(chosen, recognised), signals)
                .filter(series -> !series.isSingle())
                .findFirst()
                .orElseThrow(() -> new IOException("atom_number is missing" + found() + ". Name yours with"
                        + " --column atom_number=PATH or PATH[ROW], counting rows from 0, or give ground and excited"));
    }

    /** Positions mean nothing here, so a reference must be a name. */
    private List<Hdf5Column> find(String reference) {
        return ColumnChoice.find(reference, columns).stream()
                .map(all::get)
                .filter(series -> !reference.matches("[#$]?\\d+")
                        || series.column().path().equals(reference))
                .toList();
    }

    /** The field that a series is named like, unless the mapping takes that field from elsewhere. */
    private Optional<Field> unmappedField(Hdf5Column series) {
        return mapping.fieldOf(series.column())
                .filter(field -> !mapping.ignores(series.column())
                        && !mapping.columns().containsKey(field)
                        && !mapping.constants().containsKey(field));
    }

    private boolean isGivenByCounts(Field field) {
        return (field == Field.ATOM_NUMBER || field == Field.EXCITATION_FRACTION)
                && mapping.columns().keySet().containsAll(List.of(Field.GROUND, Field.EXCITED));
    }

    private String found() {
        List<String> datasets = all.stream()
                .filter(series -> !series.isSingle())
                .map(Hdf5Column::describeDataset)
                .distinct()
                .toList();
        return "; the datasets found are " + (datasets.isEmpty() ? "all single values" : Notes.abridged(datasets));
    }

    private RawReader rowsOf(List<Hdf5Column> chosen, int length) {
        Iterator<Integer> indices = IntStream.range(0, length).iterator();
        return () -> {
            if (!indices.hasNext()) {
                return null;
            }
            int index = indices.next();
            RawRecord.Builder row = RawRecord.builder();
            chosen.forEach(series -> row.add(series.column(), values.at(series, index)));
            constants.forEach(constant -> row.add(constant.column(), constant.value()));
            return row.buildRow(index + 1L);
        };
    }
}
