package org.clocktwin.internal.pipeline.advice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.clocktwin.internal.pipeline.advice.FakeClocks.cycles;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.clocktwin.internal.compute.SolverContext;
import org.clocktwin.internal.cycle.result.Advice;
import org.clocktwin.internal.estimation.Runs;
import org.clocktwin.internal.estimation.Twin;
import org.clocktwin.internal.text.InputException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import reactor.test.scheduler.VirtualTimeScheduler;

/** The advisor's chains, in virtual time. */
class LiveAdvisorTest {
    private static final Twin FIRST = Twin.of(Runs.calibrated("model=mean-field"), SolverContext.BARE);
    private static final Twin SECOND =
            Twin.of(Runs.calibrated("model=mean-field", "interactions.chi_hz=0.25"), SolverContext.BARE);
    private static final Advice REFIT = new Advice(Runs.START, "a", null, Advice.Kind.REFIT, "Fit again.", List.of());

    private final VirtualTimeScheduler time = VirtualTimeScheduler.create();
    private final FakeClocks live = new FakeClocks();
    private final List<RefitRequest> fits = new ArrayList<>();
    private Optional<RefitRequest> beforeRestart = Optional.empty();
    private Supplier<Refits.Refit> fit = () -> new Refits.Refit(400, SECOND.profile());
    private String unreadableClock = "";
    private LiveAdvisor advisor;

    @AfterEach
    void stop() {
        advisor.close();
    }

    @Test
    void adviceFollowsCommitsAndIsRepeatedOnlyAfterAChange() {
        start(time, time);
        live.commit("a", cycles(15, 1000));
        pass(60);
        assertThat(advisedAtoms("a")).isEmpty();
        live.commit("a", cycles(1, 1000));
        assertThat(advisedAtoms("a")).containsExactly(1000.0);

        live.commit("a", cycles(32, 1500));
        live.commit("a", cycles(32, 2000));
        assertThat(advisedAtoms("a")).hasSize(1);
        pass(1);
        live.commit("a", cycles(32, 2020));
        pass(1);
        assertThat(advisedAtoms("a")).containsExactly(1000.0, 2000.0);

        live.adopt("a", SECOND);
        assertThat(advisedAtoms("a")).containsExactly(1000.0, 2000.0, 2020.0);
    }

    @Test
    void aRefitThatItsCyclesDoNotAllowIsAFaultAndIsNotRetried() {
        fit = () -> {
            throw new InputException("nothing to fit");
        };
        start(time, time);
        live.commit("a", cycles(1, 1000), REFIT);
        pass(3600);

        assertThat(fits).hasSize(1);
        assertThat(advisor.faults()).singleElement().asString().contains("refit of a", "nothing to fit");
    }

    @Test
    void aClockWhoseOldRequestCannotBeReadHoldsUpNoOther() {
        unreadableClock = "a";
        beforeRestart = Optional.of(new RefitRequest("b", FIRST.profile().hash(), Runs.START));
        start(time, time);

        assertThat(fits).containsExactly(beforeRestart.orElseThrow());
    }

    @Test
    void anIdleServiceDoesNoWork() {
        start(time, time);
        live.commit("a", cycles(16, 1000));
        pass(2);
        long tasks = time.getScheduledTaskCount();
        pass(3600);
        assertThat(time.getScheduledTaskCount()).isEqualTo(tasks);
    }

    @Test
    void aSlowClockDelaysNoOther() {
        Deque<Runnable> tasks = new ArrayDeque<>();
        start(Schedulers.fromExecutor(tasks::add), time);
        for (int i = 0; i < 20; i++) {
            live.commit("a", cycles(16, 1000));
        }
        live.commit("b", cycles(16, 500));
        assertThat(tasks).as("one task for each clock").hasSize(2);
        tasks.removeLast().run();
        assertThat(advisedAtoms("b")).containsExactly(500.0);
        assertThat(advisedAtoms("a")).isEmpty();
    }

    @Test
    void adviceWaitsOutAFullDisk() {
        start(time, time);
        live.isDiskFull = true;
        live.commit("a", cycles(16, 1000));
        pass(600);
        live.isDiskFull = false;
        pass(10);
        assertThat(advisedAtoms("a")).containsExactly(1000.0);
    }

    @Test
    void anErrorIsAFaultUntilARetrySucceeds() {
        start(time, time);
        live.onLookUp = clock -> {
            if (clock.equals("a")) {
                throw new NoClassDefFoundError("a jar was replaced");
            }
        };
        live.commit("a", cycles(16, 1000));
        live.commit("b", cycles(16, 500));
        pass(2);
        assertThat(advisor.faults()).singleElement().asString().contains("advice for a", "a jar was replaced");
        assertThat(advisedAtoms("b")).hasSize(1);
        live.onLookUp = clock -> {};
        pass(1);
        assertThat(advisor.faults()).isEmpty();
        assertThat(advisedAtoms("a")).hasSize(1);
    }

    @Test
    void aRefitIsOfferedAndRenewedUntilAnotherProfileIsAdopted() {
        start(time, time);
        live.commit("a", cycles(1, 1000));
        assertThat(fits).isEmpty();
        live.commit("a", cycles(1, 1000), REFIT);
        assertThat(advisor.suggested("a")).contains(SECOND.profile());
        assertThat(advisor.suggested("b")).isEmpty();

        live.commit("a", cycles(99, 1000));
        pass(60);
        assertThat(fits).hasSize(1);
        live.commit("a", cycles(1, 1000));
        assertThat(fits).as("after a quarter more cycles").hasSize(2);

        live.adopt("a", SECOND);
        live.commit("a", cycles(200, 1000));
        pass(60);
        assertThat(advisor.suggested("a")).isEmpty();
        assertThat(fits).hasSize(2);
    }

    @Test
    void aRequestFromBeforeARestartIsTakenUp() {
        beforeRestart = Optional.of(new RefitRequest("a", FIRST.profile().hash(), Runs.START));
        start(time, time);
        assertThat(fits).containsExactly(beforeRestart.orElseThrow());
    }

    @Test
    void aFloodPostponesTheNextFitUntilItEnds() {
        Deque<Runnable> tasks = new ArrayDeque<>();
        start(time, Schedulers.fromExecutor(tasks::add));
        live.commit("a", cycles(1, 1000), REFIT);
        pass(2);
        while (!tasks.isEmpty()) {
            tasks.remove().run();
        }
        for (int second = 0; second < 5; second++) {
            live.commit("a", cycles(250, 1000));
            pass(1);
        }
        assertThat(tasks).isEmpty();
        pass(1);
        assertThat(tasks).hasSize(1);
    }

    @Test
    void aFailingRefitIsRetriedAndThenWaitsForMoreCycles() {
        fit = () -> {
            throw new OutOfMemoryError("Java heap space");
        };
        start(time, time);
        live.commit("a", cycles(1, 1000), REFIT);
        pass(3600);
        assertThat(fits).hasSize(4);
        assertThat(advisor.faults()).singleElement().asString().contains("refit of a", "OutOfMemoryError");
        live.adopt("a", SECOND);
        assertThat(advisor.faults()).isEmpty();
    }

    private void start(Scheduler adviceThreads, Scheduler fitThreads) {
        live.adopt("a", FIRST);
        live.adopt("b", FIRST);
        Refits.Fitter fitter = new Refits.Fitter() {
            @Override
            public Optional<RefitRequest> lastRequest(String clock) {
                if (clock.equals(unreadableClock)) {
                    throw new IllegalStateException("damaged");
                }
                return beforeRestart.filter(request -> request.clock().equals(clock));
            }

            @Override
            public Refits.Refit fit(RefitRequest request, Twin twin) {
                fits.add(request);
                return fit.get();
            }
        };
        advisor = new LiveAdvisor(live, 1e-18, fitter, new LiveAdvisor.Threads(adviceThreads, fitThreads, time));
    }

    private void pass(int seconds) {
        time.advanceTimeBy(Duration.ofSeconds(seconds));
    }

    private List<Double> advisedAtoms(String clock) {
        return live.raised.stream()
                .filter(advice -> advice.clock().equals(clock) && advice.kind() == Advice.Kind.CORRECTION)
                .flatMap(advice -> advice.figures().stream())
                .filter(figure -> figure.name().equals("atom_number"))
                .map(Advice.Figure::value)
                .toList();
    }
}
