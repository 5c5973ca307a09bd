package org.clocktwin.internal.compute;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** Computes and remembers the values of a pure function, on a pool of threads. The function must not wait for another value. */
public final class ParallelMemo<K, V> {
    /** One thread for each core; they end when idle. The queue holds only what callers are waiting for. */
    public static final Executor ALL_CORES = pool(Runtime.getRuntime().availableProcessors());

    private final Executor executor;
    private final Function<K, V> function;
    private final Memo<K, Task<V>> tasks = new Memo<>();

    public ParallelMemo(Executor executor, Function<K, V> function) {
        this.executor = executor;
        this.function = function;
    }

    public static Executor pool(int threads) {
        ThreadPoolExecutor pool =
                new ThreadPoolExecutor(threads, threads, 2, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), job -> {
                    Thread thread = new Thread(job, "clocktwin-solver");
                    thread.setDaemon(true);
                    return thread;
                });
        pool.allowCoreThreadTimeOut(true);
        return pool;
    }

    /** Starts on every value, and waits for all of them. The caller helps, so small tasks need no change of thread. */
    public void computeAll(List<K> keys, Progress progress, String task) {
        List<Task<V>> missing = keys.stream()
                .map(this::started)
                .filter(each -> !each.isDone() || each.hasFailed)
                .toList();
        for (int i = 0; i < missing.size(); i++) {
            progress.report(task, i, missing.size());
            missing.get(i).run();
            requireNotInterrupted();
        }
        missing.forEach(this::valueOf);
        if (!missing.isEmpty()) {
            progress.report(task, missing.size(), missing.size());
        }
    }

    public V get(K key) {
        return valueOf(started(key));
    }

    private V valueOf(Task<V> task) {
        try {
            task.run();
            return task.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("The computation was interrupted.");
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw (RuntimeException) requireNonNull(e.getCause());
        }
    }

    private static void requireNotInterrupted() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("The computation was interrupted.");
        }
    }

    /** A failure, such as a passing lack of memory, is not remembered. */
    private Task<V> started(K key) {
        Task<V> task = tasks.get(key, this::start);
        if (!task.hasFailed) {
            return task;
        }
        tasks.forget(key, task);
        return tasks.get(key, this::start);
    }

    private Task<V> start(K key) {
        Task<V> task = new Task<>(() -> function.apply(key));
        executor.execute(task);
        return task;
    }

    private static final class Task<V> extends FutureTask<V> {
        volatile boolean hasFailed;

        Task(Callable<V> work) {
            super(work);
        }

        @Override
        protected void setException(Throwable failure) {
            hasFailed = true;
            super.setException(failure);
        }
    }
}
