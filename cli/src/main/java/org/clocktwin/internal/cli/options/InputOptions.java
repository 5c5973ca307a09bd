package org.clocktwin.internal.cli.options;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.clocktwin.internal.cli.terminal.Version;
import org.clocktwin.internal.connectors.archive.Archive;
import org.clocktwin.internal.connectors.archive.Input;
import org.clocktwin.internal.connectors.archive.StoreInput;
import org.clocktwin.internal.connectors.archive.TimeRange;
import org.clocktwin.internal.connectors.decode.mapping.Mapping;
import org.clocktwin.internal.connectors.decode.record.Notes;
import org.clocktwin.internal.connectors.decode.time.TimeParser;
import org.clocktwin.internal.connectors.influxsource.InfluxRange;
import org.clocktwin.internal.dashboards.report.RunManifest;
import org.clocktwin.internal.profile.Profile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options of a command that reads archived runs, and the way from its arguments to their records. */
public final class InputOptions {
    @Option(
            names = "--from",
            paramLabel = "TIME",
            description = "Leave out the cycles before this time, like 2026-01-31T18:00Z or an MJD.")
    private @Nullable String from;

    @Option(names = "--to", paramLabel = "TIME", description = "Leave out the cycles from this time on.")
    private @Nullable String to;

    @Mixin
    private MappingOptions mappingOptions = new MappingOptions();

    @Spec(Spec.Target.MIXEE)
    private CommandLine.Model.@Nullable CommandSpec command;

    /** Finds the inputs, and fails at once for one that is not there. */
    public Archive open(List<String> inputs, Notes notes) {
        List<Profile> given = givenProfiles();
        Mapping mapping = mappingOptions.mapping().forProfiles(given);
        List<Input> found = inputs.stream()
                .flatMap(input -> InfluxRange.find(input)
                        .map(Stream::of)
                        .orElseGet(() -> Archive.find(input, mapping, notes).stream()))
                .toList();
        boolean needsStoredProfiles = given.isEmpty() && !mapping.isEmpty();
        return new Archive(
                found,
                needsStoredProfiles && found.get(0) instanceof StoreInput store
                        ? mapping.forProfiles(store.lastProfiles())
                        : mapping,
                new TimeRange(timeOf("--from", from, mapping), timeOf("--to", to, mapping)),
                notes);
    }

    /** What a report needs to say how to repeat this command. Only a single file has a hash that sha256sum can check. */
    public RunManifest manifest(Archive archive) {
        List<RunManifest.Input> inputs = archive.inputs().stream()
                .map(input -> input instanceof StoreInput store
                        ? new RunManifest.Input(
                                store.name() + " (its first cycle, extent and profiles)",
                                store.fingerprint().orElse(null))
                        : new RunManifest.Input(
                                input.name() + (input.files().size() > 1 ? " (its files joined in order)" : ""),
                                input.fingerprint().orElse(null)))
                .toList();
        return new RunManifest(
                Version.number(),
                requireNonNull(command).root().commandLine().getParseResult().originalArgs(),
                inputs,
                archive.isSimulated());
    }

    public Mapping mapping() {
        return mappingOptions.mapping();
    }

    private static @Nullable Instant timeOf(String option, @Nullable String text, Mapping mapping) {
        return text == null
                ? null
                : TimeParser.parseOption(option, text, Objects.requireNonNullElse(mapping.timeZone(), ZoneOffset.UTC));
    }

    private List<Profile> givenProfiles() {
        return requireNonNull(command).mixins().values().stream()
                .flatMap(mixin -> mixin.userObject() instanceof ProfileOptions profiles && profiles.isGiven()
                        ? profiles.all().stream()
                        : Stream.empty())
                .toList();
    }
}
