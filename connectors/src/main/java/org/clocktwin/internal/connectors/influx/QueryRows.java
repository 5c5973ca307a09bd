package org.clocktwin.internal.connectors.influx;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.clocktwin.internal.connectors.influx.InfluxFailure.Reaction;

/**
 * The answer to a statement on one measurement. Times are in nanoseconds, and numbers exact.
 *
 * @param isCut whether the server has left out the last rows, because of its {@code max-row-limit}
 */
public record QueryRows(List<String> columns, List<JsonNode> rows, boolean isCut) {

    /** An answer of several series can lose whole series without a mark, so no statement may ask for one. */
    static QueryRows of(JsonNode result) {
        JsonNode series = result.path("series").path(0);
        return new QueryRows(
                series.path("columns").valueStream().map(JsonNode::asText).toList(),
                result.path("series")
                        .valueStream()
                        .flatMap(part -> part.path("values").valueStream())
                        .toList(),
                series.path("partial").asBoolean());
    }

    /** The rows, for a caller that cannot ask for the rest. */
    public List<JsonNode> allRows() throws InfluxFailure {
        if (isCut) {
            throw cutShort();
        }
        return rows;
    }

    public static InfluxFailure cutShort() {
        return new InfluxFailure(
                Reaction.MEND,
                "InfluxDB has cut its answer short, which would lose points: raise its max-row-limit, or set that to 0");
    }
}
