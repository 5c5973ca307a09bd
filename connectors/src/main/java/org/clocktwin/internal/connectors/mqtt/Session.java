package org.clocktwin.internal.connectors.mqtt;

import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.datatypes.MqttTopicFilter;
import com.hivemq.client.mqtt.mqtt3.Mqtt3BlockingClient;
import com.hivemq.client.mqtt.mqtt3.Mqtt3Client;
import com.hivemq.client.mqtt.mqtt3.exceptions.Mqtt3ConnAckException;
import com.hivemq.client.mqtt.mqtt3.message.publish.Mqtt3Publish;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One connection to a broker, subscribed at QoS 1. Its messages are never acknowledged automatically. */
final class Session implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(Session.class);
    private static final int KEEP_ALIVE_SECONDS = 15;
    private static final int ANSWER_SECONDS = 30;
    private static final int DISCONNECT_SECONDS = 2;

    private final Mqtt3Client client;
    private final boolean isPersistent;
    private final Mqtt3BlockingClient.Mqtt3Publishes messages;
    private boolean wasResumed;

    private Session(Mqtt3Client client, boolean isPersistent) {
        this.client = client;
        this.isPersistent = isPersistent;
        // Before connecting, since the broker sends what it has kept at once.
        messages = client.toBlocking().publishes(MqttGlobalPublishFilter.ALL, true);
    }

    /** @param isPersistent whether the broker is to keep the session, and queue its messages, between connections */
    static Session open(Mqtt3Client client, MqttTopicFilter topic, boolean isPersistent, String address)
            throws IOException, InterruptedException {
        Session session = new Session(client, isPersistent);
        boolean isOpen = false;
        try {
            session.wasResumed = client.toAsync()
                    .connectWith()
                    .cleanSession(!isPersistent)
                    .keepAlive(KEEP_ALIVE_SECONDS)
                    .send()
                    .get(ANSWER_SECONDS, TimeUnit.SECONDS)
                    .isSessionPresent();
            client.toAsync()
                    .subscribeWith()
                    .topicFilter(topic)
                    .qos(MqttQos.AT_LEAST_ONCE)
                    .send()
                    .get(ANSWER_SECONDS, TimeUnit.SECONDS);
            isOpen = true;
            return session;
        } catch (ExecutionException | TimeoutException failure) {
            throw new IOException(explain(failure, address), failure);
        } finally {
            if (!isOpen) {
                session.close();
            }
        }
    }

    boolean isPersistent() {
        return isPersistent;
    }

    /** Whether the broker still had this client's session. */
    boolean wasResumed() {
        return wasResumed;
    }

    Optional<Mqtt3Publish> next(long timeoutMillis) throws InterruptedException {
        return messages.receive(timeoutMillis, TimeUnit.MILLISECONDS);
    }

    boolean isConnected() {
        return client.getState().isConnected();
    }

    /** The flow is closed only afterwards: the client acknowledges by itself whatever comes for a closed one. */
    @Override
    public void close() {
        try {
            client.toAsync()
                    .disconnect()
                    .orTimeout(DISCONNECT_SECONDS, TimeUnit.SECONDS)
                    .join();
        } catch (CompletionException notConnected) {
            LOG.debug("the broker was not told goodbye", notConnected);
        }
        if (!isConnected()) {
            messages.close();
        }
    }

    private static String explain(Exception failure, String address) {
        Throwable cause = failure;
        while (cause.getCause() != null && !(cause instanceof Mqtt3ConnAckException)) {
            cause = cause.getCause();
        }
        if (cause instanceof Mqtt3ConnAckException refusal) {
            return "the broker at " + address + " refuses the twin ("
                    + refusal.getMqttMessage().getReturnCode() + "); check " + MqttSecurity.WHERE;
        }
        String why = cause instanceof TimeoutException ? "no answer" : cause.getMessage();
        return "cannot subscribe at " + address + " (" + why + ")";
    }
}
