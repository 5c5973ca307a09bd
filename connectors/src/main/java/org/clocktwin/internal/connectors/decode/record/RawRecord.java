package org.clocktwin.internal.connectors.decode.record;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.clocktwin.internal.cycle.Refusal;
import org.jspecify.annotations.Nullable;

/** One record's values as text, under the laboratory's names. */
public final class RawRecord implements Raw {
    public static final int MAX_COLUMNS = 4096;

    private static final int MAX_ECHOED_LIST_CHARACTERS = 1000;
    private static final BitSet NO_LITERALS = new BitSet(0);

    private final long line;
    private final List<Column> columns;
    private final String[] cells;
    private final BitSet literals;
    private final boolean isRow;
    private final @Nullable String text;

    private RawRecord(
            long line, List<Column> columns, String[] cells, BitSet literals, boolean isRow, @Nullable String text) {
        this.line = line;
        this.columns = columns;
        this.cells = cells;
        this.literals = literals;
        this.isRow = isRow;
        this.text = text;
    }

    /** A row of a table, with a trimmed cell for each column. Rows that share one list of columns decode fastest. */
    public static RawRecord row(long line, List<Column> columns, String[] cells) {
        return new RawRecord(line, columns, cells, NO_LITERALS, true, null);
    }

    public static Builder builder() {
        return new Builder();
    }

    @Override
    public long line() {
        return line;
    }

    public List<Column> columns() {
        return columns;
    }

    /** Empty where the record has a null or an empty cell. */
    public String cell(int column) {
        return cells[column];
    }

    /** Whether the cell is a number, boolean, array or object in JSON's spelling, as opposed to someone's text. */
    public boolean isLiteral(int column) {
        return literals.get(column);
    }

    /** Whether its columns are those of a whole table, so that a fault in them is the table's. */
    public boolean isRow() {
        return isRow;
    }

    @Override
    public int size() {
        int size = text == null ? 0 : text.length();
        for (String cell : cells) {
            size += cell.length() + 1;
        }
        return size;
    }

    @Override
    public String text() {
        if (text != null) {
            return text;
        }
        StringBuilder json = new StringBuilder("{");
        for (int i = 0; i < columns.size(); i++) {
            if (!isRow && !columns.get(i).kept() && isPartOfAnother(i)) {
                continue;
            }
            appendQuoted(columns.get(i).path(), json.append(json.length() == 1 ? "" : ","))
                    .append(':');
            if (isLiteral(i)) {
                json.append(cells[i]);
            } else {
                appendQuoted(cells[i], json);
            }
        }
        return json.append('}').toString();
    }

    /** A nested value follows its parts, and gives them again when it is parsed. */
    private boolean isPartOfAnother(int column) {
        int whole = column;
        while (whole < columns.size() && !columns.get(whole).kept()) {
            whole++;
        }
        return whole < columns.size()
                && isLiteral(whole)
                && columns.get(column).path().startsWith(columns.get(whole).path());
    }

    /** Appends a text as a JSON string. */
    public static StringBuilder appendQuoted(String text, StringBuilder json) {
        JsonStringEncoder.getInstance().quoteAsString(text, json.append('"'));
        return json.append('"');
    }

    /** Collects a record from a format that has types. */
    public static final class Builder {
        private final List<Column> columns = new ArrayList<>();
        private final List<String> cells = new ArrayList<>();
        private final BitSet literals = new BitSet();

        private Builder() {}

        /** Adds a number, a boolean, a null, or anything else by its text, such as a string or an instant. */
        public Builder add(String name, @Nullable Object value) {
            return add(Column.named(name), value);
        }

        public Builder add(Column column, @Nullable Object value) {
            if (value instanceof Double number) {
                return addLiteral(column, NumberOutput.toString(number.doubleValue(), true));
            }
            if (value instanceof Number || value instanceof Boolean) {
                return addLiteral(column, value.toString());
            }
            columns.add(column);
            cells.add(value == null ? "" : Cells.trim(value.toString()));
            return this;
        }

        /** Adds a value in JSON's spelling, in which NaN and Infinity are numbers. */
        public Builder addLiteral(Column column, String json) {
            literals.set(cells.size());
            columns.add(column);
            cells.add(json);
            return this;
        }

        /** Adds the values of one of a shot's files, under that file's name if it has one. Traces are left out. */
        public Builder addAll(String container, RawRecord other) {
            for (int i = 0; i < other.columns.size(); i++) {
                if (other.isLiteral(i) && other.cells[i].length() > MAX_ECHOED_LIST_CHARACTERS) {
                    continue;
                }
                literals.set(cells.size(), other.isLiteral(i));
                columns.add(
                        container.isEmpty()
                                ? other.columns.get(i)
                                : other.columns.get(i).within(container));
                cells.add(other.cells[i]);
            }
            return this;
        }

        public Raw build(long line) {
            return build(line, null, false);
        }

        /** With the JSON object that it was parsed from. */
        public Raw build(long line, String json) {
            return build(line, json, false);
        }

        /** As one of many with the same columns, so that a missing column stops the whole input with one error. */
        public Raw buildRow(long line) {
            return build(line, null, true);
        }

        private Raw build(long line, @Nullable String json, boolean isRow) {
            RawRecord record = new RawRecord(line, columns, cells.toArray(String[]::new), literals, isRow, json);
            if (columns.size() > MAX_COLUMNS) {
                String cause = "the record has more than " + MAX_COLUMNS + " fields";
                return new Unreadable(line, record.text(), Refusal.Code.LIMIT, cause);
            }
            return record;
        }
    }
}
