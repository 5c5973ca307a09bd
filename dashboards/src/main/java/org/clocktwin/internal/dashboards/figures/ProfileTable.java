package org.clocktwin.internal.dashboards.figures;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.clocktwin.internal.dashboards.html.Table;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.values.Detector;
import org.clocktwin.internal.profile.values.Parameter;
import org.clocktwin.internal.text.Figures;

/** Two profiles side by side, in the values where they differ. */
public final class ProfileTable {
    private ProfileTable() {}

    public static Table of(String caption, String beforeName, Profile before, String afterName, Profile after) {
        Table table = new Table(caption, "Parameter", beforeName, afterName);
        Arrays.stream(Parameter.values())
                .filter(parameter -> !before.get(parameter).equals(after.get(parameter)))
                .forEach(parameter -> table.row(
                        nameOf(parameter) + unitOf(parameter, after.detector()),
                        cell(before, parameter),
                        cell(after, parameter)));
        return table;
    }

    /** As the first cell of a row. */
    static String nameOf(Parameter parameter) {
        String name = parameter.physicalName();
        return name.substring(0, 1).toUpperCase(Locale.ROOT) + name.substring(1);
    }

    /** In brackets, as the end of the key gives it; empty for a pure number. */
    private static String unitOf(Parameter parameter, Detector detector) {
        String key = parameter.key().replaceFirst("\\.\\d+$", "");
        return Stream.of(
                        Map.entry("_hz_per_count", "Hz per " + detector.singularUnit()),
                        Map.entry("_hz_per_count2", "Hz per " + detector.singularUnit() + "²"),
                        Map.entry("atoms_per_count", "atoms per count"),
                        Map.entry("count_offset", detector.unit()),
                        Map.entry("_hz_per_sqrt_s", "Hz/√s"),
                        Map.entry("_per_s", "1/s"),
                        Map.entry("_hz", "Hz"),
                        Map.entry("_um", "µm"),
                        Map.entry("_uk", "µK"),
                        Map.entry("_mrad", "mrad"),
                        Map.entry("_deg", "degrees"),
                        Map.entry("_er", "Er"),
                        Map.entry("_pi", "π"),
                        Map.entry("_s", "s"),
                        Map.entry("_atoms", "atoms"))
                .filter(unit -> key.endsWith(unit.getKey()))
                .map(unit -> " (" + unit.getValue() + ")")
                .findFirst()
                .orElse("");
    }

    private static String cell(Profile profile, Parameter parameter) {
        double value = profile.value(parameter);
        double sigma = profile.sigma(parameter);
        return Figures.typeset(sigma > 0 ? Figures.compactWithSigma(value, sigma) : Figures.of(value, 3));
    }
}
