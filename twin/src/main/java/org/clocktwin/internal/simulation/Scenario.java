package org.clocktwin.internal.simulation;

import java.util.List;
import java.util.Map;
import org.clocktwin.internal.profile.Parameter;
import org.clocktwin.internal.profile.Profile;

/**
 * How a virtual clock is run, and what goes wrong with it. The atoms themselves come from a profile.
 *
 * @param pulseAreaFactors multiples of the profile's pulse area, taken in turn; none for that area alone
 * @param monitorEvery one cycle in this many has no second pulse; 0 for none
 * @param loadingSpread the relative rms of the loaded atoms
 * @param logsServoOnly whether cycles carry only the servo's smoothed centre, with no side and no probe
 * @param cloudGrowth by how much wider the cloud is at the highest density than at the lowest, which no model follows
 * @param truth where the atoms differ from the profile
 */
public record Scenario(
        double cycleSeconds,
        List<Lock> locks,
        List<State> states,
        List<Double> pulseAreaFactors,
        long cyclesPerPulseArea,
        long monitorEvery,
        double loadingSpread,
        double servoGain,
        boolean logsServoOnly,
        double cloudGrowth,
        Laser laser,
        Faults faults,
        Change change,
        Map<Parameter, Double> truth) {

    /** One of the interleaved servos. */
    public record Lock(String name, double loadedAtoms) {}

    /** A Zeeman state, and its line's distance from the centre. */
    public record State(String name, double offsetHz) {}

    /** The factors multiply the profile's noise. */
    public record Laser(
            double driftHzPerSecond,
            double whiteFactor,
            double walkFactor,
            double correlatedHz,
            double correlationSeconds) {}

    /** Each fault comes at random, once in so many cycles on average; 0 for never. */
    public record Faults(
            double failedLoadEvery,
            double pauseEvery,
            double pauseSeconds,
            double jumpEvery,
            double jumpHz,
            double lostLockEvery,
            long lostLockCycles) {}

    /** After so many cycles χ and C are multiplied by the factor; 0 cycles for never. */
    public record Change(long afterCycles, double factor) {}

    /** The profile that the simulated atoms follow, with the best model that there is for it. */
    public Profile truthFrom(Profile profile) {
        Profile actual = profile.withModel(profile.model().reference().orElse(profile.model()));
        for (Map.Entry<Parameter, Double> value : truth.entrySet()) {
            actual = actual.with(value.getKey(), value.getValue());
        }
        return actual;
    }
}
