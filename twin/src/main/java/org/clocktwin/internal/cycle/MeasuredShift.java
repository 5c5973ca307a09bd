package org.clocktwin.internal.cycle;

import org.jspecify.annotations.Nullable;

/**
 * The laboratory's own measurement, in optical hertz: the line at the cycle's atom number minus the line at the
 * reference, which is 0 atoms unless given.
 */
public record MeasuredShift(
        double shiftHz, @Nullable Double sigmaHz, @Nullable Double referenceAtomNumber) {

    static @Nullable MeasuredShift readFrom(FieldReader fields) {
        Double shiftHz = fields.number(Field.MEASURED_SHIFT_HZ);
        Double sigmaHz = Conditions.positive(fields, Field.MEASURED_SHIFT_SIGMA_HZ);
        Double reference = Conditions.notNegative(fields, Field.REFERENCE_ATOM_NUMBER);
        return shiftHz == null ? null : new MeasuredShift(shiftHz, sigmaHz, reference);
    }

    void writeTo(FieldWriter out) {
        out.number(Field.MEASURED_SHIFT_HZ, shiftHz);
        out.number(Field.MEASURED_SHIFT_SIGMA_HZ, sigmaHz);
        out.number(Field.REFERENCE_ATOM_NUMBER, referenceAtomNumber);
    }
}
