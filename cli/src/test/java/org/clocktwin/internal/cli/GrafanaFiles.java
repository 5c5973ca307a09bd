package org.clocktwin.internal.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.clocktwin.internal.testing.Tools;
import org.yaml.snakeyaml.Yaml;

/** The files that Grafana is given, and their queries as Grafana would send them. */
final class GrafanaFiles {
    static final Path FOLDER = Tools.ROOT.resolve("dashboards/grafana");

    private static final ObjectMapper JSON = new ObjectMapper();

    private GrafanaFiles() {}

    static JsonNode read(Path file) {
        try {
            String text = Files.readString(file);
            return file.toString().endsWith(".json") ? JSON.readTree(text) : JSON.valueToTree(new Yaml().load(text));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    static JsonNode dashboard(String name) {
        return read(FOLDER.resolve("dashboards/" + name + ".json"));
    }

    static JsonNode alertRules() {
        return read(FOLDER.resolve("provisioning/alerting/clocktwin.yaml")).at("/groups/0/rules");
    }

    /** Fills in variables in Grafana's regex format, which escapes each value and joins several as alternatives. */
    static String withVariables(String query, Map<String, List<String>> chosen) {
        return Pattern.compile("\\$\\{(\\w+):regex}")
                .matcher(query)
                .replaceAll(variable -> Matcher.quoteReplacement(chosen.get(variable.group(1)).stream()
                        .map(value -> value.replaceAll("[\\\\^$*+?.()|\\[\\]{}/]", "\\\\$0"))
                        .collect(Collectors.joining("|", "(", ")"))));
    }
}
