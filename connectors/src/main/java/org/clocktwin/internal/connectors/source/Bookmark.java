package org.clocktwin.internal.connectors.source;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.clocktwin.internal.connectors.decode.record.Raw;
import org.clocktwin.internal.text.InputException;
import org.jspecify.annotations.Nullable;

/**
 * How far a source has come. Stores keep its text, so its keys and those of every position never change.
 *
 * @param cycles how many it has given, from which {@code cycle_time} makes their times
 * @param leftSideChecksum of the next record, if that holds both sides of the line and only the left is stored yet
 */
record Bookmark(JsonNode position, long cycles, @Nullable Long leftSideChecksum) {

    static final Bookmark START = new Bookmark(MissingNode.getInstance(), 0, null);

    private static final ObjectMapper JSON = new ObjectMapper();

    static Bookmark parse(@Nullable String text) {
        if (text == null) {
            return START;
        }
        try {
            JsonNode json = JSON.readTree(text);
            return new Bookmark(
                    json.path("at"),
                    json.path("cycles").asLong(),
                    json.has("half") ? json.get("half").asLong() : null);
        } catch (JsonProcessingException damaged) {
            throw new InputException("the store holds a damaged bookmark of a source", damaged);
        }
    }

    Bookmark withLeftSideOf(Raw pair) {
        return new Bookmark(position, cycles, Checksums.of(pair.text()));
    }

    boolean hasLeftSideOf(Raw pair) {
        return leftSideChecksum != null && leftSideChecksum == Checksums.of(pair.text());
    }

    String text() {
        ObjectNode json = JSON.createObjectNode().put("cycles", cycles);
        if (!position.isMissingNode()) {
            json.set("at", position);
        }
        return (leftSideChecksum == null ? json : json.put("half", leftSideChecksum)).toString();
    }
}
