package org.clocktwin.internal.connectors.metrics;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.clocktwin.internal.pipeline.ErrorSignals;
import org.clocktwin.internal.text.Secrets;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.Exceptions;
import reactor.core.publisher.Hooks;
import reactor.core.scheduler.Schedulers;

/** Records whatever escapes a thread or a scheduled task. Some part of the service may have stopped with it. */
public final class ThreadFailures {
    private static final Logger LOG = LoggerFactory.getLogger(ThreadFailures.class);

    private final AtomicLong count = new AtomicLong();
    private volatile @Nullable String latest;

    /** Watches every thread of the process, until disposed. Failures are still printed as before. */
    public Disposable watch() {
        Thread.UncaughtExceptionHandler earlier = Thread.getDefaultUncaughtExceptionHandler();
        Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> {
            record(thread, failure);
            if (earlier != null) {
                earlier.uncaughtException(thread, failure);
            }
        });
        // Reactor's threads have a handler of their own.
        String key = toString();
        Schedulers.onHandleError(key, this::record);
        Hooks.onErrorDropped(this::recordDropped);
        return () -> {
            Hooks.resetOnErrorDropped();
            Schedulers.resetOnHandleError(key);
            Thread.setDefaultUncaughtExceptionHandler(earlier);
        };
    }

    long count() {
        return count.get();
    }

    Optional<String> latest() {
        return Optional.ofNullable(latest);
    }

    /** An exception that comes after its subscriber has left, as a client does, has stopped nothing. */
    private void recordDropped(Throwable failure) {
        LOG.warn("a failure reached no subscriber", failure);
        Throwable cause = ErrorSignals.causeOf(failure);
        if (cause instanceof Error || Exceptions.isErrorCallbackNotImplemented(cause)) {
            record(Thread.currentThread(), cause);
        }
    }

    private void record(Thread thread, Throwable failure) {
        count.incrementAndGet();
        latest = Secrets.masked("the thread " + thread.getName() + " failed at "
                + Instant.now().truncatedTo(ChronoUnit.SECONDS) + " (" + failure + "); restart the service");
    }
}
