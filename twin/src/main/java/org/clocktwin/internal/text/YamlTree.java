package org.clocktwin.internal.text;

import java.io.StringReader;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.CollectionEndEvent;
import org.yaml.snakeyaml.events.CollectionStartEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * A YAML file as dotted keys and their texts, each with its place for error messages. {@code a: {value: 1, sigma: 2}}
 * gives the keys {@code a} and {@code a.sigma}. YAML's own guesses at types are not used: they read 1e-3 as a word.
 */
public final class YamlTree {
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
    private static final int MAX_DEPTH = 12;
    private static final int MAX_KEYS = 20_000;
    private static final int MAX_KEY_LENGTH = 512;
    private static final int MAX_VALUE_LENGTH = 4096;

    /** A key and its value make two events, and the start and the end of a list or mapping two more. */
    private static final int MAX_EVENTS = 4 * MAX_KEYS;

    private record Entry(String text, String place) {}

    private final String source;
    private final Map<String, Entry> entries = new LinkedHashMap<>();
    private int nodes;

    private YamlTree(String source) {
        this.source = source;
    }

    public static YamlTree parse(String yaml, String source) {
        YamlTree tree = new YamlTree(source);
        Node root = compose(yaml, source);
        if (!(root instanceof MappingNode)) {
            throw new InputException(
                    source + ": expected YAML with keys and values" + (root == null ? ", but it is empty" : ""));
        }
        tree.flatten("", root, 0, mark -> source + ", line " + (mark.getLine() + 1));
        return tree;
    }

    /** Applies {@code key=value}, where the value is YAML. What lies beside the key, such as its sigma, stays. */
    public void override(String assignment) {
        String place = Remedy.OVERRIDE + " " + assignment;
        int equals = assignment.indexOf('=');
        Node value = equals < 1 ? null : compose(assignment.substring(equals + 1), place);
        if (value == null) {
            throw new InputException(place + ": expected KEY=VALUE, such as interactions.chi_hz=0.25");
        }
        YamlTree change = new YamlTree(place);
        change.flatten(assignment.substring(0, equals).strip(), value, 0, mark -> place);
        entries.putAll(change.entries);
    }

    /** Refuses the first key that is not known, suggesting the nearest of some usual ones. */
    public void refuseUnknown(Predicate<String> isKnown, Collection<String> usual) {
        for (String key : entries.keySet()) {
            if (isKnown.test(key)) {
                continue;
            }
            if (key.matches(".*\\.\\d+") && isBlank(key)) {
                throw fault(
                        key.substring(0, key.lastIndexOf('.')),
                        key,
                        "has a stray number; write decimals with a point, not a comma");
            }
            String leaf = key.substring(key.lastIndexOf('.') + 1);
            Optional<String> elsewhere = usual.stream()
                    .filter(known -> !leaf.equals("sigma") && known.endsWith("." + leaf))
                    .findFirst();
            throw fault(
                    key,
                    "is not a known key"
                            + elsewhere
                                    .or(() -> Spelling.nearest(key, usual))
                                    .map(nearest -> "; did you mean " + nearest + "?")
                                    .orElse(""));
        }
    }

    /** Refuses a file whose {@code format} is another. */
    public void requireFormat(int format) {
        if (whole("format") != format) {
            throw fault("format", "is " + text("format") + ", but this version of clocktwin reads format " + format);
        }
    }

    public boolean has(String key) {
        return entries.containsKey(key);
    }

    /** Every key, in the file's order. */
    public List<String> keys() {
        return List.copyOf(entries.keySet());
    }

    /** Whether a key is written with nothing after it. */
    public boolean isBlank(String key) {
        Entry entry = entries.get(key);
        return entry != null && entry.text().isEmpty();
    }

    /** The file, and the line of a key that is there. */
    public String placeOf(String key) {
        Entry entry = entries.get(key);
        return entry == null ? source : entry.place();
    }

    /** What follows {@code prefix.} in each key that starts so, in the file's order. */
    public List<String> keysUnder(String prefix) {
        return entries.keySet().stream()
                .filter(key -> key.startsWith(prefix + "."))
                .map(key -> key.substring(prefix.length() + 1))
                .toList();
    }

    public String text(String key) {
        Entry entry = entries.get(key);
        if (entry == null) {
            throw fault(key, "is missing");
        }
        if (entry.text().isEmpty()) {
            throw fault(key, "has no value");
        }
        return entry.text();
    }

    public double number(String key) {
        String text = text(key).replace('−', '-');
        double number = NUMBER.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
        if (!Double.isFinite(number)) {
            throw fault(
                    key,
                    "must be a number" + (text.contains(",") ? " with a decimal point" : "") + ", not \"" + text
                            + "\"");
        }
        // Adding 0 turns −0 into 0, which would otherwise hash differently.
        return number + 0.0;
    }

    public double number(String key, double fallback) {
        return has(key) ? number(key) : fallback;
    }

    public long whole(String key) {
        try {
            return new BigDecimal(text(key)).longValueExact();
        } catch (NumberFormatException | ArithmeticException notWhole) {
            throw fault(key, "must be a whole number, not \"" + text(key) + "\"");
        }
    }

    public boolean flag(String key) {
        return switch (text(key).toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw fault(key, "must be true or false, not \"" + text(key) + "\"");
        };
    }

    public <E> E choice(String key, List<E> constants, Function<E, String> label) {
        String allowed = constants.stream().map(label).collect(Collectors.joining(", "));
        if (!has(key)) {
            throw fault(key, "is missing; it must be one of " + allowed);
        }
        String text = text(key);
        return constants.stream()
                .filter(constant -> label.apply(constant).equalsIgnoreCase(text))
                .findFirst()
                .orElseThrow(() -> fault(key, "must be one of " + allowed + ", not \"" + text + "\""));
    }

    /** An error that names the key's place, the key and the cause. */
    public InputException fault(String key, String cause) {
        return fault(key, key, cause);
    }

    private InputException fault(String key, String placeKey, String cause) {
        return new InputException(placeOf(placeKey) + ": " + key + " " + cause);
    }

    private static @Nullable Node compose(String yaml, String source) {
        String text = yaml.replace('\u00a0', ' ');
        Yaml parser = new Yaml(new LoaderOptions());
        try {

            checkSize(parser.parse(new StringReader(text)), source);
            return parser.compose(new StringReader(text));
        } catch (MarkedYAMLException failure) {
            Mark mark = failure.getProblemMark();
            throw new InputException(
                    source + (mark == null ? "" : ", line " + (mark.getLine() + 1)) + ": not valid YAML: "
                            + failure.getProblem(),
                    failure);
        } catch (YAMLException | IllegalArgumentException failure) {
            throw new InputException(source + ": not valid YAML: " + failure.getMessage(), failure);
        }
    }

    /** Checks the size before the tree is built, which takes a hundred times the memory of its text. */
    private static void checkSize(Iterable<Event> events, String source) {
        int count = 0;
        int depth = 0;
        for (Event event : events) {
            depth += event instanceof CollectionStartEvent ? 1 : event instanceof CollectionEndEvent ? -1 : 0;
            if (++count > MAX_EVENTS || depth > MAX_DEPTH) {
                String place = source + ", line " + (event.getStartMark().getLine() + 1);
                throw depth > MAX_DEPTH ? tooDeep(place) : tooLarge(place);
            }
        }
    }

    private static InputException tooDeep(String place) {
        return new InputException(place + ": is nested more than " + MAX_DEPTH + " levels deep");
    }

    private static InputException tooLarge(String place) {
        return new InputException(place + ": has more than " + MAX_KEYS + " keys");
    }

    private void flatten(String key, Node node, int depth, Function<Mark, String> placeOf) {
        String place = placeOf.apply(node.getStartMark());
        // Aliases can repeat empty lists without end, and those make no keys.
        if (entries.size() >= MAX_KEYS || ++nodes > MAX_EVENTS) {
            throw tooLarge(place);
        }
        if (depth > MAX_DEPTH) {
            throw tooDeep(place);
        }
        if (key.length() > MAX_KEY_LENGTH) {
            throw new InputException(place + ": a key is longer than " + MAX_KEY_LENGTH + " characters");
        }
        String prefix = key.isEmpty() ? "" : key + ".";
        if (node instanceof MappingNode mapping) {
            for (NodeTuple pair : mapping.getValue()) {
                if (!(pair.getKeyNode() instanceof ScalarNode name)) {
                    throw new InputException(place + ": a key must be a plain name");
                }
                flatten(prefix + name.getValue().strip(), pair.getValueNode(), depth + 1, placeOf);
            }
        } else if (node instanceof SequenceNode sequence) {
            for (int i = 0; i < sequence.getValue().size(); i++) {
                flatten(prefix + i, sequence.getValue().get(i), depth + 1, placeOf);
            }
        } else if (node instanceof ScalarNode scalar) {
            String name = key.endsWith(".value") ? key.substring(0, key.length() - ".value".length()) : key;
            String text =
                    scalar.getTag().equals(Tag.NULL) ? "" : scalar.getValue().strip();
            if (text.length() > MAX_VALUE_LENGTH) {
                throw new InputException(place + ": " + name + " is longer than " + MAX_VALUE_LENGTH + " characters");
            }
            if (entries.putIfAbsent(name, new Entry(text, place)) != null) {
                throw new InputException(place + ": " + name + " is given twice");
            }
        }
    }
}
