package org.clocktwin.internal.cli;

import java.util.Objects;
import java.util.stream.Stream;
import org.clocktwin.internal.cycle.Conditions;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.estimation.table.Query;
import org.clocktwin.internal.physics.PulseSequence;
import org.clocktwin.internal.profile.AtomBasis;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.text.InputException;
import org.clocktwin.internal.validation.Scan;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What stays the same along a scan. */
final class ScanSetting {
    private static final double USUAL_LOADED_ATOMS = 1000;

    @Option(names = "--atoms", paramLabel = "N", description = "Detected atoms.")
    private @Nullable Double detected;

    @Option(names = "--mean-atoms", paramLabel = "N", description = "Atoms on average over the dark time.")
    private @Nullable Double mean;

    @Option(names = "--loaded", paramLabel = "N", description = "Loaded atoms (default: 1000).")
    private @Nullable Double loaded;

    @Option(names = "--site-atoms", paramLabel = "N", description = "Atoms on a single site.")
    private @Nullable Integer onSite;

    @Option(names = "--pulse-area", paramLabel = "X", description = "The first pulse, in units of pi.")
    private @Nullable Double areaPi;

    @Option(names = "--excitation", paramLabel = "X", description = "The mean excitation, which sets the pulse area.")
    private @Nullable Double excitation;

    @Option(names = "--dark-time", paramLabel = "SECONDS", description = "In place of the profile's.")
    private @Nullable Double darkSeconds;

    Query query(Profile profile, Scan.Over over) {
        atMostOne(
                "--over atoms, --atoms, --mean-atoms, --loaded and --site-atoms",
                over == Scan.Over.ATOMS,
                detected,
                mean,
                loaded,
                onSite);
        atMostOne(
                "--over excitation, --over pulse-area, --pulse-area and --excitation",
                over == Scan.Over.EXCITATION || over == Scan.Over.PULSE_AREA,
                areaPi,
                excitation);
        atMostOne("--over dark-time and --dark-time", over == Scan.Over.DARK_TIME, darkSeconds);
        if (darkSeconds != null
                && profile.sequence(Conditions.AS_PROFILE, Cycle.Kind.CLOCK) instanceof PulseSequence.Rabi) {
            throw new InputException("--dark-time has no meaning in a Rabi sequence");
        }
        return new Query(
                atoms(), new Conditions(areaPi, darkSeconds, null, null, null, null), excitation, Cycle.Kind.CLOCK);
    }

    private Query.Atoms atoms() {
        if (detected != null) {
            return new Query.Counted(detected, AtomBasis.DETECTED);
        }
        if (mean != null) {
            return new Query.Counted(mean, AtomBasis.MEAN);
        }
        return onSite != null
                ? new Query.OnSite(onSite)
                : new Query.Loaded(loaded == null ? USUAL_LOADED_ATOMS : loaded);
    }

    private static void atMostOne(String options, boolean isScanned, @Nullable Number... values) {
        if (Stream.of(values).filter(Objects::nonNull).count() > (isScanned ? 0 : 1)) {
            throw new InputException("give only one of " + options);
        }
    }
}
