package org.clocktwin.internal.connectors.listen;

import java.util.concurrent.Executor;
import org.clocktwin.internal.connectors.decode.Decoder;
import org.clocktwin.internal.connectors.decode.Mapping;
import org.clocktwin.internal.connectors.decode.Notes;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.cycle.Refusal;
import org.clocktwin.internal.pipeline.Ingest;
import org.clocktwin.internal.pipeline.Reply;
import reactor.core.publisher.Flux;

/** The way in for the records of the listeners: how they are read, and the twin that takes them. */
public record Intake(Ingest ingest, Mapping mapping, Notes notes) {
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
        return ingest.submit(
                token == null
                        ? records
                        : records.map(
                                record -> token.occursIn(record.origin().text().get()) ? withheld(record) : record));
    }

    private static Received withheld(Received record) {
        Received.Origin origin = record.origin();
        String why = "the record holds the token, which belongs in the first line or the Authorization header only";
        return new Received.Refused(
                new Received.Origin(origin.source(), origin.line(), () -> "", null),
                new Refusal(Refusal.Code.BAD_VALUE, why, null, origin.line(), null));
    }
}
