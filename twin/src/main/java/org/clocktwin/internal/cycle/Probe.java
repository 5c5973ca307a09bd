package org.clocktwin.internal.cycle;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * Where the laser was, as the laboratory logged it, from any origin.
 *
 * @param lockHz the servo's centre for this probe; without a side, the measured line centre
 */
public record Probe(
        @Nullable Side side,
        @Nullable BigDecimal probeHz,
        @Nullable BigDecimal lockHz) {
    private static final BigDecimal LARGEST_HZ = new BigDecimal("1e16");

    public boolean hasFrequency() {
        return probeHz != null || lockHz != null;
    }

    static Probe readFrom(FieldReader fields) {
        String side = fields.text(Field.SIDE);
        return new Probe(
                side == null ? null : Side.parse(side),
                frequency(fields, Field.PROBE_HZ),
                frequency(fields, Field.LOCK_HZ));
    }

    void writeTo(FieldWriter out) {
        out.text(Field.SIDE, side == null ? null : side.label());
        out.decimal(Field.PROBE_HZ, probeHz);
        out.decimal(Field.LOCK_HZ, lockHz);
    }

    private static @Nullable BigDecimal frequency(FieldReader fields, Field field) {
        BigDecimal hertz = fields.decimal(field);
        if (hertz != null && hertz.abs().compareTo(LARGEST_HZ) > 0) {
            throw new BadFieldException(field, "is beyond any optical frequency: " + hertz);
        }
        return hertz;
    }
}
