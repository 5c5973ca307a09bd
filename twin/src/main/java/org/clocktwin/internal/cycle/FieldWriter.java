package org.clocktwin.internal.cycle;

import java.math.BigDecimal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Takes typed fields into some format, in the order of {@link Field}. A null is an absent field. */
public interface FieldWriter {

    void text(Field field, @Nullable String value);

    void number(Field field, @Nullable Double value);

    void decimal(Field field, @Nullable BigDecimal value);

    void flag(Field field, @Nullable Boolean value);

    void time(Field field, @Nullable Instant value);

    void other(OtherField field);
}
