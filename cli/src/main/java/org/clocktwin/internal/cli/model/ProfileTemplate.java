package org.clocktwin.internal.cli.model;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import org.clocktwin.internal.cli.options.OptionValues;
import org.clocktwin.internal.profile.YamlScalars;
import org.clocktwin.internal.profile.values.Uncertain;
import org.clocktwin.internal.text.Figures;
import org.clocktwin.internal.text.InputException;
import org.jspecify.annotations.Nullable;

/** Writes the commented profile of a complete description. Its sigmas and noise figures are those of sr87-shallow. */
final class ProfileTemplate {
    private static final double RELATIVE_SIGMA = 0.2;

    /** Far above any slope for a count or a millivolt, so that the data alone set it. */
    private static final double UNKNOWN_SLOPE_SIGMA_HZ = 1e-4;

    private static final double MILLIVOLTS_PER_VOLT = 1000;
    private static final int COMMENT_COLUMN = 50;

    private final ClockDescription clock;
    private final StringBuilder yaml = new StringBuilder();

    private ProfileTemplate(ClockDescription clock) {
        this.clock = clock;
    }

    static String of(ClockDescription clock, String name) {
        ProfileTemplate template = new ProfileTemplate(clock);
        template.head(name);
        if (clock.isLinear()) {
            template.straightLine();
        } else {
            template.trap();
        }
        template.sequence();
        template.detection();
        template.noise();
        return template.yaml.toString();
    }

    private void head(String name) {
        yaml.append("# A starting profile: 'clocktwin fit' calibrates it.\n")
                .append("# A value with a sigma enters the uncertainty budget, and is free in a fit.\n");
        line("format", "1", "");
        line("name", word(name), "");
        line("species", word(requireNonNull(clock.species)), "");
        optional("clock_frequency_hz", clock.clockFrequencyHz, "");
        line(
                "model",
                clock.isLinear() ? "linear" : word(requireNonNullElse(clock.model, "twa")),
                clock.isLinear() ? "a straight line in the detector's signal" : "how the many-body model is solved");
    }

    private void straightLine() {
        if (clock.slopeHzPerCount != null) {
            line("# calibrated", "true", "remove the first # if the slope was measured on this clock");
        }
        double wide = UNKNOWN_SLOPE_SIGMA_HZ
                * ("V".equals(clock.countUnit) ? MILLIVOLTS_PER_VOLT : 1)
                * (clock.knowsAtoms() ? atomsPerCount() : 1);
        yaml.append("linear:\n");
        line(
                "  slope_hz_per_count",
                uncertain(
                        requireNonNullElse(clock.slopeHzPerCount, 0.0),
                        requireNonNullElse(clock.slopeSigmaHzPerCount, wide)),
                "the shift for one unit of atom_number, with this sequence");
        if (clock.depthEr != null) {
            line("  depth_exponent", uncertain(1.25, 0.25), "the slope grows as this power of the depth");
            yaml.append("lattice:\n");
            optional("  depth_er", clock.depthEr, "where the slope holds; cycles may give lattice_depth_er");
        }
    }

    private void trap() {
        yaml.append("lattice:\n");
        optional("  depth_er", clock.depthEr, "where these values hold; cycles may give lattice_depth_er");
        optional("  waist_um", clock.waistMicrons, "1/e^2 radius");
        optional("  radial_frequency_hz", clock.radialFrequencyHz, "");
        optional("  elevation_deg", clock.elevationDegrees, "90 is vertical");
        optional("  radial_temperature_uk", clock.temperatureMicrokelvin, "");
        line("  cloud_sigma_um", roughly(requireNonNull(clock.cloudSigmaMicrons)), "rms length along the lattice");
        line("  cloud_size_exponent", uncertain(0, 0.02), "the length grows as this power of the loaded atoms");
        line("  cloud_size_at_atoms", "50000", "where it has the length above");
        yaml.append("interactions:\n");
        line("  from_trap", "true", "derived couplings may be off by a factor of three until fitted");
        line("  depth_exponent", uncertain(0, 0.1), "how far they may depart from their law in the depth");
    }

    private void sequence() {
        boolean isRabi = clock.rabiSeconds != null;
        yaml.append("sequence:\n");
        line("  kind", isRabi ? "rabi" : "ramsey", "");
        line("  initial_state", word(clock.initialState), "");
        line("  pulse_area_pi", isRabi ? "1" : "0.5", isRabi ? "" : "of the first pulse");
        line("  pulse_area_scale", uncertain(1, 0.03), "the true area over the nominal one");
        optional("  pulse_time_s", clock.rabiSeconds, "");
        optional("  dark_time_s", clock.ramseySeconds, "");
        double halfWidthHz =
                isRabi ? 0.4 / requireNonNull(clock.rabiSeconds) : 0.25 / requireNonNull(clock.ramseySeconds);
        line("  # lock_half_width_hz", Figures.of(halfWidthHz, 4), "the default; set it if your lock probes elsewhere");
    }

    private void detection() {
        yaml.append("detection:\n");
        line("  excitation_means", "readout", "excitation_fraction is what the lock reads");
        if (clock.countUnit != null) {
            line("  count_unit", word(clock.countUnit), "of atom_number");
        }
        line("  atoms_per_count", clock.knowsAtoms() ? roughly(atomsPerCount()) : ClockDescription.UNKNOWN, "");
        if (clock.countOffsetSigma == null) {
            line("  count_offset", "0", "the signal with no atoms: assumed; give it a sigma");
        } else {
            line(
                    "  count_offset",
                    uncertain(0, clock.countOffsetSigma),
                    "the signal with no atoms; cycles of kind empty measure it");
        }
        if (clock.isLinear()) {
            line("  readout_contrast", uncertain(0.95, 0.05), "the height of the line");
        }
        if (clock.knowsAtoms()) {
            line("  noise_atoms", "20", "rms on each of the two counts");
            line("  minimum_atoms", "200", "fewer are a failed load");
        }
        line("  frequency_factor", "1", "optical Hz for one logged Hz, with its sign");
    }

    private void noise() {
        yaml.append("losses:\n");
        line("  e_per_s", "0.02", "one-body loss rates");
        line("  g_per_s", "0.01", "");
        yaml.append("laser:\n");
        line("  white_hz", "0.012", "rms for one cycle; a fit learns both");
        line("  walk_hz_per_sqrt_s", "0.001", "");
    }

    private double atomsPerCount() {
        try {
            return clock.atomsPerCount == null
                    ? 1
                    : OptionValues.positive("--atoms-per-count", new BigDecimal(clock.atomsPerCount).doubleValue());
        } catch (NumberFormatException notANumber) {
            throw new InputException(
                    "--atoms-per-count must be a number or unknown, not \"" + clock.atomsPerCount + "\"", notANumber);
        }
    }

    private void optional(String key, @Nullable Double value, String comment) {
        if (value != null) {
            line(key, YamlScalars.number(value), comment);
        }
    }

    private void line(String key, String value, String comment) {
        String line = key + ": " + value;
        yaml.append(line);
        if (!comment.isEmpty()) {
            yaml.append(" ".repeat(Math.max(2, COMMENT_COLUMN - line.length())))
                    .append("# ")
                    .append(comment);
        }
        yaml.append('\n');
    }

    private static String roughly(double value) {
        return uncertain(value, Figures.rounded(RELATIVE_SIGMA * Math.abs(value), 12));
    }

    private static String uncertain(double value, double sigma) {
        return YamlScalars.number(new Uncertain(value, sigma));
    }

    /** A user's text stays one value, whatever it holds. */
    private static String word(String text) {
        return text.matches("(?!(?i:null)$)[A-Za-z][\\w.-]*") ? text : YamlScalars.quoted(text);
    }
}
