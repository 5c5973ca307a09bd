package org.clocktwin.internal.pipeline.live;

import java.time.Instant;
import java.util.concurrent.Executor;
import org.clocktwin.internal.cycle.BadFieldException;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.Field;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.cycle.Refusal;
import org.clocktwin.internal.cycle.Timing;
import org.clocktwin.internal.pipeline.ErrorSignals;
import org.clocktwin.internal.pipeline.chain.ChainItem;
import org.clocktwin.internal.pipeline.chain.Ledger;
import org.clocktwin.internal.pipeline.chain.RefusedException;
import org.clocktwin.internal.pipeline.port.Reply;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The end of the chain for one sender: its records go to the journal's writer, and are answered after their commit. */
final class JournalLedger implements Ledger<LiveClock, Reply> {
    /** How many records of one sender may wait for their replies; beyond that it is not read. */
    private static final int WINDOW = 256;

    /** How much text may wait for all senders together; beyond that they are told to send again. */
    private static final long MAX_UNANSWERED_CHARACTERS = Runtime.getRuntime().maxMemory() / 16;

    /** The years that nanoseconds in 64 bits reach, in the journal as in InfluxDB. */
    private static final Instant EARLIEST = Instant.parse("1678-01-01T00:00:00Z");

    private static final Instant LATEST = Instant.parse("2262-01-01T00:00:00Z");

    private final Sender sender;
    private final JournalWriter writer;
    private final LiveCounters counters;

    JournalLedger(Sender sender, JournalWriter writer, LiveCounters counters) {
        this.sender = sender;
        this.writer = writer;
        this.counters = counters;
    }

    /** Spells out a record's text once, which frees its parsed form while it waits. */
    static Received withText(Received record) {
        Received.Origin lazy = record.origin();
        String text = lazy.text().get();
        Received.Origin origin = new Received.Origin(lazy.source(), lazy.line(), () -> text, lazy.bookmark());
        return record instanceof Received.Decoded decoded
                ? decoded.with(origin, decoded.cycle())
                : new Received.Refused(origin, ((Received.Refused) record).refusal());
    }

    /** A cycle without a time is stamped with its arrival. */
    @Override
    public Cycle withStoredTime(Cycle cycle) {
        Instant time = cycle.timing().time();
        if (time == null) {
            return cycle.withTiming(new Timing(Instant.now(), cycle.timing().elapsedSeconds(), true));
        }
        if (time.isBefore(EARLIEST) || !time.isBefore(LATEST)) {
            throw new BadFieldException(Field.TIME, "must lie in the years 1678 to 2261, not at " + time);
        }
        return cycle;
    }

    @Override
    public Executor assessor(LiveClock clock, Received.Origin origin) {
        int characters = origin.text().get().length();
        if (counters.unansweredCharacters() + characters > MAX_UNANSWERED_CHARACTERS) {
            throw new RefusedException(Refusal.Code.UNAVAILABLE, "too many records wait for the disk", null);
        }
        if (!clock.backlog().hasRoomFor(characters)) {
            throw new RefusedException(
                    Refusal.Code.UNAVAILABLE, "too many cycles of this clock wait for its table to be built", null);
        }
        return clock.backlog().executorFor(characters);
    }

    @Override
    public Flux<Reply> commit(Flux<ChainItem<LiveClock>> items) {
        // Beyond the first window, each reply makes room for a record, which is read and admitted on the reply's
        // thread.
        return ErrorSignals.onRequest(items).flatMapSequentialDelayError(this::enqueue, WINDOW, 1);
    }

    private Mono<Reply> enqueue(ChainItem<LiveClock> item) {
        AwaitedReply reply = new AwaitedReply(sender, item.record().origin(), counters);
        if (item instanceof ChainItem.Admitted<LiveClock> admitted) {
            writer.add(QueuedCycle.arrived(admitted, reply));
        } else if (item instanceof ChainItem.Refused<LiveClock> refused) {
            if (item.record() instanceof Received.Decoded
                    && refused.refusal().code().retry()) {
                reply.markUnavailable();
                reply.send(new Reply.Failed(refused.refusal()));
            } else {
                writer.add(new JournalTask.Refuse(reply, refused.refusal()));
            }
        }
        return reply.whenAnswered();
    }
}
