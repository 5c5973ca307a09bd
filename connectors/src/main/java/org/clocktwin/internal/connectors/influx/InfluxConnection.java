package org.clocktwin.internal.connectors.influx;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.influxdb.client.InfluxDBClient;
import com.influxdb.client.InfluxDBClientFactory;
import com.influxdb.client.InfluxDBClientOptions;
import com.influxdb.client.domain.WritePrecision;
import com.influxdb.exceptions.InfluxException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import okhttp3.HttpUrl;
import okhttp3.Interceptor;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import org.clocktwin.internal.connectors.influx.InfluxFailure.Reaction;
import org.jspecify.annotations.Nullable;

/** Writes to and queries one destination. Every call blocks, for a bounded time, and is tried once. */
public final class InfluxConnection implements AutoCloseable {
    static final ObjectMapper JSON = new ObjectMapper().enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);

    private static final Duration TIMEOUT = Duration.ofSeconds(30);
    private static final String WRITE_PATH = "/api/v2/write";

    private final Destination destination;
    private final InfluxCredentials credentials;
    private final OkHttpClient http;
    private final InfluxDBClient client;
    private @Nullable Boolean isNameWhole;

    public InfluxConnection(Destination destination, InfluxCredentials credentials) {
        this(destination, credentials, TIMEOUT);
    }

    InfluxConnection(Destination destination, InfluxCredentials credentials, Duration timeout) {
        this.destination = destination;
        this.credentials = credentials;
        // A followed redirect turns a write into a GET, whose success would pass for the write's.
        http = new OkHttpClient.Builder()
                .followRedirects(false)
                .readTimeout(timeout)
                .writeTimeout(timeout)
                .callTimeout(timeout)
                .addInterceptor(this::send)
                .build();
        client = InfluxDBClientFactory.create(InfluxDBClientOptions.builder()
                .url(destination.url())
                .org(Objects.requireNonNullElse(destination.organization(), "-"))
                .bucket(destination.database())
                .okHttpClient(http.newBuilder())
                .build());
    }

    public Destination destination() {
        return destination;
    }

    /** Runs one InfluxQL statement on one measurement. Quote any text of a user in it with {@link InfluxQl}. */
    public QueryRows query(String influxQl) throws InfluxFailure {
        if (isNameWhole == null) {
            isNameWhole = !destination.hasRetentionPolicy() || knowsWholeName();
        }
        return query(influxQl, isNameWhole);
    }

    /** The asynchronous writer of the client is not used: it drops points after one failure. */
    void write(List<String> lines) throws InfluxFailure {
        try {
            client.getWriteApiBlocking().writeRecords(WritePrecision.NS, lines);
        } catch (InfluxException failure) {
            throw explained(Objects.requireNonNullElse(failure.getCause(), failure));
        }
    }

    /** Tries the address, the credentials and the database, and writes no point. */
    void tryWriting() throws InfluxFailure {
        try {
            write(List.of("# no point"));
        } catch (InfluxFailure failure) {
            // A server that objects to the empty batch has accepted all the rest.
            if (failure.reaction() != Reaction.SPLIT) {
                throw failure;
            }
        }
    }

    /** Also ends any call that another thread is waiting for. */
    @Override
    public void close() {
        http.dispatcher().cancelAll();
        client.close();
    }

    /**
     * InfluxDB 1 and 2 know {@code lab/week} as a database and a retention policy, even where it is a bucket's name.
     * InfluxDB 3 knows it as one name, and would answer from the database {@code lab} if given two.
     */
    private boolean knowsWholeName() throws InfluxFailure {
        try {
            query("SELECT * FROM " + RunPublisher.RUNS + " WHERE time > 0 AND time <= 1", true);
            return true;
        } catch (InfluxFailure failure) {
            if (failure.reaction() == Reaction.WAIT) {
                throw failure;
            }
            return false;
        }
    }

    private QueryRows query(String influxQl, boolean byWholeName) throws InfluxFailure {
        HttpUrl url = destination
                .addTo(endpoint("query"), byWholeName)
                .addQueryParameter("epoch", "ns")
                .addQueryParameter("q", influxQl)
                .build();
        try (Response answer =
                http.newCall(new Request.Builder().url(url).build()).execute()) {
            JsonNode body = JSON.readTree(requireNonNull(answer.body()).byteStream());
            JsonNode result = body.has("error") ? body : body.path("results").path(0);
            if (!result.isObject()) {
                throw notInflux();
            }
            if (result.has("error")) {
                throw Diagnosis.ofQuery(credentials.maskedIn(result.get("error").asText()), destination);
            }
            return QueryRows.of(result);
        } catch (JsonProcessingException notJson) {
            throw notInflux();
        } catch (IOException failure) {
            throw explained(failure);
        }
    }

    private Response send(Interceptor.Chain chain) throws IOException {
        Request.Builder request = chain.request().newBuilder();
        credentials.authorization().ifPresent(value -> request.header("Authorization", value));
        boolean isWrite = chain.request().url().encodedPath().endsWith(WRITE_PATH);
        if (isWrite && destination.isVersion1()) {
            // Servers before 1.8 know only this path.
            request.url(destination
                    .addTo(endpoint("write"), false)
                    .addQueryParameter("precision", "ns")
                    .build());
        }
        Response answer = chain.proceed(request.build());
        // Only 204 means written: a login page in front of the server answers 200 to anything.
        if (answer.code() == (isWrite ? 204 : 200)) {
            return answer;
        }
        try (answer) {
            throw Diagnosis.of(answer, destination, credentials);
        }
    }

    private HttpUrl.Builder endpoint(String name) {
        return HttpUrl.get(destination.url()).newBuilder().addPathSegment(name);
    }

    private InfluxFailure notInflux() {
        return new InfluxFailure(
                Reaction.MEND, destination.url() + " does not answer as InfluxDB does: check the address");
    }

    private InfluxFailure explained(Throwable failure) {
        return failure instanceof InfluxFailure known
                ? known
                : new InfluxFailure(
                        Reaction.WAIT,
                        "InfluxDB at " + destination.url() + " does not answer (" + failure.getMessage() + ")");
    }
}
