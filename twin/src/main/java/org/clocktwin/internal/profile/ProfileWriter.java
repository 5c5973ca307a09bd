package org.clocktwin.internal.profile;

import java.math.BigDecimal;
import java.util.Locale;

/** Writes a profile as YAML that both this program and Python's parser read to the same numbers. */
final class ProfileWriter {
    private ProfileWriter() {}

    static String write(Profile profile) {
        Setup setup = profile.setup();
        StringBuilder yaml = new StringBuilder("format: " + Profiles.FORMAT + "\nname: " + quoted(profile.name())
                + "\nspecies: " + setup.species().label() + "\nmodel: "
                + profile.model().label() + "\n");
        if (setup.seed() != 0) {
            yaml.append("seed: ").append(setup.seed()).append('\n');
        }
        if (profile.declaredCalibrated() != null) {
            yaml.append("calibrated: ").append(profile.declaredCalibrated()).append('\n');
        }
        String section = "";
        for (Parameter parameter : Parameter.values()) {
            String[] path = parameter.key().split("\\.", -1);
            if (!path[0].equals(section)) {
                section = path[0];
                yaml.append(section).append(":\n").append(words(section, setup));
            }
            String value = parameter == Parameter.SECOND_PULSE_AREA && setup.secondPulseAsFirst()
                    ? Profiles.SAME_AS_FIRST
                    : number(profile.get(parameter));
            if (path.length == 3) {
                yaml.append(path[2].equals("0") ? "  " + path[1] + ":\n" : "")
                        .append("    - ")
                        .append(value)
                        .append('\n');
            } else if (isWorthWriting(profile, parameter)) {
                yaml.append("  ").append(path[1]).append(": ").append(value).append('\n');
            }
        }
        profile.fit().ifPresent(fit -> FitBlock.write(fit, yaml));
        return yaml.toString();
    }

    static String number(Uncertain number) {
        return number.sigma() == 0
                ? number(number.value())
                : "{value: " + number(number.value()) + ", sigma: " + number(number.sigma()) + "}";
    }

    /** Without an exponent, which YAML 1.1 parsers take for a word unless it is spelled their way. */
    static String number(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }

    static String quoted(String text) {
        StringBuilder quoted = new StringBuilder("\"");
        text.chars().forEach(unit -> {
            boolean plain = unit >= ' ' && unit <= '~' && unit != '"' && unit != '\\';
            quoted.append(plain ? Character.toString(unit) : String.format(Locale.ROOT, "\\u%04x", unit));
        });
        return quoted.append('"').toString();
    }

    private static boolean isWorthWriting(Profile profile, Parameter parameter) {
        boolean unset = profile.get(parameter).equals(new Uncertain(0, 0));
        return switch (parameter) {
            case LOCK_HALF_WIDTH, DARK_TIME -> !unset;
            case SECOND_PULSE_AREA ->
                profile.setup().spectroscopy() == Setup.Spectroscopy.RAMSEY
                        || profile.setup().secondPulseAsFirst()
                        || !ProfileHash.isDefault(profile, parameter);
            default -> true;
        };
    }

    private static String words(String section, Setup setup) {
        return switch (section) {
            case "sequence" ->
                "  kind: " + setup.spectroscopy().label() + "\n  initial_state: "
                        + setup.initialState().label() + "\n";
            case "detection" ->
                "  excitation_means: " + setup.excitationMeans().label() + "\n  atom_number_means: "
                        + setup.atomNumberMeans().label() + "\n";
            default -> "";
        };
    }
}
