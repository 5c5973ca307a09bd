package org.clocktwin.internal.cycle;

import org.jspecify.annotations.Nullable;

/**
 * What the detector saw, in its own units. A value that the laboratory logged as NaN is null.
 *
 * @param counts the raw signals, where the laboratory gave them
 * @param meanExcitation the mean over the dark time, where it is known beside the readout
 */
public record Readout(
        @Nullable Double atomNumber,
        @Nullable Double excitationFraction,
        @Nullable Counts counts,
        @Nullable Double meanExcitation) {

    /** Allows for values that a laboratory rounded after computing them from the same counts. */
    private static final double ROUNDING = 0.01;

    /** Ground and excited signals, each with the background in it. */
    public record Counts(
            double ground, double excited, @Nullable Double background) {
        double atomNumber() {
            return ground + excited - 2 * backgroundOrZero();
        }

        double excitationFraction() {
            return (excited - backgroundOrZero()) / atomNumber();
        }

        private double backgroundOrZero() {
            return background == null ? 0 : background;
        }
    }

    static Readout readFrom(FieldReader fields) {
        Double atomNumber = fields.number(Field.ATOM_NUMBER);
        Double excitation = fields.number(Field.EXCITATION_FRACTION);
        Double ground = fields.number(Field.GROUND);
        Double excited = fields.number(Field.EXCITED);
        Double background = fields.number(Field.BACKGROUND);
        Counts counts = ground == null || excited == null ? null : new Counts(ground, excited, background);
        if (counts != null) {
            atomNumber = reconcile(Field.ATOM_NUMBER, atomNumber, counts.atomNumber());
            excitation = reconcile(Field.EXCITATION_FRACTION, excitation, counts.excitationFraction());
        }
        return new Readout(atomNumber, excitation, counts, fields.number(Field.MEAN_EXCITATION));
    }

    void writeTo(FieldWriter out) {
        out.number(Field.ATOM_NUMBER, atomNumber);
        out.number(Field.EXCITATION_FRACTION, excitationFraction);
        if (counts != null) {
            out.number(Field.GROUND, counts.ground());
            out.number(Field.EXCITED, counts.excited());
            out.number(Field.BACKGROUND, counts.background());
        }
        out.number(Field.MEAN_EXCITATION, meanExcitation);
    }

    private static @Nullable Double reconcile(Field field, @Nullable Double given, double counted) {
        if (!Double.isFinite(counted)) {
            return given;
        }
        if (given == null) {
            return counted;
        }
        double scale = field == Field.ATOM_NUMBER ? Math.abs(counted) : Math.max(1, Math.abs(counted));
        if (Math.abs(given - counted) > ROUNDING * scale) {
            throw new BadFieldException(
                    field,
                    "is " + given + ", but ground, excited and background give " + counted + "; send one or the other");
        }
        return given;
    }
}
