package org.clocktwin.internal.testing;

import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt3.Mqtt3BlockingClient;
import com.hivemq.client.mqtt.mqtt3.Mqtt3Client;
import java.nio.charset.StandardCharsets;

/** Publishes at QoS 1 to a test's broker, connecting whenever it has to. */
public final class MqttPublisher implements AutoCloseable {

    private final Mqtt3BlockingClient client;

    public MqttPublisher(MosquittoServer broker) {
        client = Mqtt3Client.builder()
                .serverHost("127.0.0.1")
                .serverPort(broker.port())
                .buildBlocking();
    }

    public void publish(String topic, String text) {
        publish(topic, text, false);
    }

    public void publish(String topic, String text, boolean isRetained) {
        if (!client.getState().isConnected()) {
            client.connect();
        }
        client.publishWith()
                .topic(topic)
                .qos(MqttQos.AT_LEAST_ONCE)
                .retain(isRetained)
                .payload(text.getBytes(StandardCharsets.UTF_8))
                .send();
    }

    @Override
    public void close() {
        if (client.getState().isConnected()) {
            client.disconnect();
        }
    }
}
