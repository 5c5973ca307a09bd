package org.clocktwin.internal.estimation.advice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.clocktwin.internal.compute.SolverContext;
import org.clocktwin.internal.cycle.Conditions;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.result.Advice;
import org.clocktwin.internal.estimation.Runs;
import org.clocktwin.internal.estimation.correction.Estimate;
import org.clocktwin.internal.estimation.correction.Predictor;
import org.clocktwin.internal.estimation.fit.Fit;
import org.clocktwin.internal.estimation.fit.Run;
import org.clocktwin.internal.estimation.table.Query;
import org.clocktwin.internal.profile.Profile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class AdvisorTest {
    private static final Advisor.Aims AIMS = new Advisor.Aims(1e-17, 1.3, 2000.0);

    private static Advisor advisor(Profile profile, double count) {
        return new Advisor(
                new Predictor(profile, SolverContext.BARE),
                new OperatingPoint(null, "clock", "L", Query.ofCount(profile, count, Conditions.AS_PROFILE)),
                AIMS);
    }

    private static double figure(Advice advice, String name) {
        return advice.figures().stream()
                .filter(figure -> figure.name().equals(name))
                .findFirst()
                .orElseThrow()
                .value();
    }

    private static Estimate solved(Profile profile, double count, double areaPi) {
        return new Predictor(profile, SolverContext.BARE)
                .solve(Query.ofCount(profile, count, Conditions.AS_PROFILE.withPulseAreaPi(areaPi)));
    }

    @Test
    void theShiftVanishesAtTheCancellingAreaAndItsSigmaIsTheShifts() {
        Profile profile = Runs.calibrated("sequence.pulse_area_scale=1.02");
        Advice cancel = advisor(profile, 1000).cancel();
        double areaPi = figure(cancel, "cancel_pulse_area_pi");
        Estimate there = solved(profile, 1000, areaPi);
        assertThat(there.shiftHz()).isCloseTo(0, within(5e-5));
        assertThat(solved(profile, 1000, areaPi + figure(cancel, "cancel_pulse_area_sigma_pi"))
                        .shiftHz())
                .isCloseTo(there.sigmaHz(), withinPercentage(5));
        assertThat(figure(cancel, "instability_ratio"))
                .isCloseTo(
                        solved(profile, 1000, 0.5).solution().contrast()
                                / there.solution().contrast(),
                        withinPercentage(1));
        assertThat(cancel.text()).doesNotContain("not calibrated");
    }

    @Test
    void callsEachCostOfCancellingTheSameWhereItWouldPrintAlike() {
        assertThat(Advisor.describeCost(0.999, 0.998, 1.02))
                .isEqualTo("the same contrast, and 1.02 times the projection-noise instability");
        assertThat(Advisor.describeCost(0.91, 0.93, 1.001))
                .isEqualTo("a contrast of 0.91 against 0.93 now, and the same projection-noise instability");
        assertThat(Advisor.describeCost(0.999, 0.998, 1.001))
                .isEqualTo("the same contrast and projection-noise instability");
        assertThat(Advisor.describeCost(0.8, 0.93, 1.16))
                .isEqualTo("a contrast of 0.8 against 0.93 now, and 1.16 times the projection-noise instability");
    }

    @Test
    void saysSoWhereNoAreaCancels() {
        Advice cancel =
                advisor(Runs.sr("interactions.c_hz=-0.5", "model=exact"), 500).cancel();
        assertThat(cancel.text()).startsWith("No pulse area").contains("not calibrated");
        assertThat(cancel.figures()).isEmpty();
    }

    @Test
    void theCeilingIsWhereTheSigmaMeetsTheTarget() {
        Profile profile = Runs.calibrated();
        double count = figure(advisor(profile, 400).ceiling(), "atom_ceiling");
        assertThat(solved(profile, count, 0.5).sigmaHz() / profile.species().transitionHz())
                .isCloseTo(1e-17, withinPercentage(1));
    }

    @Test
    void theAdvisedMeasurementGivesAboutTheSigmaThatItPromised() {
        Profile profile = Runs.sr("model=exact");
        Advice measure = advisor(profile, 400).measure().orElseThrow();
        List<String> settings = new ArrayList<>();
        Function<String, List<Double>> values = prefix -> measure.figures().stream()
                .filter(figure -> figure.name().startsWith(prefix))
                .map(Advice.Figure::value)
                .toList();
        List<Double> counts = values.apply("atom_number_");
        IntStream.range(0, counts.size())
                .forEach(i -> settings.add("locks." + i + "={name: n" + i + ", loaded_atoms: "
                        + solved(profile, counts.get(i), 0.5).solution().loadedAtoms() + "}"));
        settings.add("pulse_area_factors="
                + values.apply("pulse_area_").stream().map(areaPi -> 2 * areaPi).toList());
        List<Cycle> run =
                Runs.simulate(profile, "steady", 1, (int) figure(measure, "cycles"), settings.toArray(String[]::new));
        Profile fitted = Fit.of(List.of(new Run("advised", run)), profile, List.of(), SolverContext.BARE)
                .profile();
        assertThat(solved(fitted, 400, 0.5).sigmaHz())
                .isCloseTo(figure(measure, "sigma_after_hz"), withinPercentage(25));
    }
}
