package org.clocktwin.internal.estimation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.clocktwin.internal.compute.SolverContext;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.Timing;
import org.clocktwin.internal.cycle.result.Advice;
import org.clocktwin.internal.cycle.result.Result;
import org.clocktwin.internal.cycle.result.Tracking;
import org.clocktwin.internal.estimation.fit.Fit;
import org.clocktwin.internal.estimation.fit.FitResult;
import org.clocktwin.internal.estimation.fit.Run;
import org.clocktwin.internal.pipeline.advice.OperatingPoints;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.values.Parameter;
import org.junit.jupiter.api.Test;

/** A backlog that a service has stamped with its arrival, all within two seconds. */
class ArrivalTest {
    private static final Instant ARRIVAL = Instant.parse("2026-06-01T00:00:00Z");
    private static final Profile PROFILE = Runs.calibrated("model=mean-field");
    private static final List<Cycle> RUN =
            Runs.simulate(Runs.calibrated("model=mean-field", "interactions.chi_hz=0.4"), "steady", 1, 1500);

    @Test
    void elapsedTimesGiveTheResidualsOfAReplayAndAlarmsAreDatedByArrival() {
        List<Result> live = Runs.results(PROFILE, timed(RUN, true, true));

        assertThat(live.stream().map(Result::tracked).toList())
                .isEqualTo(Runs.results(PROFILE, timed(RUN, false, true)).stream()
                        .map(Result::tracked)
                        .toList());
        assertThat(live.get(live.size() - 1).doubt().since()).isBetween(ARRIVAL, ARRIVAL.plusSeconds(2));
        assertThat(Runs.advice(PROFILE, timed(RUN, true, true), Advice.Kind.REFIT)
                        .get(0)
                        .figure(Advice.SINCE_UNIX_SECONDS)
                        .orElseThrow())
                .isCloseTo(ARRIVAL.getEpochSecond() + 1.0, within(1.0));
    }

    @Test
    void elapsedTimesGiveTheFitOfTheFile() {
        FitResult ofStore = fit(timed(RUN, true, true));
        FitResult ofFile = fit(timed(RUN, false, true));

        assertThat(ofStore.profile().value(Parameter.CHI))
                .isEqualTo(ofFile.profile().value(Parameter.CHI));
        assertThat(ofStore.profile().sigma(Parameter.CHI))
                .isEqualTo(ofFile.profile().sigma(Parameter.CHI));
    }

    /** The second is also how a state that was tracked on arrivals meets its first elapsed time. */
    @Test
    void theLineIsFoundAgainAfterARestartOfTheCountOrAfterDatedCycles() {
        for (List<Cycle> before : List.of(timed(RUN.subList(0, 200), true, true), RUN.subList(0, 200))) {
            List<Cycle> cycles = new ArrayList<>(before);
            cycles.addAll(timed(RUN.subList(200, 400), true, true));
            List<Result> results = Runs.results(PROFILE, cycles);

            assertThat(results.get(200).tracked().tracking()).isEqualTo(Tracking.LATE);
            assertThat(results.subList(230, 400))
                    .extracting(result -> result.tracked().tracking())
                    .containsOnly(Tracking.USED);
        }
    }

    @Test
    void withoutElapsedTimesTheAdviceAndTheFitSaySo() {
        for (boolean hasElapsed : new boolean[] {true, false}) {
            List<Cycle> cycles = timed(RUN.subList(0, 40), true, hasElapsed);
            Twin twin = Twin.of(PROFILE, SolverContext.BARE);
            OperatingPoints points = new OperatingPoints("sr");
            SetupAudit audit = new SetupAudit(twin);
            Runs.results(PROFILE, cycles).forEach(points::add);
            cycles.forEach(audit::add);

            assertThat(audit.findings())
                    .hasSize(hasElapsed ? 0 : 1)
                    .allMatch(text -> text.contains("milliseconds apart"));
            assertThat(points.newAdvice(twin, 1e-18, 99)).map(Advice::text).isEqualTo(audit.findings());
            assertThat(points.newAdvice(twin, 1e-18, 99)).isEmpty();
        }
    }

    @Test
    void aFitToleratesABacklogOfUpToOnePercent() {
        List<Cycle> run = Runs.simulate(PROFILE, "steady", 1, 2000);
        for (int backlog : new int[] {20, 21}) {
            Instant arrival = run.get(1000 + backlog - 1).timing().axis();
            SetupAudit audit = new SetupAudit(Twin.of(PROFILE, SolverContext.BARE));
            for (int i = 0; i < run.size(); i++) {
                boolean isLate = i >= 1000 && i < 1000 + backlog;
                Instant stamp =
                        isLate ? arrival.plusNanos(i) : run.get(i).timing().axis();
                audit.add(run.get(i).withTiming(new Timing(stamp, null, true)));
            }

            assertThat(audit.findings()).hasSize(backlog > 20 ? 1 : 0);
        }
    }

    private static FitResult fit(List<Cycle> cycles) {
        return Fit.of(List.of(new Run("run", cycles)), Runs.sr("model=mean-field"), List.of(), SolverContext.BARE);
    }

    private static List<Cycle> timed(List<Cycle> run, boolean isStamped, boolean hasElapsed) {
        List<Cycle> cycles = new ArrayList<>();
        for (Cycle cycle : run) {
            double seconds =
                    Duration.between(run.get(0).timing().axis(), cycle.timing().axis())
                                    .toMillis()
                            / 1e3;
            cycles.add(cycle.withTiming(new Timing(
                    isStamped ? ARRIVAL.plusMillis(cycles.size()) : null, hasElapsed ? seconds : null, isStamped)));
        }
        return cycles;
    }
}
