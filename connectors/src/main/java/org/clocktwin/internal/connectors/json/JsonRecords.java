package org.clocktwin.internal.connectors.json;

import static org.clocktwin.internal.connectors.decode.record.RawRecord.appendQuoted;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.regex.Pattern;
import org.clocktwin.internal.connectors.decode.record.Cells;
import org.clocktwin.internal.connectors.decode.record.Column;
import org.clocktwin.internal.connectors.decode.record.Raw;
import org.clocktwin.internal.connectors.decode.record.RawRecord;
import org.clocktwin.internal.cycle.Refusal;
import org.jspecify.annotations.Nullable;

/** Parses one JSON object as Python writes it, with its bare NaN, and keeps every digit of its numbers. */
public final class JsonRecords {
    private static final int MAX_DEPTH = 32;
    private static final int MAX_TOKEN_CHARACTERS = 1000;
    private static final int MAX_PATH_CHARACTERS = 256;

    /** Longer arrays are traces, whose elements no mapping will want one by one. */
    private static final int MAX_ADDRESSABLE_ELEMENTS = 8;

    private static final Pattern JACKSON_DETAILS =
            Pattern.compile("(?s)( \\(start marker at| \\(for \\w+ starting at|: enable `|: maybe a).*");

    static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
            .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(MAX_DEPTH)
                    .maxNameLength(MAX_TOKEN_CHARACTERS)
                    .maxNumberLength(MAX_TOKEN_CHARACTERS)
                    .build())
            .build();

    private final JsonParser parser;
    private final RawRecord.Builder record = RawRecord.builder();
    private int addressable;

    private JsonRecords(JsonParser parser) {
        this.parser = parser;
    }

    /** The record in a text that should hold exactly one object. The parts of nested values get dotted names. */
    public static Raw parse(String text, long line) {
        return text.length() > Raw.MAX_CHARACTERS ? Raw.Unreadable.tooLong(line, text) : parseAnySize(text, line);
    }

    /** For a file that is one record, and may hold traces beside it. */
    public static Raw parseAnySize(String text, long line) {
        String json = Cells.trim(text);
        if (!json.startsWith("{")) {
            return Raw.Unreadable.malformed(line, text, "a cycle must be a JSON object, not " + Cells.quote(json));
        }
        try (JsonParser parser = FACTORY.createParser(json)) {
            RawRecord.Builder record = new JsonRecords(parser).readObject();
            if (parser.nextToken() != null) {
                return Raw.Unreadable.malformed(line, text, "more follows the JSON object; send one cycle a line");
            }
            return record.build(line, json);
        } catch (StreamConstraintsException beyond) {
            String limits =
                    MAX_DEPTH + " levels of nesting, and " + MAX_TOKEN_CHARACTERS + " characters in a name or number";
            return new Raw.Unreadable(line, text, Refusal.Code.LIMIT, "the JSON is beyond the limits of " + limits);
        } catch (JsonEOFException cut) {
            return Raw.Unreadable.malformed(line, text, "the JSON object is cut short");
        } catch (JsonProcessingException broken) {
            return Raw.Unreadable.malformed(line, text, "this is not JSON: " + plainly(broken));
        } catch (IOException impossibleInMemory) {
            throw new UncheckedIOException(impossibleInMemory);
        }
    }

    private static String plainly(JsonProcessingException failure) {
        return JACKSON_DETAILS
                .matcher(failure.getOriginalMessage())
                .replaceFirst("")
                .replaceAll("\\p{Cntrl}", "?");
    }

    private RawRecord.Builder readObject() throws IOException {
        parser.nextToken();
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            Column column = Column.named(parser.currentName());
            if (parser.nextToken().isStructStart()) {
                StringBuilder whole = new StringBuilder();
                copy(column, whole);
                record.addLiteral(column, whole.toString());
            } else {
                addScalar(column);
            }
        }
        return record;
    }

    private void addScalar(Column column) throws IOException {
        switch (parser.currentToken()) {
            case VALUE_STRING -> record.add(column, parser.getText());
            case VALUE_NULL -> record.add(column, null);
            default -> record.addLiteral(column, parser.getText());
        }
    }

    /** Copies a nested value as strict JSON, and offers its scalars to the mapping, unless the column is null. */
    private void copy(@Nullable Column column, StringBuilder json) throws IOException {
        JsonToken token = parser.currentToken();
        if (token.isStructStart()) {
            copyMembers(column, token == JsonToken.START_OBJECT, json);
            return;
        }
        if (column != null && addressable++ < RawRecord.MAX_COLUMNS / 2) {
            addScalar(column);
        }
        if (token == JsonToken.VALUE_STRING) {
            appendQuoted(parser.getText(), json);
        } else {
            json.append(Cells.isNotANumber(parser.getText()) ? "null" : parser.getText());
        }
    }

    private void copyMembers(@Nullable Column parent, boolean isObject, StringBuilder json) throws IOException {
        json.append(isObject ? '{' : '[');
        for (int i = 0; !parser.nextToken().isStructEnd(); i++) {
            json.append(i == 0 ? "" : ",");
            Column member = null;
            if (isObject) {
                String key = parser.currentName();
                appendQuoted(key, json).append(':');
                parser.nextToken();
                if (parent != null) {
                    member = new Column(
                            parent.path() + "." + key, parent.name().isEmpty() ? "" : parent.name() + "." + key, false);
                }
            } else if (parent != null && i < MAX_ADDRESSABLE_ELEMENTS) {
                member = new Column(parent.path() + "[" + i + "]", "", false);
            }
            copy(member == null || member.path().length() > MAX_PATH_CHARACTERS ? null : member, json);
        }
        json.append(isObject ? '}' : ']');
    }
}
