package org.clocktwin.internal.estimation.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.clocktwin.internal.cycle.Conditions;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.estimation.Predictor;
import org.clocktwin.internal.estimation.Runs;
import org.clocktwin.internal.physics.BeyondModelException;
import org.clocktwin.internal.physics.Workbench;
import org.clocktwin.internal.profile.AtomBasis;
import org.clocktwin.internal.profile.Parameter;
import org.clocktwin.internal.profile.Profile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResponseTableTest {
    private static ResponseTable table(Profile profile, List<Parameter> varied) {
        return new ResponseTable(profile, Predictor.tableSolver(profile, Workbench.BARE), varied);
    }

    private static Query loaded(double atoms, double areaPi) {
        return new Query(
                new Query.Loaded(atoms), Conditions.AS_PROFILE.withPulseAreaPi(areaPi), null, Cycle.Kind.CLOCK);
    }

    @ParameterizedTest
    @CsvSource({"twa,0.08,g", "exact,0.08,g", "exact,0.3,g", "mean-field,0.2,e"})
    void agreesWithDirectSolvesAtRandomPoints(String model, double darkSeconds, String state) {
        ResponseTable table = table(
                Runs.sr("model=" + model, "sequence.dark_time_s=" + darkSeconds, "sequence.initial_state=" + state),
                List.of());
        SplittableRandom random = new SplittableRandom(1);
        int interpolated = 0;
        for (int i = 0; i < 120; i++) {
            Query query = loaded(Math.pow(random.nextDouble(1, 80), 2), random.nextDouble(0.02, 0.98));
            Solution looked = table.lookUp(query);
            Solution solved = table.solve(query);
            assertThat(looked.shiftHz())
                    .as("%s", query)
                    .isCloseTo(solved.shiftHz(), within(Math.max(4e-5, 1e-4 * Math.abs(solved.shiftHz()))));
            assertThat(looked.detectedAtoms()).isCloseTo(solved.detectedAtoms(), withinPercentage(1e-2));
            assertThat(looked.contrast()).isCloseTo(solved.contrast(), within(1e-3));
            interpolated += looked.shiftHz() == solved.shiftHz() ? 0 : 1;
        }
        assertThat(interpolated).as("points that the table answered itself").isGreaterThan(60);
    }

    @Test
    void noValueDependsOnTheOrderOfAsking() {
        List<Query> queries = IntStream.range(1, 20)
                .mapToObj(i -> loaded(173.0 * i, 0.047 * i))
                .toList();
        ResponseTable backwards = table(Runs.sr("model=exact"), List.of());
        IntStream.range(0, queries.size()).forEach(i -> backwards.shiftHz(queries.get(queries.size() - 1 - i)));
        ResponseTable forwards = table(Runs.sr("model=exact"), List.of());
        assertThat(queries.stream().map(forwards::shiftHz))
                .containsExactlyElementsOf(
                        queries.stream().map(backwards::shiftHz).toList());
    }

    @ParameterizedTest
    @CsvSource({"DETECTED,g", "MEAN,g", "LOADED,e", "DETECTED,e"})
    void bothInversionsUndoTheForwardModel(AtomBasis basis, String state) {
        ResponseTable table = table(Runs.sr("model=exact", "sequence.initial_state=" + state), List.of());
        Solution forward = table.solve(loaded(3000, 0.731));
        double count = basis == AtomBasis.DETECTED
                ? forward.detectedAtoms()
                : basis == AtomBasis.MEAN ? forward.meanAtoms() : 3000;
        Query measured = new Query(
                new Query.Counted(count, basis), Conditions.AS_PROFILE, forward.meanExcitation(), Cycle.Kind.CLOCK);
        for (Solution back : List.of(table.solve(measured), table.lookUp(measured))) {
            assertThat(back.loadedAtoms()).isCloseTo(3000, within(1e-2));
            assertThat(back.pulseAreaPi()).isCloseTo(0.731, within(1e-6));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void slopesAreThoseOfTheWholeInversion(boolean solvesArea) {
        Profile profile = Runs.sr("model=exact", "detection.atoms_per_count=1.3");
        Query query = new Query(
                new Query.Counted(1500, AtomBasis.DETECTED),
                Conditions.AS_PROFILE.withPulseAreaPi(0.7),
                solvesArea ? 0.75 : null,
                Cycle.Kind.CLOCK);
        List<Parameter> varied = profile.uncertain();
        double[] slopes = table(profile, varied).lookUp(query).shiftSlopes().perParameter();
        for (int i = 0; i < slopes.length; i++) {
            Parameter parameter = varied.get(i);
            double step = profile.sigma(parameter) / 100;
            double upHz = table(profile.with(parameter, profile.value(parameter) + step), List.of())
                    .solve(query)
                    .shiftHz();
            double downHz = table(profile.with(parameter, profile.value(parameter) - step), List.of())
                    .solve(query)
                    .shiftHz();
            assertThat(slopes[i] * profile.sigma(parameter))
                    .as(parameter.key())
                    .isCloseTo(50 * (upHz - downHz), within(2e-4));
        }
    }

    @Test
    void refusesWhatItCannotReach() {
        ResponseTable table = table(Runs.sr("model=exact"), List.of());
        assertThatThrownBy(() -> table.lookUp(loaded(1e9, 0.5)))
                .isInstanceOf(BeyondModelException.class)
                .hasMessageContaining("atoms_per_count");
        assertThatThrownBy(() -> table.lookUp(loaded(1000, 90)))
                .isInstanceOf(BeyondModelException.class)
                .hasMessageContaining("units of π");
        assertThatThrownBy(() ->
                        table.lookUp(new Query(new Query.Loaded(1000), Conditions.AS_PROFILE, 1.01, Cycle.Kind.CLOCK)))
                .isInstanceOf(BeyondModelException.class);
    }
}
