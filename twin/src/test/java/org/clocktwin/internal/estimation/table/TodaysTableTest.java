package org.clocktwin.internal.estimation.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.clocktwin.internal.compute.SolverContext;
import org.clocktwin.internal.cycle.Conditions;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.Field;
import org.clocktwin.internal.cycle.FieldValues;
import org.clocktwin.internal.cycle.result.Status;
import org.clocktwin.internal.cycle.result.Verdict;
import org.clocktwin.internal.estimation.Twin;
import org.clocktwin.internal.estimation.correction.Predictor;
import org.clocktwin.internal.physics.problem.BeyondModelException;
import org.clocktwin.internal.physics.problem.InitialState;
import org.clocktwin.internal.physics.spectroscopy.Solver;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.Profiles;
import org.clocktwin.internal.profile.values.Parameter;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The table against direct solves, under all that a cycle can bring, for shifts from microhertz to hertz. */
@Tag("slow")
class TodaysTableTest {
    private static ResponseTable table(Profile profile) {
        return new ResponseTable(profile, Predictor.tableSolver(profile, SolverContext.BARE), List.of());
    }

    @ParameterizedTest
    @CsvSource({
        "sr87-shallow, twa, 200000",
        "sr87-shallow, exact, 200000",
        "sr88-2d, exact, 20000",
        "sr87-ramsey, twa, 2000",
        "sr87-rabi, mean-field, 1000"
    })
    void agreesWithDirectSolves(String name, String model, double maxAtoms) {
        Profile profile = Profiles.load(
                name,
                List.of(
                        "model=" + model,
                        "lattice.cloud_size_exponent=0.05",
                        "lattice.cloud_size_at_atoms=" + maxAtoms / 2));
        ResponseTable table = table(profile);
        Random random = new Random(1);
        double halfWidthHz = profile.effectiveValue(Parameter.LOCK_HALF_WIDTH, Conditions.AS_PROFILE);
        List<UnaryOperator<Conditions>> changes = List.of(
                c -> c,
                c -> c.withLatticeDepthEr(8 * Math.pow(10, random.nextDouble())),
                c -> c.withPulseAreaPi(profile.value(Parameter.PULSE_AREA) * (0.8 + 0.1 * random.nextDouble())),
                c -> profile.value(Parameter.DARK_TIME) > 0
                        ? c.withDarkSeconds(profile.value(Parameter.DARK_TIME) * (1 + 0.1 * random.nextDouble()))
                        : c.withPulseSeconds(profile.value(Parameter.PULSE_TIME) * (1 + 0.1 * random.nextDouble())),
                c -> c.withLockHalfWidthHz(0.8 * halfWidthHz).withLatticeDepthEr(40.4),
                c -> new Conditions(null, null, null, InitialState.EXCITED, null, 0.2, null));
        for (UnaryOperator<Conditions> change : changes) {
            Conditions conditions = change.apply(Conditions.AS_PROFILE);
            for (double fraction : new double[] {1e-3, 0.03, 0.3, 1}) {
                Query query = Query.ofCount(profile, fraction * maxAtoms, conditions);
                Solution direct = table.solve(query);
                Solution tabulated = table.lookUp(query);

                assertThat(tabulated.shiftHz()).as("%s", query).isCloseTo(direct.shiftHz(), withinPercentage(0.02));
                assertThat(tabulated.readout()).isCloseTo(direct.readout(), within(1e-4));
                assertThat(tabulated.loadedAtoms()).isCloseTo(direct.loadedAtoms(), withinPercentage(0.01));
            }
        }
    }

    @Test
    void aJitteringDepthNeedsAFewSolvesInAll() {
        Profile profile = Profiles.load("sr87-shallow", List.of());
        Solver solver = Predictor.tableSolver(profile, SolverContext.BARE);
        AtomicInteger problems = new AtomicInteger();
        ResponseTable table = new ResponseTable(
                profile,
                problem -> {
                    problems.incrementAndGet();
                    return solver.respond(problem);
                },
                List.of());
        Random random = new Random(1);

        for (int cycle = 0; cycle < 1000; cycle++) {
            // This is where the shift vanishes, so its own size is no measure of the table's error.
            table.lookUp(Query.ofCount(
                    profile,
                    50_000,
                    Conditions.AS_PROFILE.withLatticeDepthEr(10.263 * (1 + 0.01 * random.nextGaussian()))));
        }

        assertThat(problems.get()).isLessThan(12);
    }

    @Test
    void theLinearModelIsItsFormula() {
        Profile profile = Profiles.load(
                "yb171-rabi",
                List.of(
                        "linear.slope_hz_per_count=-2e-5",
                        "linear.curvature_hz_per_count2=3e-9",
                        "detection.count_offset=-7"));

        assertThat(table(profile).shiftHz(Query.ofCount(profile, 493, Conditions.AS_PROFILE.withLatticeDepthEr(81.5))))
                .isCloseTo((-2e-5 * 500 + 3e-9 * 500 * 500) * Math.pow(81.5 / 50, 1.25), withinPercentage(1e-10));
        assertThatThrownBy(() ->
                        table(profile).lookUp(Query.ofCount(profile, 500, Conditions.AS_PROFILE.withPulseSeconds(0.3))))
                .isInstanceOf(BeyondModelException.class)
                .hasMessageContaining("pulse_time_s is 0.56, not 0.3");
    }

    @ParameterizedTest
    @CsvSource({
        "sr87-shallow, 4, spread over many sites",
        "sr87-shallow, -1, outside 2 to 5000",
        "sr87-shallow, 52000, in recoil energies",
        "yb171-rabi, 0, outside 2 to 5000"
    })
    void aDepthBeyondTheModelIsOutOfRange(String name, double depthEr, String reason) {
        Verdict verdict = verdictAt(name, depthEr);

        assertThat(verdict.status()).isEqualTo(Status.OUT_OF_RANGE);
        assertThat(verdict.reason()).contains(reason);
    }

    @Test
    void aProfileWithoutADepthIgnoresAny() {
        assertThat(verdictAt("sr87-ramsey", -1).correction())
                .isNotNull()
                .isEqualTo(verdictAt("sr87-ramsey", 100).correction());
    }

    private static Verdict verdictAt(String name, double depthEr) {
        Cycle cycle = new FieldValues()
                .with(Field.ATOM_NUMBER, 900)
                .with(Field.EXCITATION_FRACTION, 0.5)
                .with(Field.LATTICE_DEPTH_ER, depthEr)
                .toCycle();
        return Twin.of(Profiles.load(name, List.of()), SolverContext.BARE)
                .assess(cycle)
                .verdict();
    }
}
