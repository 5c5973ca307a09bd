package org.clocktwin.internal.connectors.config;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.clocktwin.internal.connectors.decode.mapping.Mapping;
import org.clocktwin.internal.connectors.source.SourceUri;
import org.clocktwin.internal.cycle.Labels;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.Profiles;
import org.clocktwin.internal.text.InputException;
import org.clocktwin.internal.text.TextInput;
import org.clocktwin.internal.text.YamlTree;
import org.jspecify.annotations.Nullable;

/**
 * A service as its configuration file describes it. Paths are absolute, and what the file leaves out is empty.
 *
 * @param profiles one for each clock, under the clock's name
 * @param mapping for the records that come over TCP and HTTP, and for sources given beside the file
 */
public record Configuration(
        List<Profile> profiles, Mapping mapping, List<SourceSpec> sources, Serving serving, Publishing publishing) {

    private static final int FORMAT = 1;
    private static final List<String> KEYS = List.of(
            "format",
            "clocks",
            "sources",
            "mapping",
            "store",
            "http",
            "tcp",
            "token_file",
            "tls_cert",
            "tls_key",
            "allow_host",
            "influx");
    private static final List<String> CLOCK_KEYS = List.of("name", "profile", "model", "set", "mapping", "sources");

    /** Where the journal is, where the service listens, and whom it admits. */
    public record Serving(
            Optional<Path> store,
            Optional<String> http,
            Optional<String> tcp,
            Optional<Path> tokenFile,
            Optional<Path> certificate,
            Optional<Path> key,
            List<String> hostNames) {}

    /** The InfluxDB that results go to. */
    public record Publishing(
            Optional<String> url, Optional<String> database, Optional<String> organization, Optional<Path> tokenFile) {}

    /** Whether a YAML file is meant as a configuration, as opposed to a profile. */
    public static boolean isOne(Path file) {
        List<String> names = topOf(file).names();
        return Stream.of("species", "lattice", "sequence", "interactions").noneMatch(names::contains);
    }

    /** Reads the file and its profiles. The overrides, each {@code key=value}, go to every profile after the file's own. */
    public static Configuration read(Path file, List<String> overrides) {
        Section top = topOf(file);
        if (!isOne(file)) {
            throw new InputException(file + ": is a profile, which --profile takes; a configuration lists clocks");
        }
        top.tree().requireFormat(FORMAT);
        top.allow(KEYS);
        List<Section> clocks = top.section("clocks").entries();
        if (clocks.isEmpty()) {
            throw top.section("clocks").fault("must list at least one clock, with its profile");
        }
        Section shared = top.section("mapping");
        Map<String, Profile> profiles = new LinkedHashMap<>();
        List<SourceSpec> sources = new ArrayList<>();
        for (Section clock : clocks) {
            Profile profile = profileOf(clock.allow(CLOCK_KEYS), overrides);
            if (profiles.putIfAbsent(profile.name(), profile) != null) {
                throw clock.fault("is a second clock named " + profile.name() + "; give each its own name");
            }
            sources.addAll(sourcesOf(clock, List.of(clock.section("mapping"), shared), profile.name()));
        }
        sources.addAll(sourcesOf(top, List.of(shared), null));
        Section influx = top.section("influx").allow(List.of("url", "db", "org", "token_file"));
        return new Configuration(
                List.copyOf(profiles.values()),
                listenersMapping(clocks, shared),
                sources,
                servingOf(top),
                new Publishing(influx.text("url"), influx.text("db"), influx.text("org"), influx.file("token_file")));
    }

    private static Section topOf(Path file) {
        Path folder = Objects.requireNonNullElse(file.toAbsolutePath().getParent(), file);
        return new Section(YamlTree.parse(TextInput.readString(file), file.toString()), "", folder);
    }

    private static Profile profileOf(Section clock, List<String> overrides) {
        if (!clock.section("profile").isGiven()) {
            throw clock.fault("needs a profile: a YAML file, or one of " + String.join(", ", Profiles.SHIPPED));
        }
        String written = clock.section("profile").text();
        Path file = clock.file("profile").orElseThrow();
        String source = Profiles.SHIPPED.contains(written) && !Files.isRegularFile(file) ? written : file.toString();
        Section set = clock.section("set");
        if (set.hasValue()) {
            throw set.fault("must hold a profile's keys, as in {interactions.chi_hz: 0.25}");
        }
        List<String> changes = new ArrayList<>();
        set.keys()
                .forEach(key ->
                        changes.add(key + "=" + set.tree().text(set.section(key).path())));
        clock.text("model").ifPresent(model -> changes.add("model=" + model));
        changes.addAll(overrides);
        Profile profile = clock.section("profile").checked(() -> Profiles.load(source, changes));
        String name = clock.text("name").orElse(profile.name());
        Labels.fault(name).ifPresent(fault -> {
            throw clock.section("name").fault(fault);
        });
        return profile.withName(name);
    }

    private static List<SourceSpec> sourcesOf(Section owner, List<Section> mappings, @Nullable String clock) {
        return owner.section("sources").entries().stream()
                .map(source -> sourceOf(source, mappings, clock))
                .toList();
    }

    /** An entry is a URI, or has one under {@code uri} with its options and its own mapping beside it. */
    private static SourceSpec sourceOf(Section source, List<Section> outer, @Nullable String clock) {
        if (!source.hasValue() && !source.section("uri").isGiven()) {
            throw source.fault(
                    "must be a URI such as file:run.csv, with no space after the colon, or have the key uri");
        }
        String uri = source.hasValue() ? source.text() : source.section("uri").text();
        Map<String, String> options = new HashMap<>();
        source.keys().stream()
                .filter(key -> !key.equals("uri") && !key.equals("mapping") && !key.startsWith("mapping."))
                .forEach(key -> options.put(key, source.section(key).text()));
        List<Section> mappings = Stream.concat(Stream.of(source.section("mapping")), outer.stream())
                .toList();
        return new SourceSpec(
                source.place(),
                source.checked(() -> SourceUri.parse(uri, options, source.folder())),
                Mappings.of(mappings),
                clock);
    }

    /** The mapping for TCP and HTTP. A clock's mapping that nothing would use is refused, or numbers would go unscaled. */
    private static Mapping listenersMapping(List<Section> clocks, Section shared) {
        for (Section clock : clocks) {
            Section own = clock.section("mapping");
            if (own.isGiven() && clock.section("sources").entries().isEmpty()) {
                if (clocks.size() > 1) {
                    throw own.fault(
                            "would not be used, as the clock has no sources. TCP and HTTP take the mapping at the top of the file");
                }
                return Mappings.of(List.of(own, shared));
            }
        }
        return Mappings.of(List.of(shared));
    }

    private static Serving servingOf(Section top) {
        return new Serving(
                top.file("store"),
                top.text("http"),
                top.text("tcp"),
                top.file("token_file"),
                top.file("tls_cert"),
                top.file("tls_key"),
                top.section("allow_host").texts());
    }
}
