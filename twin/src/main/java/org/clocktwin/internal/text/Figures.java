package org.clocktwin.internal.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers as a physicist would write them in a sentence. */
public final class Figures {
    private Figures() {}

    /** Rounded to some significant digits, without an exponent unless it is very large or small. */
    public static String of(double value, int digits) {
        if (!Double.isFinite(value)) {
            return String.valueOf(value);
        }
        BigDecimal rounded =
                BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
        boolean plain = value == 0 || (Math.abs(value) >= 1e-5 && Math.abs(value) < 1e10);
        return plain
                ? rounded.toPlainString()
                : String.format(Locale.ROOT, "%." + Math.max(0, rounded.precision() - 1) + "e", value);
    }

    /** The sigma to two digits, and the value to the same place. */
    public static String withSigma(double value, double sigma) {
        if (!(sigma > 0) || !Double.isFinite(sigma)) {
            return of(value, 6) + " ± " + of(sigma, 2);
        }
        int decimals = Math.max(0, Math.min(12, 1 - (int) Math.floor(Math.log10(sigma))));
        String format = "%." + decimals + "f";
        return String.format(Locale.ROOT, format + " ± " + format, value, sigma);
    }

    /** A length of time in the unit that suits it. */
    public static String duration(double seconds) {
        if (seconds < 120) {
            return of(seconds, 2) + " s";
        }
        if (seconds < 2 * 3600) {
            return of(seconds / 60, 2) + " min";
        }
        return seconds < 2 * 86_400 ? of(seconds / 3600, 2) + " h" : of(seconds / 86_400, 2) + " days";
    }
}
