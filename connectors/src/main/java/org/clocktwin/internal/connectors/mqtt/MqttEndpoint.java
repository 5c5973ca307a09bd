package org.clocktwin.internal.connectors.mqtt;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.hivemq.client.mqtt.MqttClient;
import com.hivemq.client.mqtt.datatypes.MqttTopicFilter;
import com.hivemq.client.mqtt.mqtt3.Mqtt3ClientBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.clocktwin.internal.connectors.decode.mapping.Mapping;
import org.clocktwin.internal.connectors.decode.record.Cells;
import org.clocktwin.internal.connectors.decode.record.Notes;
import org.clocktwin.internal.connectors.source.Checksums;
import org.clocktwin.internal.connectors.source.Endpoint;
import org.clocktwin.internal.connectors.source.SourceUri;
import org.clocktwin.internal.connectors.source.Tap;
import org.clocktwin.internal.text.InputException;
import org.clocktwin.internal.text.TextInput;

/** A topic of a broker that speaks MQTT 3.1.1: {@code mqtt://HOST[:PORT]/TOPIC}, or {@code mqtts:} for TLS. */
public final class MqttEndpoint implements Endpoint {

    private static final int PORT = 1883;
    private static final int TLS_PORT = 8883;
    private static final int CONNECT_SECONDS = 10;

    private final String scheme;
    private final SourceUri.Server server;
    private final MqttTopicFilter topic;
    private final MqttSecurity security;
    private final Mapping mapping;
    private final Optional<String> givenClientId;
    private final String ownClientId;

    /** @param store the journal's folder, which tells this twin from others that read the same topic */
    public MqttEndpoint(SourceUri uri, Mapping mapping, Map<String, String> environment, Path store) {
        uri.allow("client_id", "username", "password_file", "ca_file");
        this.mapping = mapping;
        scheme = uri.scheme();
        boolean isTls = scheme.equals("mqtts");
        server = uri.server(isTls ? TLS_PORT : PORT, scheme + "://HOST/TOPIC");
        try {
            topic = MqttTopicFilter.of(server.path());
        } catch (IllegalArgumentException noTopic) {
            throw new InputException(
                    "the source needs a topic, as in " + scheme + "://HOST/lab/cycles or " + scheme
                            + "://HOST/lab/#, not " + Cells.quote(server.path()),
                    noTopic);
        }
        security = new MqttSecurity(uri, isTls, environment);
        givenClientId = uri.text("client_id");
        ownClientId = clientIdOf(String.join(
                " ",
                machineName(environment),
                store.toAbsolutePath().normalize().toString(),
                name(),
                uri.text("name").orElse("")));
    }

    @Override
    public String name() {
        return scheme + "://" + server.address() + "/" + server.path();
    }

    /** The bookmark keeps the client's id, so that a store that is moved takes its session along. */
    @Override
    public Tap open(JsonNode position, Notes notes) throws IOException, InterruptedException {
        String clientId = givenClientId.orElse(position.path("client").asText(ownClientId));
        return new MqttTap(connect(clientId, true), clientId, position, mapping, notes);
    }

    @Override
    public Tap peek(Notes notes) throws IOException, InterruptedException {
        String clientId = clientIdOf(UUID.randomUUID().toString());
        return new MqttTap(connect(clientId, false), clientId, MissingNode.getInstance(), mapping, notes);
    }

    private Session connect(String clientId, boolean isPersistent) throws IOException, InterruptedException {
        Mqtt3ClientBuilder client = MqttClient.builder()
                .useMqttVersion3()
                .identifier(clientId)
                .transportConfig()
                .serverHost(server.host())
                .serverPort(server.port())
                .sslConfig(security.tls())
                .socketConnectTimeout(CONNECT_SECONDS, TimeUnit.SECONDS)
                .mqttConnectTimeout(CONNECT_SECONDS, TimeUnit.SECONDS)
                .applyTransportConfig();
        return Session.open(client.simpleAuth(security.login()).build(), topic, isPersistent, server.address());
    }

    /** A client id within the 23 letters and digits that every broker must accept. */
    private static String clientIdOf(String identity) {
        return "clocktwin" + HexFormat.of().toHexDigits(Checksums.of(identity), 14);
    }

    private static String machineName(Map<String, String> environment) {
        Path file = Path.of("/etc/hostname");
        return Files.isReadable(file)
                ? TextInput.readString(file).strip()
                : environment.getOrDefault("COMPUTERNAME", "");
    }
}
