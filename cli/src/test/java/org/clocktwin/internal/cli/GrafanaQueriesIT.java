package org.clocktwin.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.clocktwin.internal.testing.InfluxServer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every query of the dashboards and alert rules, on a real InfluxDB, against what the same replays wrote as CSV. */
class GrafanaQueriesIT {
    private static final String SHIPPED = "shipped (v1.0)";
    private static final String TRUE = "true";
    private static final String BLIND = "blind";
    private static final String OPPOSITE = "opposite";
    private static final String CLOCK = "sr87-ramsey";
    private static final int CYCLES = 2400;
    private static final long START_SECONDS = 1_767_225_600;
    private static final long END_SECONDS = START_SECONDS + 3120;
    private static final long BIN_SECONDS = 600;
    private static final Map<String, List<NamedCsvRecord>> RUNS = new HashMap<>();

    @AutoClose
    private static InfluxServer influx;

    @BeforeAll
    static void replay(@TempDir Path folder) throws IOException {
        influx = InfluxServer.with("lab");
        List<String> lines = new ArrayList<>(Files.readAllLines(Ran.INTERLEAVED).subList(0, CYCLES + 1));
        lines.set(101, lines.get(101).replaceFirst("[^,]+(,[^,]+)$", "3$1"));
        Path input = Files.write(folder.resolve("input.csv"), lines);
        replay(SHIPPED, input, "--model twa");
        replay(TRUE, input, "--model exact --set interactions.chi_hz=0.245 --set interactions.c_hz=-0.071");
        Stream<String> offFringe =
                IntStream.range(0, 200).mapToObj(i -> (END_SECONDS - 200 + i) + ",1000," + (i % 2 == 0 ? 0.55 : 0.57));
        replay(
                BLIND,
                Files.write(
                        folder.resolve("blind.csv"),
                        Stream.concat(Stream.of("time,atom_number,excitation_fraction"), offFringe)
                                .toList()),
                "--model twa");
        replay(OPPOSITE, Files.write(folder.resolve("opposite.csv"), oppositeErrors()), "--model twa");
    }

    /** The model gives −0.7264 Hz at 0.3π and +0.2835 Hz at 0.7π; these are 50 mHz above the one and below the other. */
    private static List<String> oppositeErrors() {
        return Stream.concat(
                        Stream.of("time,atom_number,measured_shift_sigma_hz,pulse_area_pi,measured_shift_hz"),
                        IntStream.range(0, 200)
                                .mapToObj(i -> (END_SECONDS - 200 + i) + ",1000,0.05,"
                                        + (i < 100 ? "0.3,-0.6764" : "0.7,0.2335")))
                .toList();
    }

    @Test
    void theLiveDashboard() {
        JsonNode dashboard = GrafanaFiles.dashboard("live");
        Map<String, List<String>> chosen =
                Map.of("run", List.of(SHIPPED), "clock", List.of(CLOCK), "lock", List.of("H", "L"));
        checkVariablesAndAnnotations(dashboard, chosen);
        for (JsonNode panel : dashboard.get("panels")) {
            List<JsonNode> rows = rowsOf(panel, chosen);
            switch (panel.get("title").asText()) {
                case "Correction (Hz)" -> checkLast(rows, "correction_hz");
                case "Correction (1e-18)" -> checkLast(rows, "correction_e18");
                case "Its uncertainty (1e-18)" -> checkLast(rows, "correction_sigma_e18");
                case "Cycles without a correction" ->
                    assertThat(rows)
                            .singleElement()
                            .extracting(row -> row.get("count").asInt())
                            .isEqualTo(1);
                case "Advice" ->
                    assertThat(rows).map(row -> row.get("kind").asText()).contains("refit");
                default -> checkBins(panel, rows, 1);
            }
        }
    }

    @Test
    void theDashboardThatComparesRuns() {
        JsonNode dashboard = GrafanaFiles.dashboard("runs");
        Map<String, List<String>> chosen =
                Map.of("run", List.of(SHIPPED, TRUE), "clock", List.of(CLOCK), "lock", List.of("H", "L"));
        checkVariablesAndAnnotations(dashboard, chosen);
        for (JsonNode panel : dashboard.get("panels")) {
            List<JsonNode> rows = rowsOf(panel, chosen);
            String title = panel.get("title").asText();
            switch (title) {
                case "Each run, whole" ->
                    assertThat(rows).hasSize(4).allSatisfy(row -> {
                        checkValue(row, "corrected cycles", (double)
                                values(row, "correction_hz", cycle -> true).getN());
                        checkValue(
                                row,
                                "correction (1e-18)",
                                values(row, "correction_e18", cycle -> true).getMean());
                        checkValue(
                                row,
                                "uncertainty (1e-18)",
                                values(row, "correction_sigma_e18", cycle -> true)
                                        .getMean());
                    });
                case "Residuals of each run" ->
                    assertThat(rows).hasSize(4).allSatisfy(row -> {
                        checkValue(
                                row,
                                "mean (Hz)",
                                values(row, "residual_hz", GrafanaQueriesIT::isUsed)
                                        .getMean());
                        checkValue(
                                row,
                                "spread (Hz)",
                                values(row, "residual_hz", GrafanaQueriesIT::isUsed)
                                        .getStandardDeviation());
                        checkValue(
                                row,
                                "expected spread (Hz)",
                                values(row, "residual_sigma_hz", GrafanaQueriesIT::isUsed)
                                        .getMean());
                    });
                case "First cycle", "Last cycle" ->
                    assertThat(rows).hasSize(2).allSatisfy(row -> {
                        NamedCsvRecord cycle =
                                RUNS.get(row.get("run").asText()).get(title.startsWith("First") ? 0 : CYCLES - 1);
                        assertThat(Instant.EPOCH.plusNanos(row.get("time").asLong()))
                                .isEqualTo(cycle.getField("time"));
                        assertThat(List.of("profile", "model", "engine"))
                                .allMatch(field -> row.get(field).asText().equals(cycle.getField(field)));
                    });
                default -> checkBins(panel, rows, 2);
            }
        }
    }

    @Test
    void eachAlertFiresOnItsFaultAndOnlyThen() {
        for (JsonNode rule : GrafanaFiles.alertRules()) {
            switch (rule.get("title").asText()) {
                case "Silent clock" -> {
                    assertThat(firing(rule, SHIPPED, END_SECONDS + 60)).containsExactly(false);
                    assertThat(firing(rule, SHIPPED, END_SECONDS + 200)).containsExactly(true);
                }
                case "Biased residuals" -> {
                    assertThat(firing(rule, SHIPPED, END_SECONDS)).hasSize(2).contains(true);
                    assertThat(firing(rule, OPPOSITE, END_SECONDS)).containsExactly(false);
                    assertThat(firing(rule, TRUE, END_SECONDS)).containsExactly(false, false);
                }
                case "Residuals follow the pulse area" -> {
                    assertThat(firing(rule, OPPOSITE, END_SECONDS)).containsExactly(true);
                    assertThat(firing(rule, SHIPPED, END_SECONDS)).containsExactly(true, false);
                    assertThat(firing(rule, TRUE, END_SECONDS)).containsExactly(false, false);
                }
                case "Biased excitation" -> {
                    assertThat(firing(rule, BLIND, END_SECONDS)).containsExactly(true);
                    assertThat(firing(rule, TRUE, END_SECONDS)).doesNotContain(true);
                }
                case "Uncertainty over target" -> {
                    assertThat(firing(rule, SHIPPED, END_SECONDS)).containsExactly(true, true);
                    assertThat(evaluate(rule, SHIPPED, END_SECONDS))
                            .allSatisfy(row -> checkValue(
                                    row,
                                    "mean",
                                    values(
                                                    row,
                                                    "correction_sigma_e18",
                                                    cycle -> !timeOf(cycle)
                                                            .isBefore(Instant.ofEpochSecond(END_SECONDS - 600, 1)))
                                            .getMean()));
                }
                default -> throw new AssertionError("no check of " + rule.get("title"));
            }
        }
    }

    private static void replay(String run, Path input, String options) throws IOException {
        Path out = input.resolveSibling(run + ".out.csv");
        Ran.clocktwin(
                        "replay",
                        input,
                        "--profile " + CLOCK,
                        options,
                        "--out",
                        out,
                        "--influx-db lab --influx",
                        influx.url(),
                        "--run",
                        Path.of(run))
                .succeeded();
        RUNS.put(run, Ran.rowsOf(out));
    }

    private static void checkVariablesAndAnnotations(JsonNode dashboard, Map<String, List<String>> chosen) {
        Map<String, List<String>> offered = new HashMap<>();
        for (JsonNode variable : dashboard.at("/templating/list")) {
            offered.put(
                    variable.get("name").asText(),
                    ask(variable.get("query"), chosen).stream()
                            .map(row -> row.get("value").asText())
                            .sorted()
                            .toList());
        }
        assertThat(offered)
                .isEqualTo(Map.of(
                        "run",
                        List.of(BLIND, OPPOSITE, SHIPPED, TRUE),
                        "clock",
                        List.of(CLOCK),
                        "lock",
                        List.of("H", "L")));
        assertThat(dashboard.at("/annotations/list"))
                .singleElement()
                .satisfies(annotation -> assertThat(ask(annotation.at("/target/query"), chosen))
                        .allMatch(row -> !row.get("text").asText().isBlank())
                        .map(row -> row.get("kind").asText())
                        .contains("refit")
                        .doesNotContain("correction"));
    }

    private static void checkLast(List<JsonNode> rows, String field) {
        assertThat(rows).hasSize(2).allSatisfy(row -> {
            DescriptiveStatistics values = values(row, field, cycle -> true);
            checkValue(row, "last", values.getElement((int) values.getN() - 1));
        });
    }

    private static void checkBins(JsonNode panel, List<JsonNode> rows, int runs) {
        Predicate<NamedCsvRecord> counts =
                cycle -> !panel.get("title").asText().equals("Residual (Hz)") || isUsed(cycle);
        String field = switch (panel.get("title").asText()) {
            case "Correction over time (1e-18)" -> "correction_e18";
            case "Uncertainty over time (1e-18)" -> "correction_sigma_e18";
            case "Residual (Hz)", "Residual extremes (Hz)" -> "residual_hz";
            case "Excitation residual" -> "excitation_residual";
            case "Atom number" -> "atom_number";
            case "Excitation" -> "excitation_fraction";
            case "Contrast" -> "contrast";
            default -> throw new AssertionError("no check of " + panel.get("title"));
        };
        assertThat(rows).as(field).hasSize(runs * 2 * 6).allSatisfy(row -> {
            long bin = row.get("time").asLong() / 1_000_000_000 / BIN_SECONDS;
            DescriptiveStatistics values =
                    values(row, field, counts.and(cycle -> timeOf(cycle).getEpochSecond() / BIN_SECONDS == bin));
            checkValue(row, "mean", values.getMean());
            if (row.has("min")) {
                checkValue(row, "min", values.getMin());
                checkValue(row, "max", values.getMax());
            }
        });
    }

    private static void checkValue(JsonNode row, String column, double expected) {
        assertThat(row.get(column).asDouble())
                .as(column)
                .isCloseTo(expected, within(1e-9 * Math.max(1, Math.abs(expected))));
    }

    /** Of the run and lock that the row is about. The CSV has hertz where InfluxDB also has units of 1e-18. */
    private static DescriptiveStatistics values(JsonNode row, String field, Predicate<NamedCsvRecord> counts) {
        String column = field.replace("_e18", "_hz");
        double factor = field.endsWith("_e18") ? 1e18 / 429_228_004_229_873.0 : 1;
        return new DescriptiveStatistics(RUNS.get(row.path("run").asText(SHIPPED)).stream()
                .filter(cycle -> cycle.getField("lock").equals(row.get("lock").asText())
                        && !cycle.getField(column).isEmpty())
                .filter(counts)
                .mapToDouble(cycle -> factor * Ran.number(cycle, column))
                .toArray());
    }

    private static boolean isUsed(NamedCsvRecord cycle) {
        return cycle.getField("tracking").equals("used");
    }

    private static Instant timeOf(NamedCsvRecord cycle) {
        return Instant.parse(cycle.getField("time"));
    }

    private static List<JsonNode> rowsOf(JsonNode panel, Map<String, List<String>> chosen) {
        assertThat(panel.get("targets")).hasSize(1);
        return ask(panel.at("/targets/0/query"), chosen);
    }

    private static List<JsonNode> ask(JsonNode query, Map<String, List<String>> chosen) {
        return influx.query(
                "lab",
                GrafanaFiles.withVariables(query.asText(), chosen)
                        .replace(
                                "$timeFilter",
                                "time >= " + START_SECONDS + "000ms and time <= " + END_SECONDS + "000ms")
                        .replace("$__interval", BIN_SECONDS + "s"));
    }

    /** The last row of each series, as the rule's reduction gives it, with a replay standing in for the live run. */
    private static Collection<JsonNode> evaluate(JsonNode rule, String run, long nowSeconds) {
        String query = rule.at("/data/0/model/query")
                .asText()
                .replace("'live'", "'" + run + "'")
                .replace("now()", "'" + Instant.ofEpochSecond(nowSeconds) + "'");
        Map<String, JsonNode> lastOfSeries = new TreeMap<>();
        influx.query("lab", query).forEach(row -> lastOfSeries.put(row.get("clock") + "/" + row.get("lock"), row));
        return lastOfSeries.values();
    }

    private static List<Boolean> firing(JsonNode rule, String run, long nowSeconds) {
        JsonNode limit = rule.at("/data/2/model/conditions/0/evaluator");
        int side = limit.get("type").asText().equals("gt") ? 1 : -1;
        return evaluate(rule, run, nowSeconds).stream()
                .flatMap(JsonNode::propertyStream)
                .filter(column ->
                        column.getValue().isNumber() && !column.getKey().equals("time"))
                .map(column -> side
                                * (column.getValue().asDouble()
                                        - limit.at("/params/0").asDouble())
                        > 0)
                .toList();
    }
}
