package org.clocktwin.internal.physics;

/**
 * How the atoms are counted.
 *
 * @param delaySeconds how long losses go on after the last pulse
 * @param excitedEfficiency the share of the excited atoms that is counted
 * @param readoutContrast the factor on the signal
 */
public record Detection(double delaySeconds, double excitedEfficiency, double readoutContrast) {
    public static final Detection IDEAL = new Detection(0, 1, 1);
}
