package org.clocktwin.internal.connectors;

import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.clocktwin.internal.pipeline.ErrorSignals;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** One thread for a connector's blocking calls, so that they run in order and a slow one delays no other connector. */
public final class BlockingWorker {
    private static final int MAX_QUEUED_CALLS = 16;
    private static final int IDLE_SECONDS = 60;

    private final Scheduler scheduler;

    public BlockingWorker(String threadName) {
        scheduler = Schedulers.newBoundedElastic(1, MAX_QUEUED_CALLS, threadName, IDLE_SECONDS, true);
    }

    /** Runs the work on each subscription, and interrupts it on a cancel. Whatever it throws becomes the error. */
    public <T> Mono<T> call(Callable<T> work) {
        return ErrorSignals.call(work, scheduler);
    }

    public Mono<Void> run(Runnable work) {
        return call(() -> {
                    work.run();
                    return true;
                })
                .then();
    }

    /** Waits for the calls under way, for a limited time, and then ends the thread. */
    public void close(Duration timeout) {
        await(run(() -> {}), timeout);
        scheduler.dispose();
    }

    /** Blocks until some work has ended, well or badly, and cancels it if the time is up. */
    public static void await(Mono<?> work, Duration timeout) {
        CompletableFuture<Void> outcome = work.then().onErrorComplete().toFuture();
        outcome.copy()
                .completeOnTimeout(null, timeout.toMillis(), TimeUnit.MILLISECONDS)
                .join();
        outcome.cancel(true);
    }
}
