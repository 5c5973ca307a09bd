package org.clocktwin.internal.pipeline.advice;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.clocktwin.internal.cycle.result.Advice;
import org.clocktwin.internal.estimation.Step;
import org.clocktwin.internal.estimation.Twin;
import org.clocktwin.internal.physics.problem.BeyondModelException;
import org.clocktwin.internal.pipeline.port.ClockUpdate;
import org.clocktwin.internal.pipeline.port.LiveClocks;
import org.clocktwin.internal.pipeline.port.Suggestions;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.text.InputException;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Scheduler;

/**
 * Decides when to fit a clock: after advice to refit, and again as more cycles come, until another profile is adopted.
 * The newest fit of each clock is on offer.
 */
final class Refits implements Suggestions {
    static final int MAX_AT_ONCE = 2;
    static final int MIN_CYCLES = 48;

    /** A clock is fitted again when it has this fraction more cycles. */
    private static final double GROWTH_FOR_NEXT_FIT = 0.25;

    private static final int RETRIES = 3;

    /** Far above one clock's pace, and reached only by a backlog or by very many clocks. */
    private static final int FLOOD_CYCLES_PER_SECOND = 200;

    /** While cycles flood in, the pause after a fit is this many times as long as the fit took. */
    private static final int REST_PER_FIT_TIME = 100;

    /** The blocking half of a refit. */
    interface Fitter {
        /** The clock's last request from before the service started. */
        Optional<RefitRequest> lastRequest(String clock);

        Refit fit(RefitRequest request, Twin twin);
    }

    /**
     * One attempt.
     *
     * @param profile null if the cycles were too few, or the fit failed
     */
    record Refit(long cycles, @Nullable Profile profile) {}

    /** One clock's request, and how far it has come. Guarded by the {@link Refits}. */
    private static final class OpenRequest {
        final RefitRequest request;
        long cyclesSeen;
        long nextFitAt;

        @Nullable
        Profile suggested;

        OpenRequest(RefitRequest request) {
            this.request = request;
        }
    }

    private final LiveClocks live;
    private final Fitter fitter;
    private final BackgroundWork work;
    private final Scheduler fitThreads;
    private final Scheduler timer;
    private final Map<String, OpenRequest> requests = new HashMap<>();

    /** The clocks that are in the queue or being fitted. Each is there once at most, which bounds the queue. */
    private final Set<String> queued = new HashSet<>();

    private final Sinks.Many<String> queue = Sinks.many().unicast().onBackpressureBuffer();
    private final AtomicLong cyclesOfAll = new AtomicLong();

    Refits(LiveClocks live, Fitter fitter, BackgroundWork work, Scheduler fitThreads, Scheduler timer) {
        this.live = live;
        this.fitter = fitter;
        this.work = work;
        this.fitThreads = fitThreads;
        this.timer = timer;
    }

    /** Takes up the requests from before a restart, and fits the clocks as they fall due, until cancelled. */
    Flux<Void> run() {
        Flux<RefitRequest> earlier = Flux.fromIterable(live.clocks())
                .flatMap(
                        clock -> work.call(subject(clock), fitThreads, () -> fitter.lastRequest(clock))
                                .retryWhen(BackgroundWork.BACKOFF.scheduler(timer)),
                        Integer.MAX_VALUE)
                .flatMap(Mono::justOrEmpty);
        return Flux.merge(earlier.doOnNext(this::resume).then(), queue.asFlux().flatMap(this::refit, MAX_AT_ONCE));
    }

    synchronized void follow(ClockUpdate update) {
        cyclesOfAll.addAndGet(update.steps().size());
        for (Step step : update.steps()) {
            for (Advice advice : step.advice()) {
                if (advice.kind() == Advice.Kind.REFIT) {
                    requests.put(update.clock(), new OpenRequest(RefitRequest.of(advice, step.result())));
                }
            }
        }
        current(update.clock())
                .ifPresent(open -> open.cyclesSeen += update.steps().size());
        enqueueIfDue(update.clock());
    }

    @Override
    public synchronized Optional<Profile> suggested(String clock) {
        return current(clock).map(open -> open.suggested);
    }

    private synchronized void resume(RefitRequest request) {
        requests.putIfAbsent(request.clock(), new OpenRequest(request));
        enqueueIfDue(request.clock());
    }

    /** Forgets a request whose profile has been replaced. */
    private synchronized Optional<OpenRequest> current(String clock) {
        OpenRequest open = requests.get(clock);
        if (open != null
                && !open.request
                        .profileHash()
                        .equals(live.twinOf(clock).profile().hash())) {
            requests.remove(clock);
            work.clearFault(subject(clock));
        }
        return Optional.ofNullable(requests.get(clock));
    }

    private synchronized void enqueueIfDue(String clock) {
        if (current(clock).filter(open -> open.cyclesSeen >= open.nextFitAt).isPresent() && queued.add(clock)) {
            queue.emitNext(clock, Sinks.EmitFailureHandler.FAIL_FAST);
        }
    }

    private synchronized void dequeue(String clock) {
        queued.remove(clock);
        enqueueIfDue(clock);
    }

    private Mono<Void> refit(String clock) {
        return Mono.justOrEmpty(current(clock))
                .flatMap(this::fit)
                .elapsed(timer)
                .flatMap(timed -> restWhileFlooded(Duration.ofMillis(REST_PER_FIT_TIME * timed.getT1())))
                .then(Mono.fromRunnable(() -> dequeue(clock)));
    }

    private synchronized Mono<Refit> fit(OpenRequest open) {
        String clock = open.request.clock();
        long seenBefore = open.cyclesSeen;
        return work.call(subject(clock), fitThreads, () -> fitter.fit(open.request, live.twinOf(clock)))
                .retryWhen(BackgroundWork.BACKOFF
                        .maxAttempts(RETRIES)
                        .scheduler(timer)
                        // The same cycles would allow no fit the next time either.
                        .filter(failure ->
                                !(failure instanceof InputException || failure instanceof BeyondModelException)))
                .onErrorReturn(new Refit(seenBefore, null))
                .doOnNext(refit -> record(open, seenBefore, refit));
    }

    private synchronized void record(OpenRequest open, long seenBefore, Refit refit) {
        open.nextFitAt =
                seenBefore + Math.max(MIN_CYCLES - refit.cycles(), Math.round(GROWTH_FOR_NEXT_FIT * refit.cycles()));
        if (refit.profile() != null) {
            open.suggested = refit.profile();
        }
    }

    /** While cycles flood in, a fit slows the replies and is out of date before it ends, so the next must wait. */
    private Mono<Void> restWhileFlooded(Duration longest) {
        return Mono.fromSupplier(cyclesOfAll::get)
                .delayElement(Duration.ofSeconds(1), timer)
                .map(before -> cyclesOfAll.get() - before)
                .repeat()
                .takeWhile(cyclesPerSecond -> cyclesPerSecond > FLOOD_CYCLES_PER_SECOND)
                .take(longest, timer)
                .then();
    }

    private static String subject(String clock) {
        return "the refit of " + clock;
    }
}
