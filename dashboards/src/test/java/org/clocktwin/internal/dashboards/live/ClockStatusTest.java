package org.clocktwin.internal.dashboards.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.clocktwin.internal.cycle.result.Advice;
import org.clocktwin.internal.cycle.result.Status;
import org.clocktwin.internal.cycle.result.Tracking;
import org.clocktwin.internal.dashboards.figures.CoefficientFigures;
import org.clocktwin.internal.dashboards.survey.DensityComparison;
import org.clocktwin.internal.dashboards.survey.DensityDifferences;
import org.clocktwin.internal.estimation.checks.Verification;
import org.clocktwin.internal.physics.problem.Species;
import org.clocktwin.internal.pipeline.port.History;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.Profiles;
import org.clocktwin.internal.profile.values.Parameter;
import org.clocktwin.internal.trend.Sample;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClockStatusTest {
    private static final Profile PROFILE = Profiles.load("sr87-ramsey", List.of());
    private static final String HASH = PROFILE.hash();
    private static final Instant START = Instant.ofEpochSecond(1_000_000);

    @Test
    void aTileAveragesOneCompleteRoundEvenAfterAFailedCycle() {
        List<Sample> samples = IntStream.range(0, 41)
                .mapToObj(i -> cycle(i, i % 2 == 0 ? "left" : "right", i == 39 ? Double.NaN : i % 2, 0, 1000))
                .toList();
        Tile tile = tileOf(samples, PROFILE, 42);
        assertThat(words(tile)).isEqualTo("+0.500 ± 0.010 Hz, (1165 ± 23) × 10⁻¹⁸ at 1000 atoms");
        assertThat(tile.heartbeat()).isEqualTo(new Heartbeat(2, false));
    }

    @Test
    void aTileSuitsASmallShiftAndNamesTheDetectorsUnit() {
        Profile profile = Profiles.load("yb171-rabi", List.of());
        Sample.Tags tags = new Sample.Tags("L", "", "", "", "", Status.OK, Tracking.USED, profile.hash());
        List<Sample> samples = IntStream.range(0, 9)
                .mapToObj(i -> new Sample(tags, i, i, quantity -> switch (quantity) {
                    case CORRECTION -> i < 8 ? 1 : 2.79e-4;
                    case CORRECTION_SIGMA -> 3.5e-5;
                    case ATOMS -> 150;
                    case EXTRAPOLATED -> 1;
                    case DEPTH -> i < 8 ? 120 : 50;
                    default -> Double.NaN;
                }))
                .toList();

        assertThat(words(tileOf(samples, profile, 0)))
                .isEqualTo("+0.279 ± 0.035 mHz, (5.38 ± 0.68) × 10⁻¹⁹ at 150 mV, 50 Er");
        assertThat(tileOf(samples, profile, 0).notes()).contains("extrapolated");
    }

    @Test
    void aTileShowsNoCorrectionOfAnEarlierProfile() {
        assertThat(tileOf(List.of(cycle(0, "", 1, 0, 1000)), PROFILE.with(Parameter.CHI, 0.3), 0)
                        .correction())
                .isEqualTo("—");
    }

    @Test
    void aLockThatHasLostItsAtomsShowsNoOldNumber() {
        List<Sample> samples = IntStream.range(0, 40)
                .mapToObj(i -> cycle(i, "", i < 20 ? 1 : Double.NaN, 0, 1000))
                .toList();
        Tile tile = tileOf(samples, PROFILE, 40);
        assertThat(tile.correction()).isEqualTo("—");
        assertThat(tile.notes()).containsExactly("last cycle: few atoms", "uncalibrated");
    }

    @ParameterizedTest
    @CsvSource({"1, 9, false", "1, 11, true", "30, 140, false", "30, 160, true"})
    void silenceIsMeasuredInTheClocksOwnCycles(int cycleSeconds, int ageSeconds, boolean silent) {
        List<Sample> samples = IntStream.rangeClosed(0, 20)
                .mapToObj(i -> cycle(i * cycleSeconds, "", 1, 0, 1000))
                .toList();
        assertThat(Heartbeat.of(samples, START.plusSeconds(20L * cycleSeconds + ageSeconds))
                        .silent())
                .isEqualTo(silent);
    }

    /** With 400 cycles, high minus low is known to 10 mHz. */
    @ParameterizedTest
    @CsvSource({
        "INTERLEAVED, 400, 0.5, 0, The densities agree",
        "INTERLEAVED, 400, 0.5, 0.05, The densities disagree",
        "INTERLEAVED, 400, 0.002, 0, The shift is not yet resolved",
        "INTERLEAVED, 400, 0.04, 0.02, The shift is not yet resolved",
        "INTERLEAVED, 20, 0.5, 0, Comparing densities…",
        "SINGLE_DENSITY, 400, 0.5, 0, Not verified: one density"
    })
    void onlyInterleavedDensitiesThatResolveTheShiftVerify(
            Verification.Kind kind, int cycles, double shiftHz, double errorHz, String headline) {
        List<Sample> samples = IntStream.range(0, cycles)
                .mapToObj(i -> interleaved(i, shiftHz, errorHz, 0.3, "", ""))
                .toList();

        assertThat(verdictOf(kind, samples).headline()).isEqualTo(headline);
    }

    /** Three sigmas are 3·2·0.1 Hz/√4096 = 9.4 mHz; the low density is as large as the step to the high one. */
    @Test
    void theVerdictSaysHowLargeAnErrorItCouldHaveSeen() {
        ShiftVerdict verdict = verdictOf(
                Verification.Kind.INTERLEAVED,
                IntStream.range(0, 4096)
                        .mapToObj(i -> interleaved(i, 0.5, 0, 0.3, "", ""))
                        .toList());

        assertThat(verdict.detail().replace('\u00a0', ' '))
                .contains("an error of 22 × 10⁻¹⁸ at low density, or 1.9 % of the shift");
        assertThat(List.of(Advice.Kind.REFIT, Advice.Kind.CHECK))
                .allMatch(alarm -> verdict.doubtedBy(List.of(alarm)).level() == ShiftVerdict.Level.DOUBTED);
    }

    @Test
    void aLongAverageDoesNotHideARecentChange() {
        List<Sample> samples = IntStream.range(0, 32_000)
                .mapToObj(i -> interleaved(i, 0.5, i < 31_000 ? 0 : 0.03, 0.3, "", ""))
                .toList();

        assertThat(verdictOf(Verification.Kind.INTERLEAVED, samples).level()).isEqualTo(ShiftVerdict.Level.DISAGREE);
    }

    @ParameterizedTest
    @CsvSource({"0.7, '', one, at 0.3π", "0.3, e, one, at 0.3π", "0.3, '', other, at setting one"})
    void oppositeErrorsDoNotCancelInTheVerdict(
            double laterAreaPi, String laterInitialState, String laterSetting, String place) {
        List<Sample> samples = IntStream.range(0, 768)
                .mapToObj(i -> i < 384
                        ? interleaved(i, 0.5, 0.08, 0.3, "", "one")
                        : interleaved(i, 0.5, -0.075, laterAreaPi, laterInitialState, laterSetting))
                .toList();

        ShiftVerdict verdict = verdictOf(Verification.Kind.INTERLEAVED, samples);
        assertThat(verdict.level()).isEqualTo(ShiftVerdict.Level.DISAGREE);
        assertThat(verdict.detail().replace('\u00a0', ' ')).contains("is 80 ± 11 mHz " + place);
    }

    /** The statistical σ of the correction at low density is 2·0.1 Hz/√4096 = 7.3e-18, after 68 minutes. */
    @ParameterizedTest
    @CsvSource({"1e-18, 2.5 days to go, now 7.3 × 10⁻¹⁸", "2e-17, ✓ reached, now 7.3 × 10⁻¹⁸; 2 × 10⁻¹⁸ in 14 h"})
    void theTimeLeftFollowsFromTheSquareRootLaw(double target, String value, String note) {
        List<Sample> samples = IntStream.range(0, 4096)
                .mapToObj(i -> interleaved(i, 0.5, 0, 0.3, "", ""))
                .toList();
        DensityComparison comparison =
                DensityComparison.allOf(samples::forEach, PROFILE).get(0);

        List<Evaluation.Reading> readings =
                Evaluation.readingsOf(new CoefficientFigures.Point(comparison, Optional.empty()), PROFILE, target);
        assertThat(readings.get(0).value().replace('\u00a0', ' ')).isEqualTo("0.5000 ± 0.0031 mHz");
        assertThat(readings.get(2).value()).isEqualTo(value);
        assertThat(readings.get(2).note().replace('\u00a0', ' ')).isEqualTo("a straight line's statistics: " + note);
    }

    @Test
    void adviceIsOneLineForAllLocksAndEndsWithItsProfile() {
        List<Sample> recent = List.of(
                at(10, "H", 2000, "old"), at(11, "L", 400, "old"), at(12, "H", 2000, HASH), at(13, "L", 400, HASH));
        List<History.Entry<Advice>> advice = List.of(
                advice(
                        2,
                        "L",
                        Advice.Kind.MEASURE,
                        "Interleave 180, 400 and 910 mV (many atoms) at 15 Er: it takes 3 h."),
                advice(10, "H", Advice.Kind.CORRECTION, "Add 1 Hz."),
                advice(10, "H", Advice.Kind.CANCEL, "A pulse of 0.63π cancels the shift, with a contrast of 0.9."),
                advice(
                        13,
                        "L",
                        Advice.Kind.CANCEL,
                        "No depth does. A pulse of 0.62 ± 0.03 π cancels the shift, with a contrast of 0.94."));

        assertThat(AdviceLine.ofLocks(advice, recent, HASH)).singleElement().satisfies(line -> {
            assertThat(line.summary()).isEqualTo("A pulse of 0.62 ± 0.03 π cancels the shift");
            assertThat(line.texts()).map(text -> text.substring(0, 2)).containsExactly("L:", "H:");
        });
        assertThat(AdviceLine.ofLocks(advice, recent.subList(2, 4), HASH).get(0).summary())
                .isEqualTo("Interleave 180, 400 and 910 mV at 15 Er");
    }

    private static Sample at(int second, String lock, double atoms, String profile) {
        return new Sample(
                new Sample.Tags(lock, "", "", "", "", Status.OK, Tracking.USED, profile),
                second,
                second,
                quantity -> atoms);
    }

    private static History.Entry<Advice> advice(long second, String lock, Advice.Kind kind, String text) {
        return new History.Entry<>(0, second * 1_000_000_000, new Advice(null, "clock", lock, kind, text, List.of()));
    }

    private static Tile tileOf(List<Sample> samples, Profile profile, int nowSeconds) {
        return Tile.allOf(List.of(samples), profile, List.of(), List.of(), START.plusSeconds(nowSeconds))
                .get(0);
    }

    private static String words(Tile tile) {
        return (tile.correction() + " " + tile.sigma() + ", " + tile.fraction() + " at " + tile.conditions())
                .replace('\u00a0', ' ');
    }

    private static ShiftVerdict verdictOf(Verification.Kind kind, List<Sample> samples) {
        DensityDifferences differences = new DensityDifferences();
        samples.forEach(sample -> differences.add(sample, 0));
        return ShiftVerdict.of(
                new Verification(kind, null),
                new Calibrations.Calibration(differences.byGroup(), true),
                samples.get(samples.size() - 1),
                Species.SR87);
    }

    /** The densities differ by their scale alone. Blocks of 32 cycles are off by just their standard error, up and down. */
    private static Sample interleaved(
            int i, double shiftHz, double errorHz, double areaPi, String initialState, String setting) {
        double noiseHz = (i / 32 % 2 == 0 ? 0.2 : -0.2) / Math.sqrt(32);
        return new Sample(
                new Sample.Tags("lock", setting, "", "", initialState, Status.OK, Tracking.USED, HASH),
                i,
                i,
                quantity -> switch (quantity) {
                    case CORRECTED_LINE -> (errorHz + noiseHz) * (i % 2);
                    case CORRECTION -> (errorHz - shiftHz) * (1 + i % 2);
                    case RESIDUAL_SIGMA -> 0.1;
                    case ATOMS -> 1000;
                    case DENSITY_SCALE -> 1 + i % 2;
                    case PULSE_AREA -> areaPi;
                    default -> Double.NaN;
                });
    }

    private static Sample cycle(int second, String side, double correctionHz, double residualHz, double atoms) {
        Status status = Double.isNaN(correctionHz) ? Status.FEW_ATOMS : Status.OK;
        double seconds = (double) START.getEpochSecond() + second;
        return new Sample(
                new Sample.Tags("lock", "", "", side, "", status, Tracking.USED, HASH),
                seconds,
                seconds,
                quantity -> switch (quantity) {
                    case CORRECTION -> correctionHz;
                    case CORRECTION_SIGMA -> 0.01;
                    case RESIDUAL -> residualHz;
                    case ATOMS -> atoms;
                    default -> Double.NaN;
                });
    }
}
