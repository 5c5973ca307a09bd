package org.clocktwin.internal.connectors.config;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.clocktwin.internal.connectors.source.SourceUri;
import org.clocktwin.internal.text.InputException;
import org.clocktwin.internal.text.Spelling;
import org.clocktwin.internal.text.YamlTree;

/**
 * One level of a configuration file.
 *
 * @param path its dotted key; empty for the top
 * @param folder the file's, from which relative paths start
 */
record Section(YamlTree tree, String path, Path folder) {

    private static final Set<String> SECRETS = Set.of("token", "password");

    Section section(String name) {
        return new Section(tree, keyOf(name), folder);
    }

    /** Whether anything is written at or below it. */
    boolean isGiven() {
        return tree.has(path) || !keys().isEmpty();
    }

    /** Every dotted key below it. */
    List<String> keys() {
        return path.isEmpty() ? tree.keys() : tree.keysUnder(path);
    }

    /** The names directly below it, in the file's order. */
    List<String> names() {
        return keys().stream().map(key -> key.split("\\.", 2)[0]).distinct().toList();
    }

    /** Refuses any other name, and a single value in place of names. */
    Section allow(List<String> known) {
        if (hasValue()) {
            throw fault("must hold keys such as " + known.get(0) + ", not a single value");
        }
        for (String name : names()) {
            if (SECRETS.contains(name)) {
                throw section(name).fault("cannot be written here; secrets come from the environment or a file");
            }
            if (!known.contains(name)) {
                throw section(name)
                        .fault(
                                name.matches("\\d+")
                                        ? "is an entry of a list, where keys such as " + known.get(0) + " are expected"
                                        : "is not a known key; did you mean "
                                                + Spelling.nearest(name, known).orElseThrow() + "?");
            }
        }
        return this;
    }

    /** Its entries, if it is a list; itself, if it is a single value. */
    List<Section> entries() {
        if (hasValue()) {
            return List.of(this);
        }
        if (!names().stream().allMatch(name -> name.matches("\\d+"))) {
            throw fault("must be a list, with a dash before each entry");
        }
        return names().stream().map(this::section).toList();
    }

    List<String> texts() {
        return entries().stream().map(Section::text).toList();
    }

    String text() {
        if (!keys().isEmpty()) {
            throw fault("must be a single value; put it in quotes if it holds a colon, a comma or brackets");
        }
        return tree.text(path);
    }

    Optional<String> text(String name) {
        return Optional.of(section(name)).filter(Section::isGiven).map(Section::text);
    }

    Optional<Path> file(String name) {
        return text(name).map(text -> section(name).checked(() -> SourceUri.resolve(folder, text)));
    }

    /** Names this place in whatever the reading of its value finds wrong. */
    <T> T checked(Supplier<T> reading) {
        try {
            return reading.get();
        } catch (InputException wrong) {
            throw new InputException(place() + ": " + wrong.getMessage(), wrong);
        }
    }

    InputException fault(String cause) {
        return new InputException(place() + " " + cause);
    }

    /** The file, the line and the key. */
    String place() {
        String key = tree.has(path) || keys().isEmpty() ? path : keyOf(keys().get(0));
        return tree.placeOf(key) + ": " + path;
    }

    boolean hasValue() {
        return tree.has(path) && !tree.isBlank(path);
    }

    private String keyOf(String name) {
        return path.isEmpty() ? name : path + "." + name;
    }
}
