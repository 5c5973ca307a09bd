package org.clocktwin.internal.connectors.artiq;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.ProtocolException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.clocktwin.internal.connectors.source.Tap;
import org.clocktwin.internal.pipeline.port.Source;
import org.clocktwin.internal.text.InputException;
import org.jspecify.annotations.Nullable;

/** Passes a master's messages to the assembler, and tells it of the pauses between them. */
final class ArtiqTap implements Tap {

    private static final long POLL_NANOS = Duration.ofMillis(100).toNanos();
    private static final int READ_MILLIS = 10;

    private final Subscription subscription;
    private final CycleAssembler assembler;
    private final JsonNode position;
    private final Duration settle;
    private boolean hasBegun;
    private long quietNanos;
    private @Nullable Exception failure;

    ArtiqTap(Subscription subscription, CycleAssembler assembler, JsonNode position, Duration settle) {
        this.subscription = subscription;
        this.assembler = assembler;
        this.position = position;
        this.settle = settle;
    }

    /** A failure is thrown only by the next poll, so that the cycles found before it are not lost. */
    @Override
    public Batch poll() throws IOException {
        if (failure instanceof IOException broken) {
            throw broken;
        } else if (failure instanceof InputException unreadable) {
            throw unreadable;
        }
        long deadlineNanos = System.nanoTime() + POLL_NANOS;
        try {
            boolean isFlowing;
            do {
                isFlowing = read();
            } while ((isFlowing || !assembler.hasFound()) && System.nanoTime() - deadlineNanos < 0);
        } catch (IOException | InputException ended) {
            if (ended instanceof IOException) {
                assembler.end();
            }
            failure = ended;
            return assembler.hasFound() ? Batch.of(assembler.takeFound()) : poll();
        }
        return Batch.of(assembler.takeFound());
    }

    /** The master does not keep single values. But a cycle that was put together without its depth is of no use. */
    @Override
    public boolean staysOpenThroughAdoption(boolean hasDepthUseChanged) {
        return !hasDepthUseChanged;
    }

    @Override
    public Source.Health health() {
        return hasBegun
                ? assembler.health()
                : new Source.Health(false, "connected, and waiting for the master's datasets");
    }

    @Override
    public Optional<String> whyNoCycles() {
        return assembler.whyNoCycles();
    }

    @Override
    public void close() {
        subscription.close();
    }

    /** Only time spent waiting for the master counts as a pause: the twin's own delays must not split a cycle. */
    private boolean read() throws IOException {
        Optional<Map<?, ?>> message = subscription.next(READ_MILLIS);
        if (message.isPresent()) {
            accept(message.get());
        } else if (!subscription.isInMessage()) {
            boolean wasQuiet = quietNanos >= settle.toNanos();
            quietNanos += Duration.ofMillis(READ_MILLIS).toNanos();
            if (!wasQuiet && quietNanos >= settle.toNanos()) {
                assembler.pause();
            }
        }
        return message.isPresent();
    }

    private void accept(Map<?, ?> message) throws ProtocolException {
        if (!hasBegun) {
            if (!(message.get("struct") instanceof Map<?, ?> datasets)) {
                throw new ProtocolException("its first message holds no datasets");
            }
            assembler.begin(datasets, position);
            hasBegun = true;
            return;
        }
        Optional<Change> change = Change.of(message);
        if (change.isPresent()) {
            assembler.accept(change.get());
            quietNanos = assembler.follows(change.get().dataset()) ? 0 : quietNanos;
        }
    }
}
