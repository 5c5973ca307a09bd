package org.clocktwin.internal.connectors.listen;

import java.util.concurrent.Executor;
import java.util.regex.Pattern;
import org.clocktwin.internal.connectors.decode.Decoder;
import org.clocktwin.internal.connectors.decode.mapping.Mapping;
import org.clocktwin.internal.connectors.decode.record.Notes;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.cycle.Refusal;
import org.clocktwin.internal.pipeline.port.Ingest;
import org.clocktwin.internal.pipeline.port.Reply;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/** How the listeners decode their records, and the twin that they submit them to. */
public record Intake(Ingest ingest, Mapping mapping, Notes notes) {
    private static final Pattern TOKEN_LINE = Pattern.compile("\\W{0,8}token[\"']?\\s*[:=]");

    /** For one connection or request. */
    public Decoder decoder(String source) {
        return new Decoder(source, mapping, notes);
    }

    /** Gives its replies on a thread that the caller never blocks. */
    public Intake answeringOn(Executor replies) {
        return new Intake(records -> ingest.submit(records, replies), mapping, notes);
    }

    /** Submits the records, but keeps the token out of the journal should a sender put it into one. */
    public Flux<Reply> submit(Flux<Received> records, Access access) {
        Token token = access.token();
        return ingest.submit(records.map(record -> holdsToken(record, token) ? withheld(record) : record));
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
