package org.clocktwin.internal.physics.problem;

/**
 * How the atoms are counted.
 *
 * @param delaySeconds how long losses go on after the last pulse
 * @param excitedEfficiency the fraction of the excited atoms that is counted
 * @param readoutContrast the factor on the excited fraction of the counted atoms: with 0.8, a full fringe peaks at 0.8
 */
public record Detection(double delaySeconds, double excitedEfficiency, double readoutContrast) {
    public static final Detection IDEAL = new Detection(0, 1, 1);

    /** What the detector reports of atoms with this excited fraction. */
    public double readoutOf(double excitation) {
        return readoutContrast * excitedEfficiency * excitation / countedFraction(excitation);
    }

    /** The derivative of {@link #readoutOf}. */
    public double gainAt(double excitation) {
        double counted = countedFraction(excitation);
        return readoutContrast * excitedEfficiency / (counted * counted);
    }

    /** The inverse of {@link #readoutOf}. */
    public double excitationOf(double readout) {
        return readout / (readoutContrast * excitedEfficiency + (1 - excitedEfficiency) * readout);
    }

    /** The fraction of all atoms that is counted. */
    public double countedFraction(double excitation) {
        return 1 - (1 - excitedEfficiency) * excitation;
    }
}
