package org.clocktwin.internal.physics.moderesolved;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.clocktwin.internal.physics.TestProblems.pairs;
import static org.clocktwin.internal.physics.TestProblems.ramsey;
import static org.clocktwin.internal.physics.TestProblems.solve;
import static org.clocktwin.internal.physics.TestProblems.ytterbium;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.clocktwin.internal.compute.ParallelMemo;
import org.clocktwin.internal.compute.Progress;
import org.clocktwin.internal.compute.SolverContext;
import org.clocktwin.internal.physics.Model;
import org.clocktwin.internal.physics.ReferenceValues;
import org.clocktwin.internal.physics.TestProblems;
import org.clocktwin.internal.physics.lattice.CouplingDistribution;
import org.clocktwin.internal.physics.lattice.ModeOverlaps;
import org.clocktwin.internal.physics.lattice.SiteCouplings;
import org.clocktwin.internal.physics.lattice.ThermalAxis;
import org.clocktwin.internal.physics.lattice.ThermalCloud;
import org.clocktwin.internal.physics.numerics.BlochVectors;
import org.clocktwin.internal.physics.numerics.LatinHypercube;
import org.clocktwin.internal.physics.numerics.Phasor;
import org.clocktwin.internal.physics.problem.BeyondModelException;
import org.clocktwin.internal.physics.problem.Detection;
import org.clocktwin.internal.physics.problem.InitialState;
import org.clocktwin.internal.physics.problem.Interactions;
import org.clocktwin.internal.physics.problem.Loading;
import org.clocktwin.internal.physics.problem.Losses;
import org.clocktwin.internal.physics.problem.Problem;
import org.clocktwin.internal.physics.problem.PulseSequence;
import org.clocktwin.internal.physics.problem.Species;
import org.clocktwin.internal.physics.problem.StatePopulations;
import org.clocktwin.internal.physics.reference.SchroedingerSite;
import org.clocktwin.internal.physics.reference.SiteFringe;
import org.clocktwin.internal.physics.reference.UnevenPulses;
import org.clocktwin.internal.physics.spectroscopy.Prediction;
import org.clocktwin.internal.physics.spectroscopy.Response;
import org.clocktwin.internal.physics.surrogate.SurrogateParameter;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class ModeResolvedSolverTest {
    private static final Map<List<Object>, Response> YTTERBIUM = new HashMap<>();

    static List<ReferenceValues.Row> overlaps() {
        return ReferenceValues.rows("overlaps.csv");
    }

    static List<ReferenceValues.Row> lattices() {
        return ReferenceValues.rows("yb-lattice.csv");
    }

    @ParameterizedTest
    @MethodSource("overlaps")
    void overlapsMatchTheReference(ReferenceValues.Row row) {
        ModeOverlaps overlaps = new ModeOverlaps(4000);
        int n = (int) row.number("n");
        int m = (int) row.number("m");
        assertThat(overlaps.s(n, m)).isCloseTo(row.number("s"), withinPercentage(1e-7));
        assertThat(overlaps.p(n, m)).isCloseTo(row.number("p"), withinPercentage(1e-7));
    }

    @Test
    void theThermalLevelsHaveTheThermalMeans() {
        double meanMode = ThermalAxis.meanMode(10, 500);
        double meanS = 1 / Math.sqrt(2 * Math.PI * (2 * meanMode + 1));
        assertThat(ThermalAxis.of(meanMode).meanS()).isCloseTo(meanS, withinPercentage(0.3));
        assertThat(ThermalAxis.of(meanMode).meanP())
                .isCloseTo(4 * meanMode * (meanMode + 1) * meanS / (2 * meanMode + 1), withinPercentage(0.3));
        assertThat(new ThermalCloud(Species.YB171, TestProblems.YB_TRAP).meanPWave())
                .isCloseTo(0.200, withinPercentage(0.5));
        assertThat(ThermalCloud.rabiSpread(Species.YB171, TestProblems.YB_TRAP)).isCloseTo(0.25, within(0.005));
        assertThat(Species.YB171.recoilHz()).isCloseTo(3488.6, within(0.05));
    }

    @ParameterizedTest
    @MethodSource("lattices")
    void theYtterbiumLatticeMatchesTheReference(ReferenceValues.Row row) {
        double areaPi = row.number("pulse_area_pi");
        Prediction actual = YTTERBIUM
                .computeIfAbsent(
                        List.of(areaPi, row.initialState()),
                        key -> Model.MODE_TWA
                                .solver(SolverContext.BARE)
                                .respond(ytterbium(row.initialState(), areaPi, 0)))
                .at(new Loading.Lattice(row.number("loaded_atoms")));
        double combined = Math.hypot(actual.samplingErrorHz(), row.number("shift_sampling_sigma_hz"));
        assertThat(actual.samplingErrorHz()).isBetween(1e-4, 0.012);
        assertThat(actual.shiftHz()).isCloseTo(row.number("shift_hz"), within(4 * combined));
        assertThat(actual.detectedAtoms()).isCloseTo(row.number("detected_atoms"), withinPercentage(0.5));
    }

    @Test
    void fiveAtomsMatchTheReference() throws IOException {
        JsonNode site = new ObjectMapper().readTree(ReferenceValues.text("five-atoms.json"));
        for (JsonNode expected : site.get("cases")) {
            StatePopulations meanField = fiveAtoms(site, expected, 1, kicks -> new double[5], 0.02);
            assertThat(meanField.excited())
                    .isCloseTo(expected.at("/mean_field/excited").asDouble(), within(1e-6));
            assertThat(meanField.ground())
                    .isCloseTo(expected.at("/mean_field/ground").asDouble(), within(1e-6));
            StatePopulations twa = fiveAtoms(site, expected, 1024, ModeResolvedSolverTest::halves, 0.8);
            assertThat(twa.excited()).isCloseTo(expected.at("/twa/excited").asDouble(), within(0.01));
            assertThat(twa.ground()).isCloseTo(expected.at("/twa/ground").asDouble(), within(0.01));
        }
    }

    private static double[] halves(int bits) {
        return IntStream.range(0, 5).mapToDouble(j -> (bits >> j & 1) - 0.5).toArray();
    }

    /** Every p-wave matrix of the reference is a multiple of the one for χ. */
    private static StatePopulations fiveAtoms(
            JsonNode site, JsonNode sequence, int lanes, IntFunction<double[]> kicks, double radiansPerStep) {
        ToDoubleFunction<String> pair = name -> site.get(name).get(0).get(1).asDouble();
        double hz = 1 / (2 * Math.PI);
        Problem problem = TestProblems.of(
                new Interactions(
                        hz * pair.applyAsDouble("chi"),
                        hz * pair.applyAsDouble("c"),
                        Interactions.Cubic.NONE,
                        2 * hz * pair.applyAsDouble("j"),
                        0),
                new Losses(
                        pair.applyAsDouble("ee"),
                        pair.applyAsDouble("eg"),
                        pair.applyAsDouble("singlet"),
                        site.get("e").asDouble(),
                        site.get("g").asDouble(),
                        0),
                ramsey(0.5, 1));
        SiteCouplings couplings = new SiteCouplings(
                (j, k) -> site.get("chi").get(j).get(k).asDouble() / pair.applyAsDouble("chi"),
                (j, k) -> site.get("singlet").get(j).get(k).asDouble(),
                IntStream.range(0, 5)
                        .mapToDouble(j -> site.get("rabi").get(j).asDouble())
                        .toArray());
        double area = Math.PI * sequence.get("pulse_area_pi").asDouble();
        double detuning = sequence.get("detuning_hz").asDouble() / hz;
        double darkSeconds = site.get("dark_time_s").asDouble();
        List<TrajectoryStart> trajectories = IntStream.range(0, lanes)
                .mapToObj(lane -> new TrajectoryStart(couplings, kicks.apply(lane), kicks.apply(lane >> 5)))
                .toList();
        AtomTrajectories atoms = new AtomTrajectories(problem, trajectories, false, radiansPerStep);
        atoms.pulse(area, detuning, site.get("pulse_time_s").asDouble());
        atoms.waitInDark(darkSeconds);
        atoms.resume(atoms.snapshot(), Phasor.of(-detuning * darkSeconds));
        atoms.pulse(area, detuning, site.get("pulse_time_s").asDouble());
        double[][] totals = atoms.totals();
        return new StatePopulations(
                Arrays.stream(totals[BlochVectors.EXCITED], 0, lanes).sum() / lanes,
                Arrays.stream(totals[BlochVectors.GROUND], 0, lanes).sum() / lanes);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 8})
    void aTrajectoryAmongOthersGoesAsItDoesAlone(int atoms) {
        Problem problem = TestProblems.of(
                new Interactions(0.8, 0.1, TestProblems.SR.cubic(), -0.7, 0.4),
                new Losses(3, 2, 1, 0.3, 0.2, 1),
                ramsey(0.25, 0.08));
        ThermalCloud cloud = new ThermalCloud(Species.YB171, TestProblems.YB_TRAP);
        LatinHypercube hypercube = new LatinHypercube(1, atoms, 0, 37, CouplingDistribution.QUANTILES_PER_ATOM * atoms);
        List<TrajectoryStart> lanes = IntStream.range(0, 37)
                .mapToObj(draw -> new TrajectoryStart(
                        cloud.draw(atoms, dimension -> hypercube.quantile(draw, dimension)),
                        QuantumNoise.OWN.kicks(atoms, 0.7, hypercube),
                        QuantumNoise.OWN.kicks(atoms, 0.4, hypercube)))
                .toList();
        Function<List<TrajectoryStart>, double[][]> follow = some -> {
            AtomTrajectories sites = new AtomTrajectories(problem, some, false, 0.05);
            sites.pulse(1, 30, 0.002);
            sites.waitInDark(0.02);
            return sites.totals();
        };
        double[][] together = follow.apply(lanes);
        for (int lane = 0; lane < lanes.size(); lane++) {
            double[][] alone = follow.apply(List.of(lanes.get(lane)));
            for (int part = 0; part < BlochVectors.WIDTH; part++) {
                assertThat(together[part][lane]).isCloseTo(alone[part][0], within(1e-6));
            }
        }
    }

    @Test
    void theSampledShiftIsContinuousInTheAtomNumber() {
        Response response = sparse(1).respond(ytterbium(InitialState.GROUND, 0.25, 0));
        List<Prediction> curve = IntStream.range(0, 200)
                .mapToObj(i -> response.at(new Loading.Lattice(1000 + 5 * i)))
                .toList();
        for (int i = 1; i < curve.size() - 1; i++) {
            double between = (curve.get(i - 1).shiftHz() + curve.get(i + 1).shiftHz()) / 2;
            assertThat(curve.get(i).shiftHz())
                    .isCloseTo(between, within(0.03 * curve.get(i).samplingErrorHz()));
        }
    }

    static List<PulseSequence> sequences() {
        return List.of(
                new PulseSequence.Ramsey(InitialState.GROUND, 0.3, 0.6, 0, 0.08, 3.125),
                new PulseSequence.Ramsey(InitialState.GROUND, 0.3, 0.6, 0.003, 0.08, 3.125),
                new PulseSequence.Ramsey(InitialState.EXCITED, 0.3, 0.6, 0.006, 0.08, 3.125),
                new PulseSequence.Ramsey(InitialState.GROUND, 0.4, 0.4, 0.02, 0.05, 3),
                new PulseSequence.Rabi(InitialState.GROUND, 0.9, 0.16, 2.5));
    }

    @ParameterizedTest
    @MethodSource("sequences")
    void atomsThatAreAllAlikeFollowTheCollectiveMeanField(PulseSequence sequence) {
        Interactions interactions = new Interactions(0.216, -0.054, TestProblems.SR.cubic(), -0.27, 0.8);
        Problem problem = TestProblems.detected(
                TestProblems.of(interactions, new Losses(1, 0.6, 2, 0.3, 0.2, 0), sequence),
                new Detection(0.01, 0.9, 0.8));
        CouplingDistribution alike = (atoms, quantile) -> SiteCouplings.evenlyDriven(atoms, (j, k) -> 1, (j, k) -> 1);
        Problem withoutSinglet =
                SurrogateParameter.set(problem, knob -> knob == SurrogateParameter.LOSS_SINGLET ? 0 : knob.of(problem));
        Prediction each = ModeResolvedSolver.of(alike, QuantumNoise.NONE, 1)
                .respond(withoutSinglet)
                .at(new Loading.Site(12));
        Prediction together = solve(Model.MEAN_FIELD, problem, new Loading.Site(12));
        assertThat(each.shiftHz()).isCloseTo(together.shiftHz(), within(2e-3));
        assertThat(each.detectedAtoms()).isCloseTo(together.detectedAtoms(), withinPercentage(0.05));
        assertThat(each.contrast()).isCloseTo(together.contrast(), within(2e-3));
        assertThat(each.meanExcitation()).isCloseTo(together.meanExcitation(), within(1e-3));
        assertThat(each.line().excitationAt(1.3).orElseThrow())
                .isCloseTo(together.line().excitationAt(1.3).orElseThrow(), within(1e-3));
    }

    @Test
    void sWaveExchangeAgreesWithTheSchroedingerEquation() {
        Problem problem = TestProblems.of(
                new Interactions(0.1, 0.05, Interactions.Cubic.NONE, -0.2, 0.6),
                Losses.NONE,
                new PulseSequence.Ramsey(InitialState.GROUND, 0.4, 0.25, 0, 0.05, 5));
        SiteCouplings site = new SiteCouplings(
                (j, k) -> 0.5 + 0.1 * (j + k), (j, k) -> 2.0 / (1 + j - k), new double[] {0.6, 1.3, 0.8, 1.4, 1, 0.9});
        Prediction twa = ModeResolvedSolver.of((atoms, quantile) -> site, QuantumNoise.OWN, 60_000)
                .respond(problem)
                .at(new Loading.Site(6));
        double exactHz = new SchroedingerSite(problem, site).fringe().shiftHz();
        Problem withoutS =
                SurrogateParameter.set(problem, knob -> knob == SurrogateParameter.U_EG ? 0 : knob.of(problem));
        assertThat(Math.abs(new SchroedingerSite(withoutS, site).fringe().shiftHz() - exactHz))
                .isGreaterThan(0.05);
        assertThat(twa.shiftHz()).isCloseTo(exactHz, within(0.005));
    }

    @Test
    void theResultIsTheSameOnAnyThreadsAndInAnyOrder() {
        Problem problem = ytterbium(InitialState.GROUND, 0.25, 0.001);
        IntFunction<Response> on = threads -> sparse(threads).respond(problem);
        Response afterOthers = on.apply(3);
        assertThat(afterOthers.at(new Loading.Lattice(2500)).shiftHz()).isNegative();
        assertThat(afterOthers.at(new Loading.Lattice(900)))
                .isEqualTo(on.apply(1).at(new Loading.Lattice(900)));
    }

    @Test
    void aTrajectoryThatRunsAwayIsLeftOutAndManyAreRefused() {
        Problem lossy = TestProblems.of(pairs(0.1, 0), new Losses(3.5, 0, 0, 0, 0, 0), ramsey(0.25, 0.08));
        DoubleFunction<Prediction> withClosePairs = share -> ModeResolvedSolver.of(
                        (atoms, quantile) -> SiteCouplings.evenlyDriven(
                                atoms, (j, k) -> quantile.applyAsDouble(0) < share ? 60 : 1, (j, k) -> 1),
                        QuantumNoise.OWN,
                        40_000)
                .respond(lossy)
                .at(new Loading.Site(2));
        assertThat(withClosePairs.apply(0.01).detectedAtoms())
                .isCloseTo(withClosePairs.apply(0).detectedAtoms(), withinPercentage(1));
        assertThatThrownBy(() -> withClosePairs.apply(1))
                .isInstanceOf(BeyondModelException.class)
                .hasMessageContaining("run away");
    }

    private static ModeResolvedSolver sparse(int threads) {
        return new ModeResolvedSolver(
                p -> new ThermalCloud(p.species(), p.trap()),
                QuantumNoise.OWN,
                600,
                Progress.SILENT,
                ParallelMemo.pool(threads));
    }

    @Test
    void aCollectiveModelWarnsOfAWarmOrMisalignedCloud() {
        Problem warm = ytterbium(InitialState.GROUND, 0.5, 0);
        assertThat(Model.TWA.caveat(warm).orElseThrow()).contains("by 0.25", "2.5 times");
        assertThat(Model.MODE_TWA.caveat(warm)).isEmpty();
        assertThat(Model.TWA.caveat(TestProblems.strontium(ramsey(0.5, 0.08)))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "RADIAL_TEMPERATURE, 0, thermal cloud",
        "RADIAL_TEMPERATURE, 1e6, units",
        "MISALIGNMENT, 300, misalignment"
    })
    void aCloudBeyondTheModelIsRefused(SurrogateParameter wrong, double value, String cause) {
        Problem fine = ytterbium(InitialState.GROUND, 0.5, 0);
        Problem problem = SurrogateParameter.set(fine, knob -> knob == wrong ? value : knob.of(fine));
        assertThatThrownBy(() -> solve(Model.MODE_TWA, problem, 100))
                .isInstanceOf(BeyondModelException.class)
                .hasMessageContaining(cause);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 6, 9})
    void theSolutionForUnevenPulsesIsRightToSecondOrder(int atoms) {
        Problem problem = TestProblems.of(
                new Interactions(0.9, 0.2, Interactions.Cubic.NONE, -0.7, 0.3),
                Losses.NONE,
                new PulseSequence.Ramsey(InitialState.GROUND, 0.35, 0.7, 0, 0.1, 2.5));
        for (double spread : new double[] {0, 0.01, 0.02}) {
            double step = spread * Math.sqrt(12.0 / (atoms * atoms - 1));
            double[] rabi = IntStream.range(0, atoms)
                    .mapToDouble(j -> 1 + step * (j - (atoms - 1) / 2.0))
                    .toArray();
            SiteFringe exact = new SchroedingerSite(problem, SiteCouplings.collective(rabi)).fringe();
            SiteFringe analytic = UnevenPulses.fringe(problem, atoms, spread);
            double fourthOrder = 1e-11 + 5 * Math.pow(spread, 4);
            assertThat(analytic.middle()).isCloseTo(exact.middle(), within(fourthOrder));
            assertThat(analytic.real()).isCloseTo(exact.real(), within(fourthOrder));
            assertThat(analytic.imaginary()).isCloseTo(exact.imaginary(), within(fourthOrder));
        }
    }

    @Test
    void theSchroedingerSolverAgreesWithTheCollectiveOneForAtomsThatAreAlike() {
        Problem problem = TestProblems.of(
                pairs(0.5, 0.1), Losses.NONE, new PulseSequence.Ramsey(InitialState.EXCITED, 0.3, 0.5, 0, 0.08, 3.125));
        SchroedingerSite site = new SchroedingerSite(problem, SiteCouplings.evenlyDriven(8, (j, k) -> 1, (j, k) -> 1));
        Prediction collective = solve(Model.EXACT, problem, new Loading.Site(8));
        assertThat(site.fringe().shiftHz()).isCloseTo(collective.shiftHz(), within(1e-9));
        assertThat(site.contrast()).isCloseTo(collective.contrast(), within(1e-9));
    }
}
