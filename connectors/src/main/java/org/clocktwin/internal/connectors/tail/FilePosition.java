package org.clocktwin.internal.connectors.tail;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Optional;

/**
 * The end of a line in a file. The checksum covers every line up to it, so it finds the file again under any name, and
 * is not fooled by another one of the same name or size.
 *
 * @param file its name when it was read
 * @param isPastTheRest whether the file's last line, which follows it and has no line end, has been taken too
 */
record FilePosition(String file, long line, long checksum, boolean isPastTheRest) {

    static Optional<FilePosition> of(JsonNode position) {
        return position.has("line")
                ? Optional.of(new FilePosition(
                        position.path("file").asText(),
                        position.path("line").asLong(),
                        position.path("checksum").asLong(),
                        position.has("rest")))
                : Optional.empty();
    }

    FilePosition pastTheRest() {
        return new FilePosition(file, line, checksum, true);
    }

    JsonNode toJson() {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("file", file)
                .put("line", line)
                .put("checksum", checksum);
        return isPastTheRest ? json.put("rest", true) : json;
    }
}
