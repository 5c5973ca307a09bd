package org.clocktwin.internal.connectors.influx;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.clocktwin.internal.connectors.BlockingWorker;
import org.clocktwin.internal.connectors.Retries;
import org.clocktwin.internal.pipeline.ErrorSignals;
import org.clocktwin.internal.pipeline.port.History;
import org.clocktwin.internal.pipeline.port.JournalException;
import org.clocktwin.internal.pipeline.port.Source;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Copies a journal to InfluxDB after its commits. The journal is the queue: a cursor moves only when the server has the
 * points, so no outage loses one, and none holds up a reply.
 */
public final class InfluxPublisher implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(InfluxPublisher.class);

    /** The commits of this time share one write, so that a fast sender does not cause a request for each cycle. */
    static final Duration BETWEEN_WRITES = Duration.ofMillis(250);

    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(5);

    private final History history;
    private final InfluxConnection connection;
    private final BatchWriter writer;
    private final String run;
    private final StoredCursor results;
    private final StoredCursor advice;
    private final BlockingWorker worker = new BlockingWorker("clocktwin-influx");
    private final Disposable.Swap following = Disposables.swap();
    private final AtomicLong setAside = new AtomicLong();
    private volatile boolean hasAnswered;
    private volatile @Nullable String trouble;

    /** Goes on from where this destination was left; a new destination gets the whole journal. */
    public InfluxPublisher(History history, InfluxConnection connection, String run) {
        this.history = history;
        this.connection = connection;
        this.run = run;
        writer = new BatchWriter(connection, run);
        results = new StoredCursor("results");
        advice = new StoredCursor("advice");
    }

    /** Publishes after each signal, until it is closed. The first signal must come at once, for the backlog. */
    public InfluxPublisher follow(Flux<?> commits) {
        following.update(commits.onBackpressureLatest()
                .concatMap(
                        commit -> catchUp()
                                .retryWhen(Retries.withBackoff()
                                        .doBeforeRetryAsync(retry -> InfluxFailure.requestedPause(retry.failure())))
                                .then(Mono.delay(BETWEEN_WRITES)),
                        0)
                .subscribe(pause -> {}, this::report));
        return this;
    }

    public String destination() {
        return connection.destination().label();
    }

    /** The points that InfluxDB does not have yet. It reads the journal, so it may block. */
    public long backlog() {
        return history.countResultsAfter(results.position) + history.countAdviceAfter(advice.position);
    }

    /** The points that InfluxDB has refused since the start. They stay in the journal. */
    public long setAside() {
        return setAside.get();
    }

    /** How the last write went. With nothing to publish yet, an empty write finds that out. */
    public Source.Health health() {
        String failure = trouble;
        if (failure != null) {
            return new Source.Health(false, failure);
        }
        if (!hasAnswered) {
            return new Source.Health(false, "connecting to " + destination());
        }
        String refused = setAside() == 0 ? "" : "; " + setAside() + " point(s) set aside: see " + BatchWriter.SET_ASIDE;
        return new Source.Health(true, "publishing to " + destination() + refused);
    }

    /** Publishes what is left, for a few seconds at most. The next start publishes the rest. */
    @Override
    public void close() {
        following.dispose();
        BlockingWorker.await(catchUp().then(), CLOSE_TIMEOUT);
        connection.close();
        worker.close(Duration.ofSeconds(1));
        long left = backlog();
        if (left > 0) {
            LOG.warn("{} point(s) are not in InfluxDB yet; they stay in the journal for the next start", left);
        }
    }

    /** Writes batch after batch until one is not full, and emits the size of each. */
    private Flux<Integer> catchUp() {
        return worker.call(this::publishBatch)
                .repeat()
                .takeUntil(points -> points < BatchWriter.BATCH_POINTS)
                .doOnError(this::report);
    }

    private int publishBatch() throws InfluxFailure {
        results.save();
        advice.save();
        int points = publish(results, history::resultsAfter, LineProtocolPoints::of)
                + publish(advice, history::adviceAfter, LineProtocolPoints::of);
        if (!following.isDisposed() && !health().connected()) {
            connection.tryWriting();
            noteAnswer();
        }
        return points;
    }

    private <T> int publish(StoredCursor cursor, PageReader<T> page, LineEncoder<T> encoder) throws InfluxFailure {
        List<History.Entry<T>> entries = page.after(cursor.position, BatchWriter.BATCH_POINTS);
        if (entries.isEmpty()) {
            return 0;
        }
        setAside.addAndGet(writer.write(entries.stream()
                .map(entry -> encoder.line(entry.value(), run, entry.pointEpochNanos()))
                .toList()));
        noteAnswer();
        cursor.position = entries.get(entries.size() - 1).position();
        cursor.save();
        return entries.size();
    }

    private void noteAnswer() {
        hasAnswered = true;
        if (trouble != null) {
            trouble = null;
            LOG.info("InfluxDB takes points again");
        }
    }

    private void report(Throwable failure) {
        String why;
        if (failure instanceof InfluxFailure) {
            why = String.valueOf(failure.getMessage());
        } else if (failure instanceof JournalException) {
            why = "the journal could not be read for InfluxDB (" + failure.getMessage() + ")";
        } else {
            why = "publishing to InfluxDB has failed (" + ErrorSignals.causeOf(failure) + ")";
        }
        if (!why.equals(trouble)) {
            LOG.warn("{}. Nothing is lost: the points wait in the journal", why);
        }
        trouble = why;
    }

    private interface PageReader<T> {
        List<History.Entry<T>> after(long position, int limit);
    }

    private interface LineEncoder<T> {
        LineProtocolPoints.Line line(T value, String run, long epochNanos);
    }

    /** It is saved before the first write, since pruning spares only what a saved cursor has not passed. */
    private final class StoredCursor {
        private final String name;
        private volatile long position;
        private long saved = -1;

        StoredCursor(String stream) {
            name = "influx " + connection.destination().label() + " " + stream;
            position = history.cursor(name);
            save();
        }

        void save() {
            try {
                // During an outage the cursor is saved at every try, in case pruning has been told to forget it.
                if (saved != position || trouble != null) {
                    history.saveCursor(name, position);
                    saved = position;
                }
            } catch (JournalException diskIsFull) {
                // A cursor that lags only makes the next start write some points again, over themselves.
                LOG.debug("the InfluxDB cursor could not be saved", diskIsFull);
            }
        }
    }
}
