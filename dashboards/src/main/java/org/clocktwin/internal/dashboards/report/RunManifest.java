package org.clocktwin.internal.dashboards.report;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.clocktwin.internal.dashboards.html.HtmlPage;
import org.clocktwin.internal.estimation.Twin;
import org.clocktwin.internal.profile.Profile;
import org.jspecify.annotations.Nullable;

/**
 * What is needed, beside the profile, to repeat a command.
 *
 * @param arguments as they were given, after the program's name
 */
public record RunManifest(String version, List<String> arguments, List<Input> inputs, boolean simulated) {
    private static final Pattern NEEDS_NO_QUOTES = Pattern.compile("[\\w@%+=:,./-]+");
    private static final Pattern FOLDERS = Pattern.compile(".*[/\\\\](?=.)");
    private static final Pattern USER_IN_URL = Pattern.compile("(?<=://)[^/\\s]*@");

    /** An input and its SHA-256, which is null for one that could be read only once. */
    public record Input(String name, @Nullable String sha256) {}

    /** The same command, with the other's inputs too. */
    public RunManifest and(RunManifest other) {
        return new RunManifest(
                version,
                arguments,
                Stream.concat(inputs.stream(), other.inputs.stream()).toList(),
                simulated || other.simulated);
    }

    String subject() {
        String name =
                inputs.size() == 1 ? FOLDERS.matcher(inputs.get(0).name()).replaceFirst("") : inputs.size() + " inputs";
        return simulated ? name + " (simulated)" : name;
    }

    void addTo(HtmlPage page, Collection<Profile> profiles) {
        List<Map.Entry<String, String>> facts = new ArrayList<>();
        facts.add(Map.entry("Version", "clocktwin " + version + ", engine " + Twin.ENGINE));
        inputs.forEach(input -> facts.add(Map.entry(
                input.name(),
                input.sha256() == null ? "not hashed: it could be read only once" : "SHA-256 " + input.sha256())));
        page.heading("To repeat it").code(command()).facts(facts);
        Map<String, Profile> distinct = new LinkedHashMap<>();
        profiles.forEach(profile -> distinct.put(profile.hash(), profile));
        distinct.forEach((hash, profile) ->
                page.subheading("Profile " + profile.name() + ", hash " + hash).code(profile.toYaml()));
    }

    /** As a POSIX shell takes it. */
    private String command() {
        return arguments.stream()
                .map(word -> USER_IN_URL.matcher(word).replaceAll(""))
                .map(word -> NEEDS_NO_QUOTES.matcher(word).matches() ? word : "'" + word.replace("'", "'\\''") + "'")
                .collect(Collectors.joining(" ", "clocktwin ", ""));
    }
}
