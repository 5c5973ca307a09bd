package org.clocktwin.internal.connectors.hdf5;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.clocktwin.internal.connectors.artiq.ExperimentMetadata;
import org.clocktwin.internal.connectors.decode.mapping.ColumnChoice;
import org.clocktwin.internal.connectors.decode.mapping.FieldNames;
import org.clocktwin.internal.connectors.decode.mapping.Mapping;
import org.clocktwin.internal.connectors.decode.mapping.ValueSpellings;
import org.clocktwin.internal.connectors.decode.record.Cells;
import org.clocktwin.internal.connectors.decode.record.Column;
import org.clocktwin.internal.connectors.decode.record.ColumnName;
import org.clocktwin.internal.connectors.decode.record.Notes;
import org.clocktwin.internal.connectors.decode.record.NumberParser;
import org.clocktwin.internal.cycle.Field;

/**
 * Finds the conditions that a file states once for its whole run, outside its datasets of cycles: among the datasets
 * that an ARTIQ experiment read, in its arguments, or in attributes. One that is not used is named.
 */
final class RunConstants {
    private static final String A_LIST = "no single value";

    /** A value for every cycle. */
    record Constant(Column column, Object value) {
        String describe() {
            return Cells.quote(column.path()) + " (" + Cells.quote(value.toString()) + ")";
        }
    }

    private final Mapping mapping;
    private final List<Constant> all = new ArrayList<>();

    RunConstants(Hdf5Tree tree, Mapping mapping) {
        this.mapping = mapping;
        tree.datasets().forEach((path, dataset) -> {
            Column column = new Column(path, dottedName(dataset.getName()), true);
            if (Hdf5Column.isArchived(path)
                    && (mapping.fieldOf(column).isPresent() || mapping.isNearlyAField(column))) {
                all.add(new Constant(column, tree.singleValue(path).orElse(A_LIST)));
            }
        });
        tree.text("expid")
                .map(expid -> ExperimentMetadata.argumentsIn(expid, key -> tree.singleValue("archive/" + key)))
                .orElse(List.of())
                .forEach(argument -> all.add(new Constant(
                        new Column("arguments/" + argument.name(), dottedName(argument.name()), true),
                        argument.value())));
        tree.attributes()
                .forEach((path, attribute) ->
                        add(path, Hdf5Tree.valueOf(attribute).orElse(A_LIST)));
        tree.links().forEach(path -> add(path, "a link"));
    }

    private void add(String path, Object value) {
        all.add(new Constant(new Column(path, dottedName(path.substring(path.lastIndexOf('/') + 1)), true), value));
    }

    /** Those that a mapping's reference names. */
    List<Constant> find(String reference) {
        return reference.matches("[#$]?\\d+")
                ? List.of()
                : ColumnChoice.find(
                                reference, all.stream().map(Constant::column).toList())
                        .stream()
                        .map(all::get)
                        .toList();
    }

    /** Those that give a condition which neither the datasets nor the mapping give. */
    List<Constant> recognised(Set<Field> given, Notes notes) {
        Map<Field, List<Constant>> candidates = new EnumMap<>(Field.class);

        for (Constant constant : all) {
            if (mapping.ignores(constant.column())) {
                continue;
            }
            mapping.fieldOf(constant.column())
                    .filter(field -> !given.contains(field)
                            && !mapping.columns().containsKey(field)
                            && !mapping.constants().containsKey(field))
                    .filter(field -> FieldNames.CONDITIONS.contains(field)
                            || (field == Field.BACKGROUND && given.contains(Field.GROUND)))
                    .ifPresent(field -> candidates
                            .computeIfAbsent(field, any -> new ArrayList<>())
                            .add(constant));
        }
        mapping.noteNearFields(all.stream().map(Constant::column).toList(), notes);
        List<Constant> used = new ArrayList<>();
        candidates.forEach((field, found) -> {
            // A stored background may have been taken off the signals already.
            if (field != Field.BACKGROUND && isPossible(field, found.get(0).value()) && areEqual(found)) {
                used.add(found.get(0));
            } else {
                notes.say("not used: "
                        + Notes.abridged(found.stream().map(Constant::describe).toList()) + ". If one is the run's "
                        + field.label() + ", name it with --column " + field.label()
                        + "=PATH, or give its value with --constant");
            }
        });
        return used;
    }

    private static boolean areEqual(List<Constant> found) {
        return found.stream()
                        .map(constant -> List.of(
                                NumberParser.labelKey(constant.value().toString()),
                                Optional.ofNullable(
                                        ColumnName.of(constant.column().name()).unit())))
                        .distinct()
                        .count()
                == 1;
    }

    private static boolean isPossible(Field field, Object value) {
        return field == Field.INITIAL_STATE
                ? Set.of("g", "e").contains(ValueSpellings.initialState(value.toString()))
                : value instanceof Number number && number.doubleValue() > 0;
    }

    /** Makes the name the last part of a dotted key, where only a field's unambiguous spellings are recognised. */
    private static String dottedName(String name) {
        return "run." + name;
    }
}
