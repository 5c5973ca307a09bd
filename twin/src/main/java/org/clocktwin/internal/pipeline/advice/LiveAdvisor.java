package org.clocktwin.internal.pipeline.advice;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executors;
import org.clocktwin.internal.cycle.result.Advice;
import org.clocktwin.internal.pipeline.DaemonThreads;
import org.clocktwin.internal.pipeline.port.ClockUpdate;
import org.clocktwin.internal.pipeline.port.History;
import org.clocktwin.internal.pipeline.port.LiveClocks;
import org.clocktwin.internal.pipeline.port.Suggestions;
import org.clocktwin.internal.profile.Profile;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * Follows a service's commits, to raise the advice that is too slow for a step, and to offer refits. Each clock has a
 * chain of its own, so one that is slow or failing delays no other while a thread is free.
 */
public final class LiveAdvisor implements Suggestions, AutoCloseable {
    /** However fast a clock's cycles come, its advice is looked at no more often than this. */
    private static final Duration MIN_INTERVAL = Duration.ofMillis(500);

    private static final int ADVICE_THREADS = 4;
    private static final int MIN_CYCLES = RecentOperatingPoint.CYCLES / 2;

    private final LiveClocks live;
    private final double targetFractional;
    private final Threads threads;
    private final BackgroundWork work = new BackgroundWork();
    private final Refits refits;
    private final Disposable.Composite running = Disposables.composite();

    /** Where the work runs. Each clock queues one task at most on each, which bounds their queues. */
    record Threads(Scheduler advice, Scheduler fits, Scheduler timer) {}

    LiveAdvisor(LiveClocks live, double targetFractional, Refits.Fitter fitter, Threads threads) {
        this.live = live;
        this.targetFractional = targetFractional;
        this.threads = threads;
        refits = new Refits(live, fitter, work, threads.fits(), threads.timer());
        Flux<Void> advice = live.updates()
                .doOnNext(refits::follow)
                .groupBy(ClockUpdate::clock, Integer.MAX_VALUE)
                .flatMap(updates -> advise(updates.key(), updates), Integer.MAX_VALUE);
        running.add(Flux.merge(advice, refits.run())
                .subscribe(null, failure -> work.reportFault("the advisor, which needs a restart,", failure)));
    }

    /** To be closed before the twin and the journal. */
    public static LiveAdvisor start(LiveClocks live, History history, double targetFractional) {
        Threads threads = new Threads(
                pool("clocktwin-advice", ADVICE_THREADS),
                pool("clocktwin-refit", Refits.MAX_AT_ONCE),
                Schedulers.parallel());
        LiveAdvisor advisor = new LiveAdvisor(live, targetFractional, new JournalFitter(history), threads);
        advisor.running.addAll(List.of(threads.advice(), threads.fits()));
        return advisor;
    }

    @Override
    public Optional<Profile> suggested(String clock) {
        return refits.suggested(clock);
    }

    /** A sentence for each piece of advice or refit whose last attempt has failed. */
    public List<String> faults() {
        return work.faults();
    }

    @Override
    public void close() {
        work.stop();
        running.dispose();
    }

    /** Commits that come while advice is being worked out count as one. */
    private Flux<Void> advise(String clock, Flux<ClockUpdate> updates) {
        OperatingPoints points = new OperatingPoints(clock);
        Mono<Void> advise = work.call(
                        "the advice for " + clock,
                        threads.advice(),
                        () -> points.newAdvice(live.twinOf(clock), targetFractional, MIN_CYCLES))
                .retryWhen(BackgroundWork.BACKOFF.scheduler(threads.timer()))
                .filter(advice -> !advice.isEmpty())
                .flatMap(this::store)
                .then(Mono.delay(MIN_INTERVAL, threads.timer()))
                .then();
        return updates.doOnNext(update -> update.steps().forEach(step -> points.add(step.result())))
                .map(ClockUpdate::clock)
                .onBackpressureLatest()
                .concatMap(changed -> advise, 0);
    }

    /** Tries until the advice is stored, since it would not be worked out again. */
    private Mono<Void> store(List<Advice> advice) {
        return Mono.defer(() -> live.raise(advice))
                .retryWhen(BackgroundWork.BACKOFF
                        .maxBackoff(Duration.ofSeconds(10))
                        .scheduler(threads.timer()));
    }

    /** With one queue for all its threads: Reactor's own pools tie a task to a thread, which may be busy for minutes. */
    private static Scheduler pool(String name, int size) {
        return Schedulers.fromExecutorService(Executors.newFixedThreadPool(size, DaemonThreads.named(name)), name);
    }
}
