package org.clocktwin.internal.connectors.artiq;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.clocktwin.internal.connectors.decode.Decoder;
import org.clocktwin.internal.connectors.decode.mapping.Mapping;
import org.clocktwin.internal.connectors.decode.record.Notes;
import org.clocktwin.internal.connectors.source.Following;
import org.clocktwin.internal.connectors.source.Tap;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.Labels;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.text.Figures;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CycleAssemblerTest {

    private static final String PAUSE = "";
    private static final Publisher MASTER = new Publisher(1);
    private static final String NOTHING = MASTER.init(Map.of());

    private final List<Received> records = new ArrayList<>();
    private JsonNode position = MissingNode.getInstance();
    private String prefix = "";
    private String last;
    private Mapping mapping = Mapping.NONE;
    private CycleAssembler assembler;

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void theFourWaysOfPublishingGiveTheSameCycles(int version) throws ProtocolException {
        Publisher master = new Publisher(version);
        List<String> stream = new ArrayList<>(List.of(
                master.init(Map.of(
                        "scalar.N", 7, "scalar.exc", 0.1, "resent.N", List.of(7, 8), "resent.exc", List.of(0.1, 0.1))),
                master.set("appended.N", List.of()),
                master.set("appended.exc", List.of()),
                master.set("indexed.N", new double[] {Double.NaN, Double.NaN, Double.NaN}),
                master.set("indexed.exc", new double[3])));
        List<Integer> atoms = List.of(100, 100, 300);
        double[] excitations = {0.5, 0.5, 0.6};
        for (int i = 0; i < atoms.size(); i++) {
            Collections.addAll(
                    stream,
                    master.set("scalar.N", atoms.get(i)),
                    master.set("scalar.exc", excitations[i]),
                    master.append("appended.exc", excitations[i]),
                    master.append("appended.N", atoms.get(i)),
                    master.set("resent.N", atoms.subList(0, i + 1)),
                    master.set("resent.exc", Arrays.copyOf(excitations, i + 1)),
                    master.mutate("indexed.N", i, atoms.get(i)),
                    master.mutate("indexed.exc", i, excitations[i]));
        }
        for (String way : List.of("scalar.", "appended.", "resent.", "indexed.")) {
            assertThat(readWay(way, stream)).as(way).containsExactly("100 0.5", "100 0.5", "300 0.6");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"artiq-stream-v1.txt", "artiq-stream-v2.txt"})
    void streamsRecordedFromSipycoGiveTheirSixCyclesInEachWay(String name) throws IOException {
        Path file = Path.of(System.getProperty("clocktwin.root"), "../shared/real-files", name);
        Assumptions.assumeTrue(Files.exists(file), "the recorded ARTIQ streams are not beside this checkout");
        for (String way : List.of("scalar.", "appended.", "resent.", "indexed.")) {
            assertThat(readWay(way, Files.readAllLines(file)))
                    .as(way)
                    .containsExactly(
                            "2000.5 0.5059",
                            "420.8 0.50488",
                            "2099.5 0.47451",
                            "382.9 0.47034",
                            "1809.5 0.49571",
                            "364.1 0.50375");
        }
    }

    @Test
    void twoDatasetsForOneFieldAreAnErrorUnlessTheMappingChooses() throws ProtocolException {
        String[] stream = {
            NOTHING, MASTER.set("a.atom_number", 1), MASTER.set("b.atom_number", 2), MASTER.set("exc", 0.5)
        };
        assertThatThrownBy(() -> connect(stream))
                .hasMessageContaining("atom_number could be any of a.atom_number, b.atom_number");
        mapping = Mapping.builder().column("atom_number", "b.atom_number*10").build();
        assertThat(connect(stream)).containsExactly("20 0.5");
    }

    @Test
    void joiningInTheMiddleOfACycleDoesNotPairValuesOfTwo() throws ProtocolException {
        assertThat(connect(
                        MASTER.init(Map.of("N", 1, "exc", 0.1)),
                        MASTER.set("exc", 0.2),
                        PAUSE,
                        MASTER.set("N", 300),
                        MASTER.set("exc", 0.3)))
                .containsExactly("300 0.3");
        assertThat(Following.refusalsOf(records)).singleElement().asString().startsWith("N was not set together");
    }

    @Test
    void aLabelSetBeforeTheReadoutBelongsToIt() throws ProtocolException {
        assertThat(connect(
                        NOTHING,
                        MASTER.set("lock", "H"),
                        PAUSE,
                        MASTER.set("N", 100),
                        MASTER.set("exc", 0.1),
                        PAUSE,
                        MASTER.set("lock", "L"),
                        MASTER.set("N", 200),
                        MASTER.set("exc", 0.2),
                        MASTER.set("lock", "H"),
                        MASTER.set("N", 300),
                        MASTER.set("exc", 0.3)))
                .containsExactly("100 0.1 H", "200 0.2 L", "300 0.3 H");
    }

    @Test
    void aLabelSetAfterTheReadoutIsRefusedUntilItIsNamedAsTheLast() throws ProtocolException {
        String[] stream = {
            NOTHING,
            MASTER.set("lock", "none"),
            PAUSE,
            MASTER.set("N", 100),
            MASTER.set("exc", 0.1),
            MASTER.set("lock", "H"),
            PAUSE,
            MASTER.set("N", 200),
            MASTER.set("exc", 0.2),
            MASTER.set("lock", "L")
        };
        assertThat(connect(stream)).isEmpty();
        assertThat(Following.refusalsOf(records)).hasSize(2).allMatch(message -> message.contains("last=NAME"));
        last = "lock";
        assertThat(connect(stream)).containsExactly("100 0.1 H", "200 0.2 L");
    }

    @Test
    void aLastDatasetThatNeverComesLosesNoCycleInSilence() throws ProtocolException {
        last = "misspelt";
        assertThat(connect(NOTHING, MASTER.set("N", 100), MASTER.set("exc", 0.1), MASTER.set("N", 200)))
                .isEmpty();
        assertThat(Following.refusalsOf(records)).singleElement().asString().startsWith("misspelt was not set");
        connect(NOTHING, MASTER.set("N", List.of(1, 2, 3)), MASTER.set("exc", List.of(0.1, 0.2, 0.3)));
        assertThat(assembler.whyNoCycles()).contains("cycles wait for misspelt");
    }

    @Test
    void aListOfLabelsMayComeAfterTheReadouts() throws ProtocolException {
        assertThat(connect(
                        NOTHING,
                        MASTER.set("N", List.of(100)),
                        MASTER.set("exc", List.of(0.1)),
                        MASTER.set("lock", List.of("H")),
                        MASTER.set("N", List.of(100, 200)),
                        MASTER.set("exc", List.of(0.1, 0.2)),
                        PAUSE,
                        MASTER.set("lock", List.of("H", "L")),
                        PAUSE,
                        MASTER.set("N", List.of(300)),
                        MASTER.set("exc", List.of(0.3)),
                        PAUSE,
                        MASTER.set("lock", List.of("M"))))
                .containsExactly("100 0.1 H", "200 0.2 L", "300 0.3 M");
    }

    @Test
    void listsThatDropTheirOldestGiveOnlyWhatIsNew() throws ProtocolException {
        assertThat(connect(
                        MASTER.init(Map.of("N", List.of(1, 2, 3), "exc", List.of(0.1, 0.2, 0.3))),
                        MASTER.set("N", List.of(2, 3, 4)),
                        MASTER.set("exc", List.of(0.2, 0.3, 0.4)),
                        MASTER.pop("N", 0),
                        MASTER.append("N", 5),
                        MASTER.append("exc", 0.5),
                        MASTER.pop("exc", 0),
                        MASTER.set("N", List.of(3, 4, 5)),
                        MASTER.set("exc", List.of(0.3, 0.4, 0.5))))
                .containsExactly("4 0.4", "5 0.5");
    }

    @Test
    void aRingBufferAndASliceAreFollowed() throws ProtocolException {
        Pyon.Call both = new Pyon.Call("slice", Arrays.asList(null, 2, null));
        assertThat(connect(
                        MASTER.init(Map.of("N", new double[2], "exc", new double[2])),
                        MASTER.mutate("N", both, List.of(1, 2)),
                        MASTER.mutate("exc", both, new double[] {0.1, 0.2}),
                        MASTER.mutate("N", 0, 3),
                        MASTER.mutate("exc", -2, 0.3)))
                .containsExactly("1 0.1", "2 0.2", "3 0.3");
    }

    @Test
    void aReconnectionCatchesUpWithListsAndWithANewRun() throws ProtocolException {
        connect(MASTER.init(Map.of("N", List.of(1, 2), "exc", List.of(0.1))), MASTER.append("exc", 0.2));
        String grown = MASTER.init(Map.of("N", List.of(1, 2, 3, 4), "exc", List.of(0.1, 0.2, 0.3, 0.4)));
        connect(grown);
        connect(grown);
        assertThat(connect(MASTER.init(Map.of("N", List.of(5), "exc", List.of(0.5)))))
                .containsExactly("2 0.2", "3 0.3", "4 0.4", "5 0.5");
    }

    @Test
    void cyclesCaughtUpWithDoNotGetTheLabelOfToday() throws ProtocolException {
        connect(
                MASTER.init(Map.of("N", List.of(), "exc", List.of(), "lock", "H")),
                MASTER.append("N", 1),
                MASTER.append("exc", 0.1));
        assertThat(connect(MASTER.init(Map.of("N", List.of(1, 2), "exc", List.of(0.1, 0.2), "lock", "H"))))
                .containsExactly("1 0.1 H");
        assertThat(Following.refusalsOf(records)).singleElement().asString().contains("only the last value of lock");
    }

    @Test
    void aTraceIsNotTakenForCycles() throws ProtocolException {
        assertThat(connect(
                        NOTHING,
                        MASTER.set("N", 100),
                        MASTER.set("excitation_fraction", List.of(0.1, 0.2, 0.3)),
                        PAUSE))
                .isEmpty();
        assertThat(assembler.whyNoCycles().orElseThrow()).contains("only excitation_fraction holds many values");
    }

    @Test
    void eachRunOfNdscanIsFollowedUnderItsOwnPrefix() throws ProtocolException {
        prefix = "ndscan.";
        List<String> stream = new ArrayList<>(List.of(NOTHING));
        List<String> expected = new ArrayList<>();
        for (int rid = 1; rid <= 2; rid++) {
            Collections.addAll(stream, MASTER.set(atoms(rid), List.of()), MASTER.set(excitation(rid), List.of()));
            for (int k = 0; k < 5; k++) {
                Collections.addAll(
                        stream, MASTER.append(atoms(rid), 100 * rid + k), MASTER.append(excitation(rid), 0.5));
                expected.add(100 * rid + k + " 0.5");
            }
        }
        assertThat(connect(stream.toArray(String[]::new))).hasSize(10).isEqualTo(expected);
    }

    @Test
    void aRunsOwnLabelIsFollowed() throws ProtocolException {
        for (String run : List.of("run_3.", "ndscan.rid_4.point.")) {
            List<String> stream = List.of(
                    NOTHING, MASTER.set(run + "lock", "H"), MASTER.set(run + "atoms", 7), MASTER.set(run + "exc", 0.5));
            assertThat(readWay("", stream)).containsExactly("7 0.5 H");
        }
    }

    @Test
    void aDatasetThatIsNearlyAFieldIsNamed() {
        List<String> notes = new ArrayList<>();
        new CycleAssembler(new DatasetSelection("", mapping), null, new Notes(notes::add))
                .begin(Map.of("sr1.lock", List.of(false, "H"), "sr1.pulse_aera_pi", List.of(false, 0.3)), position);
        assertThat(String.join("\n", notes)).contains("sr1.lock", "sr1.pulse_aera_pi");
    }

    @Test
    void aReconnectionFindsAPausedRunAndANewOneAndRepeatsNone() throws ProtocolException {
        connect(
                MASTER.init(runs(Map.of(8, List.of(80), 9, List.of(90)))),
                MASTER.append(atoms(9), 91),
                MASTER.append(excitation(9), 0.5),
                MASTER.set(atoms(10), List.of(100)),
                MASTER.set(excitation(10), List.of(0.5)));
        String later =
                MASTER.init(runs(Map.of(8, List.of(80), 9, List.of(90, 91, 92), 10, List.of(100), 11, List.of(110))));
        connect(later);
        assertThat(connect(later)).containsExactly("91 0.5", "100 0.5", "92 0.5", "110 0.5");
    }

    @Test
    void aPositionOfTheFirstReleaseGoesOnWithTheRunsThatItStoppedAt() throws ProtocolException {
        connect(NOTHING, MASTER.set(atoms(1), List.of(10)), MASTER.set(excitation(1), List.of(0.5)));
        ((ObjectNode) position).retain("records", "row", "index", "settings");
        assertThat(connect(MASTER.init(runs(Map.of(1, List.of(10, 11), 2, List.of(20))))))
                .containsExactly("10 0.5", "11 0.5", "20 0.5");
    }

    @Test
    void ndscansRepeatedPointsAreSingleValues() throws ProtocolException {
        prefix = "ndscan.";
        last = "ndscan.point_phase";
        List<String> stream = new ArrayList<>(List.of(NOTHING));
        for (int atoms : new int[] {10, 11, 20}) {
            String run = "ndscan.rid_" + atoms / 10;
            Collections.addAll(
                    stream,
                    MASTER.set(run + ".point.atom_number", atoms),
                    MASTER.set(run + ".point.excitation", 0.5),
                    MASTER.set(run + ".point_phase", true));
        }
        assertThat(connect(stream.toArray(String[]::new))).containsExactly("10 0.5", "11 0.5", "20 0.5");
    }

    @Test
    void aScannedParameterAndOtherChannelsReachTheCycle() throws ProtocolException {
        connect(
                NOTHING,
                MASTER.set("ndscan.rid_1.axes", "[{\"param\": {\"fqn\": \"lock.Ramsey.pulse_area_pi\"}}]"),
                MASTER.set(atoms(1), List.of(100)),
                MASTER.set(excitation(1), List.of(0.5)),
                MASTER.set("ndscan.rid_1.points.channel_lock", List.of("H")),
                MASTER.set("ndscan.rid_1.points.axis_0", List.of(0.3)));
        Cycle cycle = Following.cyclesOf(records).get(0);
        assertThat(cycle.conditions().pulseAreaPi()).isEqualTo(0.3);
        assertThat(cycle.labels().lock()).isEqualTo("H");
    }

    @ParameterizedTest
    @CsvSource({
        "0,true,0.5 0.51 0.52",
        "NaN,true,0.5 0.51 0.52",
        "0,false,0.0 0.0 0.5 0.0 0.6",
        "0,true,0.0 0.5 0.5 0.5 0.5 0.5 0.5 0.5 0.6",
        "0,false,0.5 0.5 0.5 0.5 0.5 0.5 0.5 0.6"
    })
    void aStripChartGivesEachNewValueOnceAndItsPaddingNever(double padding, boolean pauses, String excitations)
            throws ProtocolException {
        List<String> stream = new ArrayList<>(List.of(NOTHING));
        List<String> expected = new ArrayList<>();
        for (int run = 1; run <= 2; run++) {
            List<Double> atoms = new ArrayList<>(Collections.nCopies(5, padding));
            List<Double> fractions = new ArrayList<>(atoms);
            Collections.addAll(stream, MASTER.set("N", atoms), MASTER.set("exc", fractions), PAUSE);
            for (String excitation : excitations.split(" ", -1)) {
                atoms.remove(0);
                atoms.add(100.0 + expected.size());
                fractions.remove(0);
                fractions.add(Double.valueOf(excitation));
                Collections.addAll(stream, MASTER.set("N", atoms), MASTER.set("exc", fractions));
                stream.addAll(pauses ? List.of(PAUSE) : List.of());
                expected.add(100 + expected.size() + " " + excitation);
            }
        }
        assertThat(connect(stream.toArray(String[]::new))).isEqualTo(expected);
        assertThat(Following.refusalsOf(records)).isEmpty();
    }

    @Test
    void aChartWithItsNewestFirstRepeatsNothing() throws ProtocolException {
        connect(
                MASTER.init(Map.of("N", List.of(0, 0, 0), "exc", List.of(0, 0, 0))),
                MASTER.set("N", List.of(1, 0, 0)),
                MASTER.set("exc", List.of(0.1, 0, 0)),
                MASTER.set("N", List.of(2, 1, 0)),
                MASTER.set("exc", List.of(0.2, 0.1, 0)),
                MASTER.set("N", List.of(3, 2, 1)),
                MASTER.set("exc", List.of(0.3, 0.2, 0.1)),
                MASTER.set("N", List.of(4, 3, 2)),
                MASTER.set("exc", List.of(0.4, 0.3, 0.2)));
        assertThat(connect(MASTER.init(Map.of("N", List.of(4, 3, 2), "exc", List.of(0.4, 0.3, 0.2)))))
                .containsExactly("1 0.1", "2 0.2", "3 0.3", "4 0.4");
    }

    @Test
    void datasetsThatChangeAndGiveNoCycleAreNamedAndAnIdleMasterIsNoFault() throws ProtocolException {
        prefix = "sr2.";
        connect(MASTER.init(Map.of("sr1.N", 1)), MASTER.set("sr1.N", 2));
        assertThat(assembler.whyNoCycles()).isEmpty();
        connect(NOTHING, MASTER.set("sr1.N", 1), MASTER.set("sr1.N", 2), MASTER.set("sr1.N", 3));
        assertThat(assembler.whyNoCycles().orElseThrow()).contains("sr1.N", "prefix");
    }

    private static String atoms(int rid) {
        return "ndscan.rid_" + rid + ".points.channel_atom_number";
    }

    private static String excitation(int rid) {
        return "ndscan.rid_" + rid + ".points.channel_excitation_fraction";
    }

    private static Map<String, List<?>> runs(Map<Integer, List<Integer>> atomsByRun) {
        Map<String, List<?>> datasets = new HashMap<>();
        atomsByRun.forEach((rid, atoms) -> {
            datasets.put(atoms(rid), atoms);
            datasets.put(excitation(rid), Collections.nCopies(atoms.size(), 0.5));
        });
        return datasets;
    }

    private List<String> readWay(String way, List<String> stream) throws ProtocolException {
        records.clear();
        position = MissingNode.getInstance();
        prefix = way;
        List<String> cycles = connect(stream.toArray(String[]::new));
        assertThat(Following.refusalsOf(records)).isEmpty();
        return cycles;
    }

    /** Plays one connection, and gives the cycles of all so far. */
    private List<String> connect(String... stream) throws ProtocolException {
        assembler = new CycleAssembler(new DatasetSelection(prefix, mapping), last, Notes.unheard());
        assembler.begin((Map<?, ?>) ((Map<?, ?>) Pyon.parse(stream[0])).get("struct"), position);
        for (String message : List.of(stream).subList(1, stream.length)) {
            if (message.equals(PAUSE)) {
                assembler.pause();
            } else {
                assembler.accept(Change.of((Map<?, ?>) Pyon.parse(message)).orElseThrow());
            }
        }
        assembler.end();
        for (Tap.Item item : assembler.takeFound()) {
            records.addAll(new Decoder("artiq", mapping, Notes.unheard()).decode(item.raw()));
            position = item.position();
        }
        return Following.cyclesOf(records).stream()
                .map(CycleAssemblerTest::describe)
                .toList();
    }

    private static String describe(Cycle cycle) {
        String lock = cycle.labels().lock().equals(Labels.DEFAULT_LOCK)
                ? ""
                : " " + cycle.labels().lock();
        return Figures.of(cycle.readout().atomNumber(), 9) + " "
                + cycle.readout().excitationFraction() + lock;
    }
}
