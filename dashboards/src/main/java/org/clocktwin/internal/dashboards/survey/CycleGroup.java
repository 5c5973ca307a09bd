package org.clocktwin.internal.dashboards.survey;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.clocktwin.internal.cycle.grouping.DepthGroups;
import org.clocktwin.internal.text.Figures;
import org.clocktwin.internal.trend.Quantity;
import org.clocktwin.internal.trend.Sample;

/**
 * What cycles must share to be averaged together. The shift, and so a profile's error, depends on each of these, and
 * may cancel in a mean over several. A condition that the cycles leave to the profile is NaN.
 *
 * @param depthEr the first that was seen of its group; 0 for none
 * @param tenthsOfPi the pulse area, in coarse steps because one that was solved for scatters
 */
public record CycleGroup(
        String setting,
        double depthEr,
        String initialState,
        long tenthsOfPi,
        double darkSeconds,
        double pulseSeconds,
        double lockHalfWidthHz) {

    public static CycleGroup of(Sample sample, DepthGroups depths) {
        return new CycleGroup(
                sample.tags().setting(),
                depths.groupOf(sample.depthEr()),
                sample.tags().initialState(),
                Math.round(10 * sample.get(Quantity.PULSE_AREA)),
                Figures.rounded(sample.get(Quantity.DARK_TIME), 2),
                Figures.rounded(sample.get(Quantity.PULSE_TIME), 2),
                Figures.rounded(sample.get(Quantity.LOCK_HALF_WIDTH), 2));
    }

    /** The wider group of all the cycles at this setting and depth. */
    public CycleGroup withAnyPulse() {
        return new CycleGroup(setting, depthEr, "", 0, Double.NaN, Double.NaN, Double.NaN);
    }

    public boolean differsOnlyInDepthFrom(CycleGroup other) {
        return other.equals(new CycleGroup(
                setting, other.depthEr, initialState, tenthsOfPi, darkSeconds, pulseSeconds, lockHalfWidthHz));
    }

    public boolean hasSettingAndDepthOf(Sample sample) {
        return sample.isAt(setting, depthEr);
    }

    /** What tells it from the others, such as "15 Er, 0.25π from e"; empty if there are none. */
    public String nameAmong(Collection<CycleGroup> all, double meanAreaPi) {
        List<String> parts = new ArrayList<>();
        if (varies(all, CycleGroup::depthEr)) {
            parts.add(Figures.of(depthEr, 2) + " Er");
        }
        if (varies(all, CycleGroup::tenthsOfPi) || varies(all, CycleGroup::initialState)) {
            parts.add(Figures.of(meanAreaPi, 2) + "π" + (initialState.isEmpty() ? "" : " from " + initialState));
        }
        if (varies(all, CycleGroup::darkSeconds)) {
            parts.add(condition("dark time", darkSeconds, "s"));
        }
        if (varies(all, CycleGroup::pulseSeconds)) {
            parts.add(condition("pulse time", pulseSeconds, "s"));
        }
        if (varies(all, CycleGroup::lockHalfWidthHz)) {
            parts.add(condition("lock half width", lockHalfWidthHz, "Hz"));
        }
        if (varies(all, CycleGroup::setting)) {
            parts.add(setting.isEmpty() ? "no setting" : "setting " + setting);
        }
        return String.join(", ", parts);
    }

    private static boolean varies(Collection<CycleGroup> all, Function<CycleGroup, Object> part) {
        return all.stream().map(part).distinct().count() > 1;
    }

    private static String condition(String name, double value, String unit) {
        return Double.isNaN(value) ? "the profile's " + name : name + " " + Figures.of(value, 2) + " " + unit;
    }
}
