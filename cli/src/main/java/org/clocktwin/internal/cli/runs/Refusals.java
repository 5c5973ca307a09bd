package org.clocktwin.internal.cli.runs;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.clocktwin.internal.cli.terminal.Output;
import org.clocktwin.internal.connectors.json.JsonOutput;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.cycle.Refusal;

/** The records that a run refused: the first are shown as they come, and all are counted by their kind. */
final class Refusals {
    private static final int MAX_SHOWN = 20;

    private final Consumer<String> show;
    private final ArrayNode first = Output.object().arrayNode();
    private final Map<String, Long> counts = new LinkedHashMap<>();

    Refusals(Consumer<String> show) {
        this.show = show;
    }

    void add(Received.Origin origin, Refusal refusal) {
        counts.merge(refusal.code().label() + (refusal.field() == null ? "" : " in " + refusal.field()), 1L, Long::sum);
        if (first.size() < MAX_SHOWN) {
            first.add(toJson(origin, refusal));
            show.accept("refused: " + origin.source() + ", line " + refusal.line() + ": "
                    + Output.printable(refusal.message()));
        }
    }

    ArrayNode first() {
        return first;
    }

    /** A line for the summary, if any record was refused. */
    Optional<String> tally() {
        long total = counts.values().stream().mapToLong(Long::longValue).sum();
        String kinds = counts.entrySet().stream()
                .map(kind -> kind.getValue() + " " + kind.getKey())
                .collect(Collectors.joining(", "));
        return total == 0
                ? Optional.empty()
                : Optional.of(kinds + (total > MAX_SHOWN ? "; replay --refused FILE lists all" : ""));
    }

    static ObjectNode toJson(Received.Origin origin, Refusal refusal) {
        return Output.object().put("source", origin.source()).setAll(Output.parse(JsonOutput.of(refusal)));
    }
}
