package org.clocktwin.internal.profile;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.clocktwin.internal.profile.values.Parameter;
import org.clocktwin.internal.text.InputException;
import org.clocktwin.internal.text.YamlTree;

/** Gathers the faults of one file, so that the user can mend them all at once. */
final class ProfileFaults {
    private static final int MAX_SHOWN = 20;

    private final YamlTree tree;
    private final Set<String> messages = new LinkedHashSet<>();

    ProfileFaults(YamlTree tree) {
        this.tree = tree;
    }

    void add(String key, String cause) {
        messages.add(String.valueOf(tree.fault(key, cause).getMessage()));
    }

    void add(Parameter parameter, String cause) {
        add(parameter.key(), cause);
    }

    /** Notes a failure to read, and goes on with a fallback value. */
    <T> T attempt(Supplier<T> read, T standIn) {
        try {
            return read.get();
        } catch (InputException fault) {
            messages.add(String.valueOf(fault.getMessage()));
            return standIn;
        }
    }

    void check(Runnable check) {
        try {
            check.run();
        } catch (InputException fault) {
            messages.add(String.valueOf(fault.getMessage()));
        }
    }

    boolean isEmpty() {
        return messages.isEmpty();
    }

    void throwIfAny() {
        if (!isEmpty()) {
            String more = messages.size() > MAX_SHOWN ? "\n  and " + (messages.size() - MAX_SHOWN) + " more" : "";
            throw new InputException(messages.stream().limit(MAX_SHOWN).collect(Collectors.joining("\n  ", "", more)));
        }
    }
}
