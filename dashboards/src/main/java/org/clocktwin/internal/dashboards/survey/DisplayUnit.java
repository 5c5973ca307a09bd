package org.clocktwin.internal.dashboards.survey;

import java.util.Arrays;
import org.clocktwin.internal.physics.problem.Species;
import org.clocktwin.internal.text.Figures;

/** A unit of frequency that suits the size of a clock's shift, which may be hertz or microhertz. */
public record DisplayUnit(String symbol, double sizeHz) {

    private static final String POWER_OF_TEN = "10⁻";
    private static final char NO_BREAK_SPACE = '\u00a0';

    /** Hz, mHz, µHz or smaller, for the largest of these. */
    public static DisplayUnit hertzFor(double... valuesHz) {
        Figures.HertzUnit unit = Figures.unitFor(largest(valuesHz));
        return new DisplayUnit(unit.symbol(), unit.hertz());
    }

    /** A fraction of the clock's frequency: the customary 10⁻¹⁸ where that leaves one to four digits, else a decade. */
    public static DisplayUnit fractionFor(Species species, double... valuesHz) {
        // Rounded, so that a round number does not fall into the decade below its own.
        double largest = Figures.rounded(largest(valuesHz) / species.transitionHz(), 3);
        boolean isCustomary = largest == 0 || (largest >= 1e-18 && largest < 1e-14);
        int decades = isCustomary ? 18 : Math.max(1, -(int) Math.floor(Math.log10(largest)));
        return new DisplayUnit(Figures.powerOfTen(-decades), species.transitionHz() * Math.pow(10, -decades));
    }

    /** The bare number, to the place of its uncertainty's second digit. */
    public String number(double hertz, double sigmaHz) {
        return Figures.typeset(Figures.toPlaceOf(hertz / sizeHz, sigmaHz / sizeHz));
    }

    /** Such as "1.90 ± 0.12", for a column that names the unit. */
    public String numbers(double hertz, double sigmaHz) {
        return Figures.typeset(Figures.withSigma(hertz / sizeHz, sigmaHz / sizeHz));
    }

    /** Such as "1.1 mHz" or "4.5 × 10⁻¹⁹". */
    public String of(double hertz) {
        return withSymbol(Figures.typeset(Figures.of(hertz / sizeHz, 2)));
    }

    /** Such as "1.90 ± 0.12 mHz" or "(4.43 ± 0.28) × 10⁻¹⁸". */
    public String of(double hertz, double sigmaHz) {
        String numbers = numbers(hertz, sigmaHz);
        return Double.isNaN(hertz) ? numbers : withSymbol(isFraction() ? "(" + numbers + ")" : numbers);
    }

    private String withSymbol(String number) {
        return (number + (isFraction() ? " × " : " ") + symbol).replace(' ', NO_BREAK_SPACE);
    }

    private boolean isFraction() {
        return symbol.startsWith(POWER_OF_TEN);
    }

    private static double largest(double[] values) {
        return Arrays.stream(values)
                .filter(Double::isFinite)
                .map(Math::abs)
                .max()
                .orElse(0);
    }
}
