package org.clocktwin.internal.pipeline;

import java.util.concurrent.Callable;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;
import reactor.core.publisher.Signal;
import reactor.core.scheduler.Scheduler;

/**
 * Reactor throws an OutOfMemoryError or a LinkageError past a chain, which then stops without a signal. These turn any
 * Error into an error signal, wrapped in an {@link ExecutionException}.
 */
public final class ErrorSignals {
    private ErrorSignals() {}

    /** Runs blocking work on each subscription. Its failure travels as a value, so that a cancel does not log it. */
    public static <T> Mono<T> call(Callable<T> work, Scheduler scheduler) {
        return Mono.fromCallable(() -> outcomeOf(work)).subscribeOn(scheduler).dematerialize();
    }

    /** For a stream that does its work on whichever thread asks it for more. */
    public static <T> Flux<T> onRequest(Flux<T> items) {
        return items.hide().transform(Operators.<T, T>lift((stage, downstream) -> new RequestGuard<>(downstream)));
    }

    /** What was thrown, without the wrappers of this class and of a future. */
    public static Throwable causeOf(Throwable failure) {
        boolean isWrapper = failure instanceof ExecutionException || failure instanceof CompletionException;
        return isWrapper && failure.getCause() != null ? causeOf(failure.getCause()) : failure;
    }

    private static <T> Signal<T> outcomeOf(Callable<T> work) {
        try {
            return Signal.next(work.call());
        } catch (Exception failure) {
            return Signal.error(failure);
        } catch (Error failure) {
            return Signal.error(new ExecutionException(failure));
        }
    }

    private static final class RequestGuard<T> implements CoreSubscriber<T>, Subscription {
        private final CoreSubscriber<? super T> downstream;
        private Subscription upstream = Operators.emptySubscription();

        RequestGuard(CoreSubscriber<? super T> downstream) {
            this.downstream = downstream;
        }

        @Override
        public void request(long items) {
            try {
                upstream.request(items);
            } catch (Error failure) {
                upstream.cancel();
                downstream.onError(new ExecutionException(failure));
            }
        }

        @Override
        public void cancel() {
            upstream.cancel();
        }

        @Override
        public void onSubscribe(Subscription subscription) {
            upstream = subscription;
            downstream.onSubscribe(this);
        }

        @Override
        public void onNext(T item) {
            downstream.onNext(item);
        }

        @Override
        public void onError(Throwable failure) {
            downstream.onError(failure);
        }

        @Override
        public void onComplete() {
            downstream.onComplete();
        }
    }
}
