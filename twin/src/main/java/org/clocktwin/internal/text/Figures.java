package org.clocktwin.internal.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;

/** Numbers as a physicist would write them, in a terminal and on a page. */
public final class Figures {
    private static final int SIGMA_DIGITS = 2;
    private static final int DIGITS_WITHOUT_SIGMA = 6;
    private static final int MAX_PLAIN_DECIMALS = 12;
    private static final String SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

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

    /** The same rounding, as a number. */
    public static double rounded(double value, int digits) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value).round(new MathContext(digits)).doubleValue()
                : value;
    }

    /** The sigma to two digits, and the value to the same place. */
    public static String withSigma(double value, double sigma) {
        return toPlaceOf(value, sigma) + " ± " + toPlaceOf(sigma, sigma);
    }

    /** The value alone, to the decimal place of its sigma's second digit. */
    public static String toPlaceOf(double value, double sigma) {
        if (!(sigma > 0) || !Double.isFinite(sigma)) {
            return of(value, DIGITS_WITHOUT_SIGMA);
        }
        BigDecimal shown = BigDecimal.valueOf(sigma).round(new MathContext(SIGMA_DIGITS));
        return fixed(value, shown.scale() + SIGMA_DIGITS - shown.precision());
    }

    /**
     * To a number of decimals, which is negative for tens, hundreds and so on. A long row of zeros becomes an exponent.
     */
    public static String fixed(double value, int decimals) {
        if (!Double.isFinite(value)) {
            return String.valueOf(value);
        }
        BigDecimal rounded = BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_UP);
        return Math.abs(decimals) > MAX_PLAIN_DECIMALS ? rounded.toString().replace('E', 'e') : rounded.toPlainString();
    }

    /** Numbers from this class as a page shows them: with a true minus sign, and a dash for what is not known. */
    public static String typeset(String numbers) {
        return numbers.startsWith("NaN") ? "—" : numbers.replace('-', '−').replace("NaN", "—");
    }

    /** A unit of frequency. */
    public record HertzUnit(String symbol, double hertz) {}

    /** The unit in which a frequency of this size is at least 0.1 and under 100; hertz for larger ones. */
    public static HertzUnit unitFor(double hertz) {
        double size = Math.abs(hertz);
        if (size == 0 || !(size < 0.1)) {
            return new HertzUnit("Hz", 1);
        }
        if (size >= 1e-4) {
            return new HertzUnit("mHz", 1e-3);
        }
        return size >= 1e-7 ? new HertzUnit("µHz", 1e-6) : new HertzUnit("nHz", 1e-9);
    }

    /** With the unit that suits it, as in "0.28 mHz". */
    public static String hertz(double hertz, int digits) {
        HertzUnit unit = unitFor(hertz);
        return of(hertz / unit.hertz(), digits) + " " + unit.symbol();
    }

    /** With the unit that suits it, as in "0.279 ± 0.035 mHz". */
    public static String hertzWithSigma(double hertz, double sigmaHz) {
        HertzUnit unit = unitFor(Math.max(Math.abs(hertz), sigmaHz));
        return withSigma(hertz / unit.hertz(), sigmaHz / unit.hertz()) + " " + unit.symbol();
    }

    /** With a common power of ten, as in "(6.50 ± 0.82)e-19". */
    public static String scientificWithSigma(double value, double sigma) {
        double size = Math.max(Math.abs(value), sigma);
        if (size == 0 || !Double.isFinite(size)) {
            return withSigma(value, sigma);
        }
        int exponent = (int) Math.floor(Math.log10(size));
        double power = Math.pow(10, exponent);
        return "(" + withSigma(value / power, sigma / power) + ")e" + exponent;
    }

    /** Plain, or with a common power of ten if both numbers are small. */
    public static String compactWithSigma(double value, double sigma) {
        return Math.max(Math.abs(value), sigma) < 1e-3 ? scientificWithSigma(value, sigma) : withSigma(value, sigma);
    }

    /** As in "10⁻¹⁸". */
    public static String powerOfTen(int exponent) {
        StringBuilder text = new StringBuilder(exponent < 0 ? "10⁻" : "10");
        Integer.toString(Math.abs(exponent)).chars().forEach(digit -> text.append(SUPERSCRIPTS.charAt(digit - '0')));
        return text.toString();
    }

    /** A length of time in the unit that suits it. */
    public static String duration(double seconds) {
        if (seconds < 120) {
            return of(Math.max(0, seconds), 2) + " s";
        }
        if (seconds < 2 * 3600) {
            return of(seconds / 60, 2) + " min";
        }
        return seconds < 2 * 86_400 ? of(seconds / 3600, 2) + " h" : of(seconds / 86_400, 2) + " days";
    }
}
