package org.clocktwin.internal.pipeline.advice;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentSkipListMap;
import org.clocktwin.internal.pipeline.ErrorSignals;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.util.retry.Retry;
import reactor.util.retry.RetryBackoffSpec;

/** Runs the advisor's blocking work on a scheduler, and remembers what is failing, for the service's health. */
final class BackgroundWork {
    private static final Logger LOG = LoggerFactory.getLogger(BackgroundWork.class);

    /** Waits a second after a failure, then twice as long each time, up to five minutes. */
    static final RetryBackoffSpec BACKOFF = Retry.backoff(Long.MAX_VALUE, Duration.ofSeconds(1))
            .maxBackoff(Duration.ofMinutes(5))
            .jitter(0);

    private final Map<String, String> faults = new ConcurrentSkipListMap<>();
    private volatile boolean isStopped;

    /** Its fault stands until work on the same subject succeeds. */
    <T> Mono<T> call(String subject, Scheduler scheduler, Callable<T> work) {
        return ErrorSignals.call(work, scheduler)
                .doOnNext(value -> clearFault(subject))
                .doOnError(failure -> reportFault(subject, ErrorSignals.causeOf(failure)));
    }

    void reportFault(String subject, Throwable failure) {
        if (!isStopped && faults.put(subject, subject + " failed: " + failure) == null) {
            LOG.warn("{} failed", subject, failure);
        }
    }

    void clearFault(String subject) {
        faults.remove(subject);
    }

    List<String> faults() {
        return List.copyOf(faults.values());
    }

    /** Work that is interrupted from now on has not failed. */
    void stop() {
        isStopped = true;
    }
}
