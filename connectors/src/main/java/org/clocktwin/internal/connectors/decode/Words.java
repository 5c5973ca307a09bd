package org.clocktwin.internal.connectors.decode;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.clocktwin.internal.cycle.BadFieldException;
import org.clocktwin.internal.cycle.Field;
import org.clocktwin.internal.cycle.Side;

/** The ways in which laboratories write the values that are one of a few. */
final class Words {
    private Words() {}

    static String side(String text) {
        if (text.equals("left") || text.equals("right")) {
            return text;
        }
        return switch (Numbers.labelKey(text.toLowerCase(Locale.ROOT))) {
            case "l", "-", "−", "-1" -> Side.LEFT.label();
            case "r", "+", "1" -> Side.RIGHT.label();
            default -> text;
        };
    }

    static String initialState(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "ground" -> "g";
            case "excited" -> "e";
            default -> text;
        };
    }

    static boolean flag(Field field, String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "true", "t", "yes", "y", "1" -> true;
            case "false", "f", "no", "n", "0" -> false;
            default ->
                switch (Numbers.labelKey(text)) {
                    case "1" -> true;
                    case "0" -> false;
                    default ->
                        throw new BadFieldException(
                                field,
                                "must be true, false, 1 or 0, not " + Cells.quote(text)
                                        + ". Translate other flags with --label " + field.label() + ":true=THEIRS");
                };
        };
    }

    /** Our label for theirs. One that the mapping leaves out is refused, or it would become a lock of its own. */
    static String translate(Field field, String theirs, Map<String, String> labels) {
        String ours = labels.get(Numbers.labelKey(theirs));
        if (ours == null && !labels.containsValue(theirs)) {
            throw new BadFieldException(
                    field,
                    "is " + Cells.quote(theirs) + ", but --label translates only "
                            + Notes.abridged(List.copyOf(labels.keySet())));
        }
        return ours == null ? theirs : ours;
    }
}
