package org.clocktwin.internal.dashboards.live;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Gives each lock of a clock its place in the order of colours, which it keeps on every panel while the service runs. */
final class LockColours {
    private final Map<String, Set<String>> byClock = new HashMap<>();

    /** All the clock's locks that were ever shown, these included. */
    synchronized List<String> of(String clock, Collection<String> locks) {
        Set<String> known = byClock.computeIfAbsent(clock, unused -> new LinkedHashSet<>());
        known.addAll(new TreeSet<>(locks));
        return List.copyOf(known);
    }
}
