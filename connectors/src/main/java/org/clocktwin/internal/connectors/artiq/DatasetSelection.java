package org.clocktwin.internal.connectors.artiq;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.clocktwin.internal.connectors.decode.mapping.ColumnChoice;
import org.clocktwin.internal.connectors.decode.mapping.Mapping;
import org.clocktwin.internal.connectors.decode.record.Cells;
import org.clocktwin.internal.connectors.decode.record.Column;
import org.clocktwin.internal.connectors.decode.record.Notes;
import org.clocktwin.internal.cycle.Field;

/**
 * Which datasets make a cycle: those under the prefix that the mapping names, or that have a usual spelling.
 *
 * @param prefix empty, or ending in a dot
 */
record DatasetSelection(String prefix, Mapping mapping) {

    /** What every cycle measures anew, so that writing them is what makes a cycle. */
    static final Set<Field> READOUTS =
            EnumSet.of(Field.ATOM_NUMBER, Field.EXCITATION_FRACTION, Field.GROUND, Field.EXCITED);

    private static final Pattern RUN = Pattern.compile("(?:^|\\.)(?:rid|run)_?(\\d{1,18})(?=\\.)");

    private static final Pattern NESTED_LABEL =
            Pattern.compile(".*\\.(?:channel_)?(?:lock|state|setting|kind|valid|time)");

    /** Stands for the datasets whose names hold no run's id. */
    static final long NO_RUN = -1;

    /** ndscan puts each run's datasets under a prefix with its id, such as {@code ndscan.rid_17.}. Some laboratories write {@code run_17.}. */
    static long runOf(String dataset) {
        Matcher run = RUN.matcher(dataset);
        return run.find() ? Long.parseLong(run.group(1)) : NO_RUN;
    }

    /** Whether a name that the user gave is this dataset's, in whichever run. */
    static boolean isNamed(String dataset, String name) {
        return dataset.equals(name)
                || RUN.matcher(dataset)
                        .replaceFirst("")
                        .replaceFirst("^\\.", "")
                        .equals(name);
    }

    boolean holds(String dataset) {
        return dataset.startsWith(prefix);
    }

    /** It goes by its name within its run. A channel of an ndscan scan keeps its whole name, which shows that it is one. */
    Column columnOf(String dataset) {
        if (dataset.contains("points.channel_")) {
            return Column.named(dataset);
        }
        Matcher run = RUN.matcher(dataset);
        String name = dataset.substring(Math.max(prefix.length(), run.find() ? run.end() + 1 : 0));
        return new Column(dataset, name.replaceFirst("^point\\.(?=lock$|state$|setting$)", ""), true);
    }

    /** A dataset that is not followed is not echoed either, so nothing else would show that it was missed. */
    void noteIfNearlyAField(Column column, Notes notes) {
        mapping.noteNearFields(List.of(column), notes);
        if (NESTED_LABEL.matcher(column.name()).matches()
                && !mapping.ignores(column)
                && mapping.fieldOf(column).isEmpty()) {
            notes.list(
                    "not used, as it may be some instrument's; --column OURS=NAME uses it",
                    List.of(Cells.quote(column.path())));
        }
    }

    Optional<Field> fieldOf(Column column) {
        return mapping.fieldOf(column).filter(field -> {
            ColumnChoice choice = mapping.columns().get(field);
            return choice == null
                    ? !mapping.constants().containsKey(field) && !isAmong(mapping.ignored(), column)
                    : isAmong(choice.parts(), column);
        });
    }

    /** How many datasets give this field: two for a left and right pair. */
    int datasetsOf(Field field) {
        ColumnChoice choice = mapping.columns().get(field);
        return choice == null ? 1 : choice.parts().size();
    }

    /** Whether these fields, one for each dataset, hold all the readouts of a cycle. */
    boolean suffices(List<Field> fields) {
        Predicate<Field> has = field ->
                mapping.constants().containsKey(field) || Collections.frequency(fields, field) == datasetsOf(field);
        boolean hasMapped =
                mapping.columns().keySet().stream().filter(READOUTS::contains).allMatch(has);
        return hasMapped
                && fields.stream().anyMatch(READOUTS::contains)
                && ((has.test(Field.GROUND) && has.test(Field.EXCITED))
                        || (has.test(Field.ATOM_NUMBER)
                                && (has.test(Field.EXCITATION_FRACTION) || has.test(Field.MEASURED_SHIFT_HZ))));
    }

    private static boolean isAmong(List<String> references, Column column) {
        return references.stream()
                .anyMatch(reference ->
                        !ColumnChoice.find(reference, List.of(column)).isEmpty());
    }
}
