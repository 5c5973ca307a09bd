package org.clocktwin.internal.connectors.decode;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.clocktwin.internal.connectors.decode.mapping.Mapping;
import org.clocktwin.internal.connectors.decode.mapping.ValueSpellings;
import org.clocktwin.internal.connectors.decode.record.Cells;
import org.clocktwin.internal.connectors.decode.record.ColumnName;
import org.clocktwin.internal.connectors.decode.record.NumberParser;
import org.clocktwin.internal.connectors.decode.record.OtherFieldsColumn;
import org.clocktwin.internal.connectors.decode.record.RawRecord;
import org.clocktwin.internal.connectors.decode.time.DateText;
import org.clocktwin.internal.connectors.decode.time.TimeFormat;
import org.clocktwin.internal.cycle.BadFieldException;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.Field;
import org.clocktwin.internal.cycle.FieldReader;
import org.clocktwin.internal.cycle.OtherField;
import org.clocktwin.internal.cycle.Side;
import org.jspecify.annotations.Nullable;

/** The typed fields of one raw record; of one side of it, if it holds a pair. */
final class RecordFields implements FieldReader {
    private static final Pattern DURATION = Pattern.compile("(\\d{1,6}):(\\d\\d):(\\d\\d(?:[.,]\\d{1,9})?)");
    private static final Pattern MIDNIGHT = Pattern.compile("[T ]0?0:00(?::00)?$");
    private static final ColumnName UNNAMED = ColumnName.of("");

    private final RawRecord record;
    private final ColumnPlan plan;
    private final @Nullable Side side;
    private final DecoderState state;
    private final Mapping mapping;

    RecordFields(RawRecord record, ColumnPlan plan, @Nullable Side side, DecoderState state) {
        this.record = record;
        this.plan = plan;
        this.side = side;
        this.state = state;
        this.mapping = state.mapping();
    }

    @Override
    public @Nullable String text(Field field) {
        if (field == Field.SIDE && side != null) {
            return side.label();
        }
        FieldText value = value(field);
        if (value == null) {
            return null;
        }
        String text = value.text();
        if (value.isLiteral() && (text.startsWith("[") || text.startsWith("{"))) {
            throw new BadFieldException(field, "must be a single value, not " + Cells.quote(text));
        }
        return switch (field) {
            case ID -> side == null ? unguarded(text) : text + "/" + side.label();
            case KIND -> text.toLowerCase(Locale.ROOT);
            case SIDE -> ValueSpellings.side(text);
            case INITIAL_STATE -> ValueSpellings.initialState(text);
            default -> state.labels().normalised(unguarded(text));
        };
    }

    @Override
    public @Nullable Double number(Field field) {
        if (field == Field.ELAPSED_S && isTimeElapsed()) {
            return elapsedSeconds();
        }
        if (field != Field.LATTICE_DEPTH_ER || !plan.echoesDepth()) {
            return finiteNumber(field);
        }
        try {
            return finiteNumber(field);
        } catch (BadFieldException onlyEchoed) {
            return null;
        }
    }

    private @Nullable Double finiteNumber(Field field) {
        FieldText value = value(field);
        return value == null ? null : value.finiteNumber(field, state);
    }

    @Override
    public @Nullable BigDecimal decimal(Field field) {
        FieldText value = value(field);
        if (value == null) {
            return null;
        }
        // One spelling for each number, so that 1.50 and 1.5e0 make equal cycles.
        BigDecimal stripped = value.exact(field, state).stripTrailingZeros();
        return stripped.scale() < 0 ? stripped.setScale(0, RoundingMode.UNNECESSARY) : stripped;
    }

    @Override
    public @Nullable Boolean flag(Field field) {
        FieldText value = value(field);
        return value == null ? null : ValueSpellings.flag(field, value.text());
    }

    @Override
    public @Nullable Instant time(Field field) {
        FieldText value = isTimeElapsed() ? null : value(field);
        if (value == null) {
            return null;
        }
        ColumnName name = value.binding() == null ? UNNAMED : value.binding().name();
        BigDecimal count = value.timeCount(state);
        return count == null
                ? state.times().ofText(dated(value.text()), name)
                : state.times().ofCount(count, name);
    }

    @Override
    public List<OtherField> others() {
        if (plan.kept().isEmpty()) {
            return List.of();
        }
        List<OtherField> others = new ArrayList<>(plan.kept().size());
        for (ColumnPlan.Kept kept : plan.kept()) {
            String cell = record.cell(kept.column());
            boolean isLiteral = record.isLiteral(kept.column());
            if (plan.isOwnOutput()
                    && record.isRow()
                    && kept.name().equals(OtherFieldsColumn.NAME)
                    && cell.startsWith("{")) {
                others.addAll(OtherFieldsColumn.parse(cell));
            } else if (!cell.isEmpty() && !cell.equalsIgnoreCase("nan") && !(isLiteral && Cells.isNotANumber(cell))) {
                others.add(new OtherField(
                        kept.name(), unguarded(cell), isLiteral || (record.isRow() && NumberParser.isJson(cell))));
            }
        }
        return others;
    }

    /** The time as a count of seconds or days, with the mapping's scale; null if it is written as a date. */
    @Nullable
    BigDecimal timeCount() {
        FieldText value = value(Field.TIME);
        return value == null ? null : value.timeCount(state);
    }

    /** A time of day with the date column's day before it; any other text as it is. */
    String dated(String time) {
        if (plan.dateColumn() < 0 || !DateText.isTimeOfDay(time)) {
            return time;
        }
        return MIDNIGHT.matcher(record.cell(plan.dateColumn())).replaceFirst("") + " " + time;
    }

    boolean isEmptyCycle() {
        return Cycle.Kind.EMPTY.label().equals(readableText(Field.KIND));
    }

    /** Null for a value that will be refused when the whole record is read. */
    @Nullable
    String readableText(Field field) {
        try {
            return text(field);
        } catch (BadFieldException unreadable) {
            return null;
        }
    }

    static boolean isGap(Field field, String cell) {
        if (cell.isEmpty()) {
            return true;
        }
        if (field.type() == Field.Type.TEXT) {
            return cell.equalsIgnoreCase("nan");
        }
        char first = cell.charAt(0);
        return (first < '0' || first > '9') && Cells.isNotANumber(cell);
    }

    private @Nullable FieldText value(Field field) {
        Binding binding = plan.bindings().get(field);
        if (binding == null) {
            return supplied(
                    mapping.constants().getOrDefault(field, mapping.fills().get(field)));
        }
        String cell = record.cell(binding.column(side));
        if (isGap(field, cell)) {
            String fill = mapping.fills().get(field);
            if (fill == null && !plan.isOwnOutput() && matters(field)) {
                state.gaps().check(field, cell);
            }
            return supplied(fill);
        }
        state.gaps().sawValue(field);
        Map<String, String> labels = mapping.labels().get(field);
        return labels == null
                ? new FieldText(cell, binding, record.isLiteral(binding.column(side)))
                : new FieldText(ValueSpellings.translate(field, cell, labels), null, true);
    }

    private static @Nullable FieldText supplied(@Nullable String text) {
        return text == null || text.equals(Mapping.AS_PROFILE) ? null : new FieldText(text, null, true);
    }

    /** Whether a default in this field's place would be used at all. */
    private boolean matters(Field field) {
        return switch (field) {
            case REFERENCE_ATOM_NUMBER -> value(Field.MEASURED_SHIFT_HZ) != null;
            case BACKGROUND -> value(Field.GROUND) != null && value(Field.EXCITED) != null;
            case LATTICE_DEPTH_ER -> plan.usesDepth() && !isEmptyCycle();
            case PULSE_AREA_PI, DARK_TIME_S, PULSE_TIME_S, INITIAL_STATE, LOCK_HALF_WIDTH_HZ, DENSITY_SCALE ->
                !isEmptyCycle();
            default -> true;
        };
    }

    private boolean isTimeElapsed() {
        return mapping.timeFormat() == TimeFormat.ELAPSED
                && !plan.isOwnOutput()
                && plan.bindings().containsKey(Field.TIME);
    }

    private @Nullable Double elapsedSeconds() {
        FieldText value = value(Field.TIME);
        if (value == null) {
            return null;
        }
        Matcher clock = DURATION.matcher(value.text());
        if (!clock.matches()) {
            return value.exact(Field.TIME, state).doubleValue();
        }
        long minutes = 60 * Long.parseLong(clock.group(1)) + Long.parseLong(clock.group(2));
        return new BigDecimal(clock.group(3).replace(',', '.'))
                .add(BigDecimal.valueOf(60 * minutes))
                .doubleValue();
    }

    private String unguarded(String text) {
        return plan.isOwnOutput() && record.isRow() ? Cells.unguard(text) : text;
    }
}
