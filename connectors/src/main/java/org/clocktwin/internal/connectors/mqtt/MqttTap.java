package org.clocktwin.internal.connectors.mqtt;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt3.message.publish.Mqtt3Publish;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.clocktwin.internal.connectors.archive.TextRecords;
import org.clocktwin.internal.connectors.decode.mapping.Mapping;
import org.clocktwin.internal.connectors.decode.record.Notes;
import org.clocktwin.internal.connectors.decode.record.Raw;
import org.clocktwin.internal.connectors.decode.record.RawReader;
import org.clocktwin.internal.connectors.source.Tap;
import org.clocktwin.internal.pipeline.port.Source;
import org.clocktwin.internal.text.InputException;
import org.clocktwin.internal.text.TextInput;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads each message as a posted body is read, and acknowledges it once its cycles are in the journal. */
final class MqttTap implements Tap {

    private static final Logger LOG = LoggerFactory.getLogger(MqttTap.class);
    private static final long POLL_MILLIS = 200;

    private final Session session;
    private final String clientId;
    private final Mapping mapping;
    private final Notes notes;
    private final List<Mqtt3Publish> unacknowledged = new ArrayList<>();
    private long messages;

    MqttTap(Session session, String clientId, JsonNode position, Mapping mapping, Notes notes) {
        this.session = session;
        this.clientId = clientId;
        this.mapping = mapping;
        this.notes = notes;
        messages = position.path("messages").asLong();
        if (!position.isMissingNode() && !session.wasResumed()) {
            LOG.warn(
                    "the MQTT broker has no session for {}, so whatever was published while the twin was away is missing",
                    clientId);
        }
    }

    @Override
    public Batch poll() throws IOException, InterruptedException {
        List<Item> items = new ArrayList<>();
        long bytes = 0;
        Optional<Mqtt3Publish> next = session.next(POLL_MILLIS);
        if (next.isEmpty() && !session.isConnected()) {
            throw new IOException("the connection to the broker is lost");
        }
        while (next.isPresent()) {
            bytes += take(next.get(), items);
            next = items.size() < BATCH_RECORDS && bytes < Raw.MAX_CHARACTERS ? session.next(0) : Optional.empty();
        }
        return Batch.of(items);
    }

    @Override
    public void acknowledge() {
        unacknowledged.forEach(Mqtt3Publish::acknowledge);
        unacknowledged.clear();
    }

    /** The broker would send the whole batch again at QoS 1, and none of it at QoS 0. */
    @Override
    public boolean staysOpenThroughAdoption(boolean hasDepthUseChanged) {
        return true;
    }

    @Override
    public Source.Health health() {
        return new Source.Health(true, "subscribed as " + clientId + "; " + messages + " messages so far");
    }

    @Override
    public void close() {
        session.close();
    }

    /** Gives the message's size. A retained one comes again with every subscription, and is no new cycle. */
    private int take(Mqtt3Publish message, List<Item> items) {
        unacknowledged.add(message);
        byte[] payload = message.getPayloadAsBytes();
        if (message.isRetain() && session.isPersistent()) {
            notes.say("a retained message is old, and is not taken for a cycle");
            return payload.length;
        }
        if (message.getQos() == MqttQos.AT_MOST_ONCE) {
            notes.say(
                    "messages come with QoS 0, which the broker does not keep while the twin is away; publish with QoS 1");
        }
        JsonNode position =
                JsonNodeFactory.instance.objectNode().put("client", clientId).put("messages", ++messages);
        recordsIn(payload).forEach(raw -> items.add(new Item(raw, position)));
        return payload.length;
    }

    private List<Raw> recordsIn(byte[] payload) {
        byte[] start = Arrays.copyOf(payload, Math.min(payload.length, Raw.MAX_CHARACTERS));
        String text = TextInput.decode(start, mapping.encoding());
        if (start.length < payload.length) {
            return List.of(Raw.Unreadable.tooLong(1, text));
        }
        List<Raw> records = new ArrayList<>();
        try {
            RawReader reader = TextRecords.of(new StringReader(text), mapping, notes);
            for (Raw raw = reader.next(); raw != null; raw = reader.next()) {
                records.add(raw);
            }
        } catch (IOException | InputException unreadable) {
            records.add(Raw.Unreadable.malformed(1, text, String.valueOf(unreadable.getMessage())));
        }
        return records.isEmpty() && !text.isBlank()
                ? List.of(Raw.Unreadable.malformed(1, text, "the message holds no cycle"))
                : records;
    }
}
