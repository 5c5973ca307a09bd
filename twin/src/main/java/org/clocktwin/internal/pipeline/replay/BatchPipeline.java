package org.clocktwin.internal.pipeline.replay;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.clocktwin.internal.pipeline.DaemonThreads;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * Spreads a run's three stages over threads: reading, computing and delivering. Items pass between them in batches, which
 * costs far less than one at a time. Each stage sees them in order, so none needs to be safe for threads.
 */
public final class BatchPipeline {
    /** About 60 records. With more in flight, fewer stay in the processor's cache, and the collector copies more. */
    private static final int BATCH_CHARACTERS = 1 << 16;

    private static final int OVERHEAD_CHARACTERS = 1000;

    /** Short queues would leave the twin waiting. One item can be very large, so a small heap gets fewer. */
    private static final int BATCHES_AHEAD =
            (int) Math.max(2, Math.min(8, Runtime.getRuntime().maxMemory() / (24 << 20)));

    /** Whether delivering has a thread of its own, or shares that of reading. */
    public enum Threads {
        TWO,
        THREE;

        /** On two cores a third thread slows a replay by an eighth. But a read that waits must not hold up results. */
        public static Threads forReplay(boolean mayWaitForInput) {
            return mayWaitForInput || Runtime.getRuntime().availableProcessors() > 2 ? THREE : TWO;
        }
    }

    private BatchPipeline() {}

    /**
     * Returns when all is delivered. A failure of any stage is thrown once the batches before it are delivered, and
     * nothing is delivered after it.
     *
     * @param characters the size of an item, which bounds the memory of a batch
     * @param compute is applied to each batch in turn, and computes on the thread that subscribes
     */
    public static <A, B> void run(
            Threads threads,
            Flux<A> items,
            ToIntFunction<A> characters,
            Function<Flux<A>, Flux<B>> compute,
            Consumer<B> deliver) {
        CompletableFuture<Boolean> ended = new CompletableFuture<>();
        Scheduler reader = thread("clocktwin-read", ended);
        Scheduler twin = thread("clocktwin-twin", ended);
        Scheduler writer = threads == Threads.TWO ? reader : thread("clocktwin-write", ended);
        Disposable running = inBatches(items, characters)
                .subscribeOn(reader)
                .publishOn(twin, BATCHES_AHEAD)
                .map(batch -> requireNonNull(
                        compute.apply(Flux.fromIterable(batch)).collectList().block()))
                .publishOn(writer, BATCHES_AHEAD)
                .doOnNext(batch -> batch.forEach(deliver))
                .subscribe(null, ended::completeExceptionally, () -> ended.complete(true));
        try {
            ended.join();
        } catch (CompletionException wrapped) {
            Throwable failure = requireNonNull(wrapped.getCause());
            throw failure instanceof RuntimeException unchecked
                    ? unchecked
                    : new IllegalStateException("stopped by " + failure, failure);
        } finally {
            Disposables.composite(running, reader, twin, writer).dispose();
        }
    }

    private static <T> Flux<List<T>> inBatches(Flux<T> items, ToIntFunction<T> characters) {
        AtomicInteger filled = new AtomicInteger();
        return items.bufferUntil(item -> {
            boolean isFull = filled.addAndGet(OVERHEAD_CHARACTERS + characters.applyAsInt(item)) >= BATCH_CHARACTERS;
            if (isFull) {
                filled.set(0);
            }
            return isFull;
        });
    }

    /** Reactor throws an OutOfMemoryError past the chain, so it is caught at the thread, or the run would hang. */
    private static Scheduler thread(String name, CompletableFuture<?> ended) {
        return Schedulers.newSingle(task -> {
            Thread thread = DaemonThreads.named(name).newThread(task);
            thread.setUncaughtExceptionHandler((dying, failure) -> ended.completeExceptionally(failure));
            return thread;
        });
    }
}
