package org.clocktwin.internal.cli.model;

import static org.clocktwin.internal.cli.options.OptionValues.positive;

import java.util.Objects;
import java.util.stream.Stream;
import org.clocktwin.internal.cli.options.ConditionOptions;
import org.clocktwin.internal.estimation.advice.TypicalLoading;
import org.clocktwin.internal.estimation.table.Query;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.values.AtomBasis;
import org.clocktwin.internal.text.InputException;
import org.clocktwin.internal.validation.Scan;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What stays the same along a scan. */
final class ScanSetting {

    @Option(names = "--atoms", paramLabel = "N", description = "Detected atoms, in the detector's unit.")
    private @Nullable Double detected;

    @Option(names = "--mean-atoms", paramLabel = "N", description = "Atoms on average over the dark time.")
    private @Nullable Double mean;

    @Option(
            names = "--loaded",
            paramLabel = "N",
            description = "Loaded atoms (default: 1000; 50000 for a profile with a depth).")
    private @Nullable Double loaded;

    @Option(names = "--site-atoms", paramLabel = "N", description = "Atoms on a single site.")
    private @Nullable Integer onSite;

    @Mixin
    private final ConditionOptions conditions = new ConditionOptions();

    Query query(Profile profile, Scan.Over over) {
        atMostOne(
                "--over atoms, --atoms, --mean-atoms, --loaded and --site-atoms",
                over == Scan.Over.ATOMS,
                detected,
                mean,
                loaded,
                onSite);
        Query query = conditions.query(profile, atoms(profile));
        atMostOne(
                "--over depth and --depth",
                over == Scan.Over.DEPTH,
                query.conditions().latticeDepthEr());
        atMostOne(
                "--over lock-width and --lock-width",
                over == Scan.Over.LOCK_WIDTH,
                query.conditions().lockHalfWidthHz());
        atMostOne(
                "--over excitation, --over pulse-area, --pulse-area and --excitation",
                over == Scan.Over.EXCITATION || over == Scan.Over.PULSE_AREA,
                query.conditions().pulseAreaPi(),
                query.meanExcitation());
        atMostOne(
                "--over dark-time and --dark-time",
                over == Scan.Over.DARK_TIME,
                query.conditions().darkSeconds());
        if (query.conditions().darkSeconds() != null && profile.isRabi()) {
            throw new InputException("--dark-time has no meaning in a Rabi sequence");
        }
        return query;
    }

    private Query.Atoms atoms(Profile profile) {
        if (detected != null) {
            return new Query.Counted(positive("--atoms", detected), AtomBasis.DETECTED);
        }
        if (mean != null) {
            return new Query.Counted(positive("--mean-atoms", mean), AtomBasis.MEAN);
        }
        if (onSite != null) {
            return new Query.OnSite((int) positive("--site-atoms", onSite));
        }
        return loaded == null
                ? new Query.Loaded(TypicalLoading.atoms(profile))
                : ConditionOptions.loaded(profile, loaded);
    }

    private static void atMostOne(String options, boolean isScanned, @Nullable Number... values) {
        if (Stream.of(values).filter(Objects::nonNull).count() > (isScanned ? 0 : 1)) {
            throw new InputException("give only one of " + options);
        }
    }
}
