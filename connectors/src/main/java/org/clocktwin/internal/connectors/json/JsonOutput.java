package org.clocktwin.internal.connectors.json;

import static org.clocktwin.internal.connectors.decode.record.RawRecord.appendQuoted;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.Field;
import org.clocktwin.internal.cycle.FieldWriter;
import org.clocktwin.internal.cycle.OtherField;
import org.clocktwin.internal.cycle.Refusal;
import org.clocktwin.internal.cycle.result.Advice;
import org.clocktwin.internal.cycle.result.Result;
import org.clocktwin.internal.pipeline.port.Reply;
import org.jspecify.annotations.Nullable;

/** Results, advice and refusals as one line of JSON each. What is unknown is left out, and numbers read back exactly. */
public final class JsonOutput implements FieldWriter {
    private final StringBuilder json = new StringBuilder(1024).append('{');

    private JsonOutput() {}

    public static String of(Reply reply) {
        if (reply instanceof Reply.Failed failed) {
            return of(failed.refusal());
        }
        JsonOutput out = new JsonOutput();
        if (reply instanceof Reply.Done done) {
            done.result().writeTo(out);
            return out.endReply(done.duplicate());
        }
        Reply.Pending pending = (Reply.Pending) reply;
        pending.cycle().writeTo(out);
        out.text(Field.STATUS, "pending");
        return out.endReply(pending.duplicate());
    }

    public static String of(Result result) {
        JsonOutput out = new JsonOutput();
        result.writeTo(out);
        return out.end();
    }

    public static String of(Cycle cycle) {
        JsonOutput out = new JsonOutput();
        cycle.writeTo(out);
        return out.end();
    }

    public static String of(Advice advice) {
        JsonOutput out = new JsonOutput();
        out.time(Field.TIME, advice.time());
        out.text(Field.CLOCK, advice.clock());
        out.text(Field.LOCK, advice.lock());
        out.text(Field.KIND, advice.kind().label());
        out.putText("text", advice.text());
        advice.figures().forEach(figure -> out.putNumber(figure.name(), figure.value()));
        return out.end();
    }

    public static String of(Refusal refusal) {
        JsonOutput out = new JsonOutput();
        out.putText("error", refusal.message());
        out.putText("code", refusal.code().label());
        out.key("retry").append(refusal.code().retry());
        out.text(Field.ID, refusal.id());
        out.key("line").append(refusal.line());
        out.putText("field", refusal.field());
        return out.end();
    }

    /** A laboratory's own fields as one object. */
    public static String ofOthers(List<OtherField> others) {
        JsonOutput out = new JsonOutput();
        others.forEach(out::other);
        return out.end();
    }

    static String quoted(String text) {
        return appendQuoted(text, new StringBuilder()).toString();
    }

    @Override
    public void text(Field field, @Nullable String value) {
        putText(field.label(), value);
    }

    @Override
    public void number(Field field, @Nullable Double value) {
        putNumber(field.label(), value);
    }

    @Override
    public void decimal(Field field, @Nullable BigDecimal value) {
        if (value != null) {
            key(field.label()).append(value.toPlainString());
        }
    }

    @Override
    public void flag(Field field, @Nullable Boolean value) {
        if (value != null) {
            key(field.label()).append(value.booleanValue());
        }
    }

    @Override
    public void time(Field field, @Nullable Instant value) {
        putText(field.label(), value == null ? null : value.toString());
    }

    @Override
    public void other(OtherField field) {
        appendQuoted(field.name(), separated()).append(':');
        if (field.literal()) {
            json.append(field.text());
        } else {
            appendQuoted(field.text(), json);
        }
    }

    private void putText(String name, @Nullable String value) {
        if (value != null) {
            appendQuoted(value, key(name));
        }
    }

    private void putNumber(String name, @Nullable Double value) {
        if (value != null && Double.isFinite(value)) {
            key(name).append(NumberOutput.toString(value.doubleValue(), true));
        }
    }

    /** Our own names need no escapes. */
    private StringBuilder key(String name) {
        return separated().append('"').append(name).append("\":");
    }

    private StringBuilder separated() {
        return json.length() > 1 ? json.append(',') : json;
    }

    private String endReply(boolean isDuplicate) {
        if (isDuplicate) {
            key("duplicate").append(true);
        }
        return end();
    }

    private String end() {
        return json.append('}').toString();
    }
}
