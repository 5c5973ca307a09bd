package org.clocktwin.internal.cli.options;

import static org.clocktwin.internal.cli.options.OptionValues.environment;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.clocktwin.internal.compute.Progress;
import org.clocktwin.internal.compute.SolverContext;
import org.clocktwin.internal.cycle.Labels;
import org.clocktwin.internal.physics.Model;
import org.clocktwin.internal.pipeline.port.ClockProfiles;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.Profiles;
import org.clocktwin.internal.text.InputException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Option;

/** Which profiles to use, and what to change in them. */
public final class ProfileOptions {
    private static final Logger LOG = LoggerFactory.getLogger(ProfileOptions.class);

    @Option(
            names = "--profile",
            paramLabel = "[CLOCK=]PROFILE",
            description =
                    "A YAML file, or a shipped name: sr87-shallow, yb171-rabi, sr88-2d, sr87-ramsey, sr87-paper, sr87-rabi, yb171-ramsey. For several clocks, give it once for each.")
    private List<String> profiles = new ArrayList<>();

    @Option(
            names = "--model",
            paramLabel = "MODEL",
            description =
                    "The model, in place of the profile's: twa, exact, mean-field, analytic, mode-twa, mode-mean-field, linear.")
    private @Nullable String model;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Overrides a profile's value and keeps its sigma, as in interactions.chi_hz=0.25.")
    private List<String> assignments = new ArrayList<>();

    private List<Profile> loaded = List.of();

    public boolean isGiven() {
        return !profiles.isEmpty();
    }

    /** What --set and --model ask for, to apply to a profile from elsewhere. */
    public List<String> overrides() {
        Stream<String> ofModel = Stream.ofNullable(model)
                .map(name -> "model="
                        + OptionValues.choice("--model", name, Model.values(), Model::label)
                                .label());
        return Stream.concat(assignments.stream(), ofModel).toList();
    }

    /** For a command that works on one clock. */
    public Profile profile() {
        if (profiles.size() > 1) {
            throw new InputException("this command takes one --profile");
        }
        return all().get(0);
    }

    public Profile profileOr(String shippedName) {
        return isGiven() ? profile() : load(shippedName);
    }

    public ClockProfiles clocks() {
        return ClockProfiles.of(all());
    }

    /** Slow tables are kept in CLOCKTWIN_CACHE, or else in the user's cache folder. */
    public static SolverContext context(Progress progress) {
        Path caches = environment("XDG_CACHE_HOME")
                .map(Path::of)
                .orElseGet(() -> Path.of(System.getProperty("user.home"), ".cache"));
        return new SolverContext(
                environment("CLOCKTWIN_CACHE").map(Path::of).orElse(caches.resolve("clocktwin")), progress);
    }

    public SolverContext context() {
        return context(Progress.SILENT);
    }

    /** Loaded once, so that each warning is given once. */
    List<Profile> all() {
        if (profiles.isEmpty()) {
            throw new InputException(
                    "--profile is needed: a YAML file, or one of " + String.join(", ", Profiles.SHIPPED));
        }
        if (loaded.isEmpty()) {
            loaded = profiles.stream().map(this::load).toList();
        }
        return loaded;
    }

    private Profile load(String argument) {
        int equals = argument.indexOf('=');
        boolean isNamed = equals > 0 && !new File(argument).exists();
        Profile profile = Profiles.load(isNamed ? argument.substring(equals + 1) : argument, overrides());
        profile.warnings().forEach(LOG::warn);
        if (!isNamed) {
            return profile;
        }
        String clock = argument.substring(0, equals);
        Labels.fault(clock).ifPresent(fault -> {
            throw new InputException("--profile " + argument + ": the clock's name " + fault);
        });
        return profile.withName(clock);
    }
}
