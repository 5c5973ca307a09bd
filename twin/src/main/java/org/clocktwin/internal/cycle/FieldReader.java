package org.clocktwin.internal.cycle;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Gives typed fields from some format. An absent field is null, and so is an empty or NaN one. A value of the wrong
 * type is a {@link BadFieldException}.
 */
public interface FieldReader {

    @Nullable
    String text(Field field);

    /** A finite number, or null. */
    @Nullable
    Double number(Field field);

    @Nullable
    BigDecimal decimal(Field field);

    @Nullable
    Boolean flag(Field field);

    @Nullable
    Instant time(Field field);

    List<OtherField> others();

    /** The constant that a text field names, in any case. */
    default <E> @Nullable E choice(Field field, List<E> constants, Function<E, String> label) {
        String text = text(field);
        if (text == null) {
            return null;
        }
        for (E constant : constants) {
            if (label.apply(constant).equalsIgnoreCase(text)) {
                return constant;
            }
        }
        String allowed = constants.stream().map(label).collect(Collectors.joining(" or "));
        throw new BadFieldException(field, "must be " + allowed + ", not \"" + text + "\"");
    }
}
