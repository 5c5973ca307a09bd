package org.clocktwin.internal.connectors.listen;

import com.github.benmanes.caffeine.cache.Cache;
import java.util.concurrent.Executor;
import java.util.regex.Pattern;
import org.clocktwin.internal.compute.Caches;
import org.clocktwin.internal.connectors.decode.CycleTimeAssigner;
import org.clocktwin.internal.connectors.decode.Decoder;
import org.clocktwin.internal.connectors.decode.mapping.Mapping;
import org.clocktwin.internal.connectors.decode.record.Notes;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.cycle.Refusal;
import org.clocktwin.internal.pipeline.chain.ClockRegistry;
import org.clocktwin.internal.pipeline.live.LiveTwin;
import org.clocktwin.internal.pipeline.port.Reply;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/** How the listeners decode their records, and the twin that they submit them to. */
public final class Intake {
    private static final Pattern TOKEN_LINE = Pattern.compile("\\W{0,8}token[\"']?\\s*[:=]");

    private final LiveTwin live;
    private final Mapping mapping;
    private final Notes notes;

    /** A clock's cycles are counted through all connections and requests, and on from those in the journal. */
    private final Cache<String, CycleTimeAssigner> timesOfClock = Caches.ofEntries(16L * ClockRegistry.MAX_CLOCKS);

    public Intake(LiveTwin live, Mapping mapping, Notes notes) {
        this.live = live;
        this.mapping = mapping;
        this.notes = notes;
    }

    public Mapping mapping() {
        return mapping;
    }

    public Notes notes() {
        return notes;
    }

    /** For one connection or request. */
    public Decoder decoder(String source) {
        String unnamed = live.soleClock().orElse("");
        return mapping.cycleSeconds() == null
                ? new Decoder(source, mapping, notes)
                : new Decoder(
                        source,
                        mapping,
                        notes,
                        clock -> timesOfClock.get(clock == null ? unnamed : clock, this::resumeCount));
    }

    public Flux<Reply> submit(Flux<Received> records, Access access) {
        return live.submit(withoutToken(records, access));
    }

    /** Gives its replies on a thread that the caller never blocks. */
    public Flux<Reply> submit(Flux<Received> records, Access access, Executor replies) {
        return live.submit(withoutToken(records, access), replies);
    }

    private CycleTimeAssigner resumeCount(String clock) {
        CycleTimeAssigner times = new CycleTimeAssigner(mapping);
        live.timingBeforeStart(clock).ifPresent(times::resumeAfter);
        return times;
    }

    /** Keeps the token out of the journal, should a sender put it into a record. */
    private static Flux<Received> withoutToken(Flux<Received> records, Access access) {
        return records.map(record -> holdsToken(record, access.token()) ? withheld(record) : record);
    }

    /** A misplaced token line is withheld even if its token is mistyped, or is another service's. */
    private static boolean holdsToken(Received record, @Nullable Token token) {
        if (record instanceof Received.Refused refused
                && (TOKEN_LINE.matcher(record.origin().text().get()).lookingAt()
                        || (token != null && token.occursIn(refused.refusal().message())))) {
            return true;
        }
        return token != null && token.occursIn(record.origin().text().get());
    }

    private static Received withheld(Received record) {
        Received.Origin origin = record.origin();
        String why = "the record holds the token, which belongs in the first line or the Authorization header only";
        return new Received.Refused(
                new Received.Origin(origin.source(), origin.line(), () -> "", null),
                new Refusal(Refusal.Code.BAD_VALUE, why, null, origin.line(), null));
    }
}
