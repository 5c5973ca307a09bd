package org.clocktwin.internal.connectors.table;

import com.fasterxml.jackson.core.io.NumberOutput;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.clocktwin.internal.connectors.decode.Cells;
import org.clocktwin.internal.connectors.json.JsonOutput;
import org.clocktwin.internal.cycle.Field;
import org.clocktwin.internal.cycle.FieldWriter;
import org.clocktwin.internal.cycle.OtherField;
import org.jspecify.annotations.Nullable;

/**
 * Writes results, or bare cycles, as CSV that reads back exactly. A stream's header cannot wait for its end, so every
 * field has a column, empty where it is unknown.
 */
public final class CsvOutput {
    /** Holds, as JSON, a laboratory's fields that the first record did not have. */
    private static final String OTHER_FIELDS = "other_fields";

    /** A spreadsheet may do this sum, but nothing worse; and guarding +9/2 would hide it from every script. */
    private static final Pattern SIGNED_NUMBER = Pattern.compile("[+-][\\d./]*(?:[eE][+-]?\\d+)?");

    private final CsvWriter csv;
    private final List<Field> fields;
    private final Row row;

    /** Writes the header: these fields, then the laboratory's own by these names. */
    public CsvOutput(Writer out, List<Field> fields, List<String> otherNames) {
        this.csv = CsvWriter.builder()
                .lineDelimiter(LineDelimiter.LF)
                .bufferSize(1 << 16)
                .build(out);
        this.fields = List.copyOf(fields);
        List<String> others =
                otherNames.stream().filter(name -> !name.equals(OTHER_FIELDS)).toList();
        this.row = new Row(others);
        csv.writeRecord(
                Stream.of(fields.stream().map(Field::label), others.stream().map(Cells::guard), Stream.of(OTHER_FIELDS))
                        .flatMap(names -> names)
                        .toList());
    }

    /** Writes one row, as in {@code write(result::writeTo)}. */
    public void write(Consumer<FieldWriter> record) {
        Arrays.fill(row.cells, "");
        row.late.clear();
        record.accept(row);
        if (!row.late.isEmpty()) {
            row.cells[row.cells.length - 1] = JsonOutput.ofOthers(row.late);
        }
        csv.writeRecord(row.cells);
    }

    public void flush() throws IOException {
        csv.flush();
    }

    private static String asText(String text) {
        String guarded = Cells.guard(text);
        return guarded.length() > text.length() && SIGNED_NUMBER.matcher(text).matches() ? text : guarded;
    }

    private final class Row implements FieldWriter {
        private final Map<Field, Integer> columnOfField = new EnumMap<>(Field.class);
        private final Map<String, Integer> columnOfOther = new HashMap<>();
        private final List<OtherField> late = new ArrayList<>();
        private final String[] cells;

        Row(List<String> others) {
            fields.forEach(field -> columnOfField.put(field, columnOfField.size()));
            others.forEach(name -> columnOfOther.put(name, fields.size() + columnOfOther.size()));
            columnOfOther.put(OTHER_FIELDS, fields.size() + others.size());
            cells = new String[fields.size() + others.size() + 1];
        }

        @Override
        public void text(Field field, @Nullable String value) {
            put(field, value == null ? null : asText(value));
        }

        @Override
        public void number(Field field, @Nullable Double value) {
            put(
                    field,
                    value == null || !Double.isFinite(value) ? null : NumberOutput.toString(value.doubleValue(), true));
        }

        @Override
        public void decimal(Field field, @Nullable BigDecimal value) {
            put(field, value == null ? null : value.toPlainString());
        }

        @Override
        public void flag(Field field, @Nullable Boolean value) {
            put(field, value == null ? null : value.toString());
        }

        @Override
        public void time(Field field, @Nullable Instant value) {
            put(field, value == null ? null : value.toString());
        }

        @Override
        public void other(OtherField field) {
            Integer column = columnOfOther.get(field.name());
            if (column == null) {
                late.add(field);
            } else {
                cells[column] = field.literal() ? field.text() : asText(field.text());
            }
        }

        private void put(Field field, @Nullable String text) {
            Integer column = columnOfField.get(field);
            if (text != null && column != null) {
                cells[column] = text;
            }
        }
    }
}
