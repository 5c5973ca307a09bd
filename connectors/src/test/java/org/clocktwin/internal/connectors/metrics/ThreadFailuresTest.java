package org.clocktwin.internal.connectors.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.clocktwin.internal.connectors.listen.LiveFixture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import reactor.util.context.Context;

class ThreadFailuresTest {

    @Test
    void aThreadOrAChainThatDiesOfAnErrorDegradesHealth(@TempDir Path store) throws InterruptedException {
        ThreadFailures failures = new ThreadFailures();
        Disposable watching = failures.watch();
        Scheduler scheduler = Schedulers.newSingle("advisor");
        try (LiveFixture twin = new LiveFixture(store)) {
            ServiceParts parts =
                    new ServiceParts(twin.live, false, store, List.of(), Optional.empty(), failures, List::of);
            assertThat(HealthReport.of(parts).get("status").asText()).isEqualTo("ok");

            Thread thread = new Thread(ThreadFailuresTest::die, "plain");
            thread.start();
            thread.join();
            JsonNode health = HealthReport.of(parts);
            assertThat(health.get("status").asText()).isEqualTo("degraded");
            assertThat(health.get("thread_failure").asText()).contains("plain", "OutOfMemoryError: made up");

            Mono.just(1).publishOn(scheduler).subscribe(one -> die(), signalled -> {});
            Mono.just(1).publishOn(scheduler).block();
            assertThat(HealthReport.of(parts).get("thread_failure").asText()).contains("advisor");
            assertThat(Metrics.scrape(parts)).contains("clocktwin_thread_failures_total 2");

            Operators.onErrorDropped(new IOException("a client has left"), Context.empty());
            Operators.onErrorDropped(new StackOverflowError("dropped"), Context.empty());
            assertThat(failures.count()).isEqualTo(3);
            assertThat(HealthReport.of(parts).get("thread_failure").asText()).contains("StackOverflowError: dropped");
        } finally {
            watching.dispose();
            scheduler.dispose();
        }
    }

    private static void die() {
        throw new OutOfMemoryError("made up");
    }
}
