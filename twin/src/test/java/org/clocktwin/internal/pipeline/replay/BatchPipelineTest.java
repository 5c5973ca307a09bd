package org.clocktwin.internal.pipeline.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;

@Timeout(60)
@ParameterizedClass
@EnumSource(BatchPipeline.Threads.class)
class BatchPipelineTest {
    private final List<Integer> delivered = new ArrayList<>();
    private final BatchPipeline.Threads threads;

    BatchPipelineTest(BatchPipeline.Threads threads) {
        this.threads = threads;
    }

    @Test
    void everyStageSeesTheBatchesInOrder() {
        List<Integer> computed = new ArrayList<>();

        run(
                Flux.range(0, 2000),
                batch -> {
                    computed.add(batch);
                    return -batch;
                },
                delivered::add);

        assertThat(computed).isEqualTo(IntStream.range(0, 2000).boxed().toList());
        assertThat(delivered).isEqualTo(computed.stream().map(batch -> -batch).toList());
    }

    @Test
    void eachStageStaysOnItsThread() {
        Set<String> seen = ConcurrentHashMap.newKeySet();
        Consumer<String> note =
                stage -> seen.add(stage + " on " + Thread.currentThread().getName());
        run(
                Flux.range(0, 2000).doOnNext(item -> note.accept("read")),
                item -> {
                    note.accept("compute");
                    return item;
                },
                item -> note.accept("deliver"));
        assertThat(seen)
                .containsExactlyInAnyOrder(
                        "read on clocktwin-read",
                        "compute on clocktwin-twin",
                        threads == BatchPipeline.Threads.TWO
                                ? "deliver on clocktwin-read"
                                : "deliver on clocktwin-write");
    }

    @Test
    void aSourceOnAnotherThreadServesToo() {
        run(Flux.range(0, 3).subscribeOn(Schedulers.single()), batch -> batch, delivered::add);

        assertThat(delivered).containsExactly(0, 1, 2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"read", "compute", "deliver"})
    void aFailureComesAfterTheBatchesBeforeIt(String stage) {
        RuntimeException failure = new IllegalArgumentException(stage);

        // Many times, since the failure races the last batches.
        for (int attempt = 0; attempt < 100; attempt++) {
            delivered.clear();
            assertThatThrownBy(() -> runFailing(stage, () -> {
                        throw failure;
                    }))
                    .isSameAs(failure);
            assertThat(delivered).containsExactly(0, 1, 2, 3, 4);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"read", "compute", "deliver"})
    void runningOutOfMemoryEndsItToo(String stage) {
        assertThatThrownBy(() -> runFailing(stage, () -> {
                    throw new OutOfMemoryError("Java heap space");
                }))
                .hasMessageContaining("stopped by java.lang.OutOfMemoryError");
    }

    @Test
    void aFailureDoesNotWaitForASourceThatIsSilent() {
        assertThatThrownBy(() -> run(Flux.just(1).concatWith(Flux.never()), batch -> 1 / (batch - 1), delivered::add))
                .isInstanceOf(ArithmeticException.class);
    }

    @Test
    void aSourceThatMayBlockHasAThreadToItself() {
        assertThat(BatchPipeline.Threads.forReplay(true)).isEqualTo(BatchPipeline.Threads.THREE);
    }

    /** Each item is large enough to fill a batch. */
    private void run(Flux<Integer> items, UnaryOperator<Integer> compute, Consumer<Integer> deliver) {
        BatchPipeline.run(threads, items, item -> 1 << 20, batch -> batch.map(compute), deliver);
    }

    private void runFailing(String stage, Runnable failure) {
        BiFunction<String, Integer, Integer> pass = (name, batch) -> {
            if (name.equals(stage) && batch == 5) {
                failure.run();
            }
            return batch;
        };
        run(
                Flux.range(0, 100).map(batch -> pass.apply("read", batch)),
                batch -> pass.apply("compute", batch),
                batch -> delivered.add(pass.apply("deliver", batch)));
    }
}
