package org.clocktwin.internal.connectors.influx;

import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.clocktwin.internal.connectors.Retries;
import org.clocktwin.internal.connectors.influx.InfluxFailure.Reaction;
import org.clocktwin.internal.cycle.Labels;
import org.clocktwin.internal.cycle.result.Advice;
import org.clocktwin.internal.cycle.result.Result;
import org.clocktwin.internal.text.InputException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * Publishes one replay, blocking its caller. It waits out a short outage and fails on a long one; the same replay run
 * again completes the run, since points replace themselves.
 */
public final class RunPublisher implements AutoCloseable {
    static final String RUNS = "clock_run";

    private static final Logger LOG = LoggerFactory.getLogger(RunPublisher.class);
    private static final Duration TIMEOUT = Duration.ofMinutes(1);

    private final InfluxConnection connection;
    private final RunName name;
    private final BatchWriter writer;
    private final ReplayTimes times = new ReplayTimes();
    private final List<LineProtocolPoints.Line> batch = new ArrayList<>();
    private boolean isClaimed;
    private long published;
    private long setAside;

    /** How many points InfluxDB took, and how many it refused. */
    public record Outcome(String run, long published, long setAside) {}

    private RunPublisher(InfluxConnection connection, RunName name) {
        this.connection = connection;
        this.name = name;
        writer = new BatchWriter(connection, name.tag());
    }

    /** Takes over the connection. Throws InputException if the name holds other results. */
    public static RunPublisher open(InfluxConnection connection, RunName name) {
        boolean isFree = false;
        try {
            refuseIfTaken(connection, name);
            isFree = true;
            return new RunPublisher(connection, name);
        } catch (InfluxFailure failure) {
            throw new UncheckedIOException(
                    "could not look up the run " + name.tag() + ". " + failure.getMessage(), failure);
        } finally {
            if (!isFree) {
                connection.close();
            }
        }
    }

    public void accept(Result result) {
        Labels labels = result.cycle().labels();
        List<String> series =
                List.of(LineProtocolPoints.CYCLES, result.clock(), labels.lock(), Objects.toString(labels.state(), ""));
        add(LineProtocolPoints.of(
                result,
                name.tag(),
                times.take(series, epochNanos(result.cycle().timing().time()))));
    }

    public void accept(Advice advice) {
        List<String> series = List.of(
                LineProtocolPoints.ADVICE,
                advice.clock(),
                Objects.toString(advice.lock(), ""),
                advice.kind().label());
        add(LineProtocolPoints.of(advice, name.tag(), times.take(series, epochNanos(advice.time()))));
    }

    /** Writes the last points. */
    public Outcome finish() {
        if (!batch.isEmpty()) {
            flush();
        }
        return new Outcome(name.tag(), published, setAside);
    }

    @Override
    public void close() {
        connection.close();
        times.close();
    }

    /** InfluxDB would merge the two runs point by point, and nobody could tell them apart again. */
    private static void refuseIfTaken(InfluxConnection connection, RunName name) throws InfluxFailure {
        String ofRun = " WHERE " + LineProtocolPoints.RUN + " = " + InfluxQl.literal(name.tag()) + " AND";
        boolean isOurs = TimeWindows.ALL
                .newestRow(connection, "SELECT fingerprint FROM " + RUNS + ofRun)
                .filter(claim -> claim.path(1).asText().equals(name.fingerprint()))
                .isPresent();
        if (!isOurs
                && TimeWindows.ALL
                        .newestRow(connection, "SELECT status FROM " + LineProtocolPoints.CYCLES + ofRun)
                        .isPresent()) {
            throw new InputException(
                    "the run " + name.tag() + " in " + connection.destination().label()
                            + " holds other results, and InfluxDB would merge them with these; choose another name with --run");
        }
    }

    private static long epochNanos(@Nullable Instant time) {
        if (time == null) {
            throw new InputException(
                    "these cycles have no date, so they cannot be published to InfluxDB; give --start, and --cycle-time if they have no times at all");
        }
        try {
            return LineProtocolPoints.epochNanos(time);
        } catch (ArithmeticException beyond) {
            throw new InputException("InfluxDB cannot hold a cycle of " + time + "; check --time-format", beyond);
        }
    }

    private void add(LineProtocolPoints.Line line) {
        batch.add(line);
        if (batch.size() == BatchWriter.BATCH_POINTS) {
            flush();
        }
    }

    private void flush() {
        long deadline = System.nanoTime() + TIMEOUT.toNanos();
        int refused = Mono.fromCallable(() -> {
                    claimName();
                    return writer.write(batch);
                })
                .retryWhen(Retries.withBackoff()
                        .scheduler(Schedulers.boundedElastic())
                        .filter(failure -> failure instanceof InfluxFailure influx
                                && influx.reaction() == Reaction.WAIT
                                && System.nanoTime() - deadline < 0)
                        .doBeforeRetry(retry ->
                                LOG.warn("{}; trying again", retry.failure().getMessage()))
                        .doBeforeRetryAsync(retry ->
                                InfluxFailure.requestedPause(retry.failure()).publishOn(Schedulers.boundedElastic())))
                .onErrorMap(InfluxFailure.class, this::givenUp)
                .blockOptional()
                .orElseThrow();
        setAside += refused;
        published += batch.size() - refused;
        batch.clear();
    }

    /** Comes before the first point, so that a broken replay can be repeated under its name. */
    private void claimName() throws InfluxFailure {
        if (!isClaimed) {
            connection.write(
                    List.of(LineProtocolPoints.start(RUNS, name.tag(), LineProtocolPoints.epochNanos(Instant.now()))
                            .addField("fingerprint", Objects.toString(name.fingerprint(), "unknown"))
                            .toLineProtocol()));
            isClaimed = true;
        }
    }

    private UncheckedIOException givenUp(InfluxFailure failure) {
        return new UncheckedIOException(
                failure.getMessage() + ". The run " + name.tag() + " is incomplete, at " + published
                        + " points; replay it again",
                failure);
    }
}
