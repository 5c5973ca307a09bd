package org.clocktwin.internal.connectors.virtual;

import java.time.Duration;
import java.time.Instant;
import org.clocktwin.internal.connectors.json.JsonOutput;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.pipeline.port.Ingest;
import org.clocktwin.internal.pipeline.port.Source;
import org.clocktwin.internal.simulation.VirtualClock;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * Feeds the twin from a virtual clock. It cannot resume from a bookmark, so a cycle that the twin asks to send again is
 * dropped.
 */
public final class VirtualSource implements Source {
    private static final String NAME = "virtual-clock";

    private final VirtualClock clock;
    private final Timetable timetable;
    private final long cycles;

    public VirtualSource(VirtualClock clock, Timetable timetable, long cycles) {
        this.clock = clock;
        this.timetable = timetable;
        this.cycles = cycles;
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public Mono<Void> feed(Ingest ingest, @Nullable String bookmark) {
        Instant began = Instant.now();
        Flux<Received> records = Flux.<Cycle>generate(
                        sink -> sink.next(clock.next().cycle()))
                .take(cycles)
                .subscribeOn(Schedulers.boundedElastic())
                .concatMap(cycle -> whenDue(cycle, began), 32)
                .index((index, cycle) -> new Received.Decoded(
                        new Received.Origin(NAME, index + 1, () -> JsonOutput.of(cycle), null), cycle));
        return ingest.submit(records).then();
    }

    @Override
    public Health health() {
        return new Health(true, "simulated cycles");
    }

    private Mono<Cycle> whenDue(Cycle cycle, Instant began) {
        Duration wait =
                Duration.between(Instant.now(), timetable.due(cycle.timing().axis(), began));
        return wait.isNegative() ? Mono.just(cycle) : Mono.delay(wait).thenReturn(cycle);
    }
}
