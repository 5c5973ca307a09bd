package org.clocktwin.internal.connectors.source;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.clocktwin.internal.connectors.BlockingWorker;
import org.clocktwin.internal.connectors.Retries;
import org.clocktwin.internal.connectors.decode.record.Notes;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.cycle.Refusal;
import org.clocktwin.internal.pipeline.port.Ingest;
import org.clocktwin.internal.pipeline.port.Reply;
import org.clocktwin.internal.pipeline.port.Source;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Runs one source: poll, commit, acknowledge, and only then poll again. So a source is never ahead of the journal by
 * more than one batch, and whatever fails, it is right to open it again at the bookmark.
 */
public final class Feeder implements Source {

    private static final Logger LOG = LoggerFactory.getLogger(Feeder.class);

    /** How long a stop waits for the batch under way, so that what was committed is acknowledged too. */
    private static final Duration STOP_TIMEOUT = Duration.ofSeconds(5);

    private final Feed feed;
    private final Notes notes;
    private final SourceStatus status;
    private volatile Bookmark committed = Bookmark.START;

    public Feeder(Feed feed) {
        this.feed = feed;
        notes = feed.notes(LOG::info);
        status = new SourceStatus(feed.name());
    }

    @Override
    public String name() {
        return feed.name();
    }

    @Override
    public Health health() {
        return status.health();
    }

    @Override
    public Mono<Void> feed(Ingest ingest, @Nullable String bookmark) {
        return Mono.using(
                () -> {
                    committed = Bookmark.parse(bookmark);
                    return new BlockingWorker("clocktwin-source");
                },
                worker -> follow(ingest, worker)
                        .doOnError(this::report)
                        .retryWhen(Retries.withBackoff())
                        .then(),
                worker -> worker.close(STOP_TIMEOUT));
    }

    /** Opens the source and reads it until it fails. Each sign of life is emitted, which resets the back-off. */
    private Flux<Boolean> follow(Ingest ingest, BlockingWorker worker) {
        return Flux.usingWhen(
                Mono.fromSupplier(() -> new Connection(ingest)),
                connection -> worker.call(connection::takeBatch)
                        .retryWhen(Retries.withBackoff().filter(UnavailableException.class::isInstance))
                        .repeat()
                        .filter(isAlive -> isAlive),
                connection -> worker.run(connection::close).onErrorComplete());
    }

    private void report(Throwable failure) {
        LOG.debug("{} failed", name(), failure);
        status.update(new Health(false, feed.explain(failure)));
    }

    private static boolean isStale(Received record) {
        return record instanceof Received.Decoded decoded && decoded.isStale().getAsBoolean();
    }

    /** The journal cannot take a record at present. The source stays open, and the record is submitted again. */
    private static final class UnavailableException extends IOException {
        private static final long serialVersionUID = 1L;
    }

    /** The source from one opening to its close. Only the worker's thread uses it. */
    private final class Connection {
        private final Ingest ingest;
        private TapDecoder decoder = new TapDecoder(feed, committed, notes);
        private final Deque<Received> uncommitted = new ArrayDeque<>();
        private @Nullable Tap tap;

        Connection(Ingest ingest) {
            this.ingest = ingest;
        }

        /** Returns whether the source gave a record or is connected. */
        boolean takeBatch() throws IOException, InterruptedException {
            if (decoder.needsNewTap() || uncommitted.stream().anyMatch(Feeder::isStale)) {
                followAdoption();
            }
            if (tap == null) {
                tap = feed.endpoint().open(committed.position(), notes);
            }
            if (uncommitted.isEmpty()) {
                uncommitted.addAll(decoder.read(tap.poll()));
            }
            boolean hasRecords = !uncommitted.isEmpty();
            if (hasRecords) {
                commit();
            }
            tap.acknowledge();
            status.update(SourceStatus.of(tap));
            return hasRecords || tap.health().connected();
        }

        /** Drops the records that are not stored yet, and decodes or fetches them again. */
        private void followAdoption() {
            TapDecoder outdated = decoder;
            Tap.Batch rest = outdated.itemsOfLast(uncommitted.size());
            uncommitted.clear();
            decoder = new TapDecoder(feed, committed, notes);
            if (tap != null && tap.staysOpenThroughAdoption(outdated.needsNewTap())) {
                uncommitted.addAll(decoder.read(rest));
            } else {
                close();
            }
        }

        void close() {
            if (tap != null) {
                tap.close();
                tap = null;
            }
        }

        /** Waits through an interrupt, since a stop must not come between a commit and its acknowledgement. */
        private void commit() throws UnavailableException {
            List<Reply> replies = new ArrayList<>();
            CompletableFuture<Void> ended = ingest.submit(Flux.fromIterable(List.copyOf(uncommitted)))
                    .doOnNext(replies::add)
                    .then()
                    .toFuture();
            // Whatever was answered before a failure is in the journal, and must not be read again.
            ended.exceptionally(failure -> null).join();
            Received last = null;
            try {
                for (Reply reply : replies) {
                    if (reply instanceof Reply.Failed failed) {
                        refuse(failed.refusal());
                    } else {
                        status.countCycle();
                    }
                    last = uncommitted.remove();
                }
            } finally {
                committed =
                        last == null ? committed : Bookmark.parse(last.origin().bookmark());
            }
            ended.join();
        }

        /** Once one record is turned back, so are all after it. */
        private void refuse(Refusal refusal) throws UnavailableException {
            if (refusal.code().retry()) {
                status.update(new Health(false, "held up: " + refusal.message()));
                throw new UnavailableException();
            }
            status.countRefusal(refusal);
        }
    }
}
