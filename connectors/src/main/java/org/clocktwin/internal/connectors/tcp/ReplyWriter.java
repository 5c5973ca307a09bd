package org.clocktwin.internal.connectors.tcp;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.socket.DuplexChannel;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.clocktwin.internal.connectors.json.JsonOutput;
import org.clocktwin.internal.pipeline.port.Reply;
import org.reactivestreams.Subscription;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Mono;
import reactor.core.publisher.SignalType;

/**
 * Sends one connection's replies. A sender that does not read them is first held back; then its replies are dropped
 * and its cycles taken again, because an experiment must not stall for replies that it does not want. Its fields belong
 * to the channel's event loop.
 */
final class ReplyWriter extends BaseSubscriber<Reply> {
    private static final Logger LOG = LoggerFactory.getLogger(ReplyWriter.class);
    private static final int PREFETCH = 16;
    private static final long RESERVED_BYTES = 16 * 1024;
    private static final long SHARED_BYTES = 8 << 20;

    /** Closing a socket with unread input resets it, which can destroy the last replies on their way. */
    private static final long LINGER_MILLIS = 250;

    private static final AtomicLong UNSENT_BYTES_OF_ALL = new AtomicLong();

    private final DuplexChannel channel;
    private final Duration timeout;
    private final CompletableFuture<Boolean> finished = new CompletableFuture<>();

    private long unsentBytes;
    private long lastProgressNanos = System.nanoTime();
    private int withheldDemand;
    private boolean flushDue;
    private boolean watching;
    private boolean ended;
    private boolean hasStopped;
    private boolean isBroken;

    ReplyWriter(DuplexChannel channel, Duration timeout) {
        this.channel = channel;
        this.timeout = timeout;
    }

    /** Completes when the last reply has left, and the connection can be closed. */
    Mono<Void> finished() {
        return Mono.fromFuture(finished, true)
                .delayElement(Duration.ofMillis(LINGER_MILLIS))
                .then();
    }

    /** Whether a reply has met a connection that the sender had closed. */
    boolean isBroken() {
        return isBroken;
    }

    @Override
    protected void hookOnSubscribe(Subscription subscription) {
        request(PREFETCH);
    }

    @Override
    protected void hookOnNext(Reply reply) {
        byte[] line = (JsonOutput.of(reply) + "\n").getBytes(StandardCharsets.UTF_8);
        channel.eventLoop().execute(() -> send(line));
    }

    @Override
    protected void hookOnError(Throwable failure) {
        LOG.warn("closing the connection from {}", channel.remoteAddress(), failure);
    }

    @Override
    protected void hookFinally(SignalType signal) {
        channel.eventLoop().execute(() -> {
            ended = true;
            proceed();
        });
    }

    private void send(byte[] line) {
        withheldDemand++;
        if (!channel.isOutputShutdown()) {
            addUnsent(line.length);
            channel.write(Unpooled.wrappedBuffer(line)).addListener(written -> {
                addUnsent(-line.length);
                isBroken |= !written.isSuccess() && !hasStopped;
                lastProgressNanos = System.nanoTime();
                proceed();
            });
            flushSoon();
        }
        proceed();
    }

    private void addUnsent(long bytes) {
        unsentBytes += bytes;
        UNSENT_BYTES_OF_ALL.addAndGet(bytes);
    }

    private void flushSoon() {
        if (!flushDue) {
            flushDue = true;
            channel.eventLoop().execute(() -> {
                flushDue = false;
                channel.flush();
            });
        }
    }

    private void proceed() {
        if (withheldDemand > 0 && (unsentBytes < RESERVED_BYTES || UNSENT_BYTES_OF_ALL.get() < SHARED_BYTES)) {
            int demand = withheldDemand;
            withheldDemand = 0;
            request(demand);
        }
        if (ended && unsentBytes == 0) {
            stopSending();
            finished.complete(true);
        } else if (isHeldUp() && !watching) {
            watching = true;
            Mono.delay(timeout).subscribe(due -> channel.eventLoop().execute(this::checkProgress));
        }
    }

    private boolean isHeldUp() {
        return unsentBytes > 0 && (withheldDemand > 0 || ended);
    }

    private void checkProgress() {
        watching = false;
        if (isHeldUp() && System.nanoTime() - lastProgressNanos >= timeout.toNanos()) {
            LOG.warn(
                    "{} does not read its replies; its cycles are still stored, but it gets no more",
                    channel.remoteAddress());
            stopSending();
        }
        proceed();
    }

    /** Fails every write that is still queued. */
    private void stopSending() {
        hasStopped = true;
        if (!channel.isOutputShutdown()) {
            channel.shutdownOutput().addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
        }
    }
}
