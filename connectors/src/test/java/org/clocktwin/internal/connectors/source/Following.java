package org.clocktwin.internal.connectors.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.clocktwin.internal.connectors.config.SourceSpec;
import org.clocktwin.internal.connectors.decode.mapping.Mapping;
import org.clocktwin.internal.connectors.decode.record.Notes;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.pipeline.port.Source;

/** Drives one source step by step as the service would, with a list for the journal. */
public final class Following implements AutoCloseable {

    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final Supplier<Feed> feeds;
    private final List<Received> journal = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private Tap tap;
    private TapDecoder decoder;

    public Following(String uri, Mapping.Builder mapping) {
        feeds = () -> feedOf(uri, mapping);
        restart();
    }

    public Following(String uri) {
        this(uri, Mapping.builder());
    }

    public static Feed feedOf(String uri, Mapping.Builder mapping) {
        return SourceSpec.feedsOf(List.of(SourceSpec.ofOption(uri, mapping.build())), Map.of(), Path.of("store"))
                .get(0);
    }

    /** Goes on from the journal's last bookmark, as a new process does. */
    public Following restart() {
        close();
        Feed feed = feeds.get();
        Bookmark bookmark = Bookmark.parse(
                journal.isEmpty()
                        ? null
                        : journal.get(journal.size() - 1).origin().bookmark());
        Notes heard = new Notes(notes::add);
        decoder = new TapDecoder(feed, bookmark, heard);
        try {
            tap = feed.endpoint().open(bookmark.position(), heard);
        } catch (IOException | InterruptedException failure) {
            throw new AssertionError(failure);
        }
        return this;
    }

    /** Restarts as if only so many records had been committed. */
    public Following crashAfter(int records) {
        journal.subList(records, journal.size()).clear();
        return restart();
    }

    public Following poll() {
        try {
            journal.addAll(decoder.read(tap.poll()));
            tap.acknowledge();
            return this;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        } catch (InterruptedException interrupted) {
            throw new AssertionError(interrupted);
        }
    }

    public Following until(int records) {
        return until(() -> journal.size() >= records);
    }

    public Following untilHealthSays(String words) {
        return until(() -> health().detail().contains(words));
    }

    public Following until(BooleanSupplier condition) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (!condition.getAsBoolean()) {
            assertThat(System.nanoTime() - deadline)
                    .as("%s, with %s", health(), atoms())
                    .isNegative();
            poll();
        }
        return this;
    }

    public Source.Health health() {
        return SourceStatus.of(tap);
    }

    public List<String> notes() {
        return notes;
    }

    public List<Cycle> cycles() {
        return cyclesOf(journal);
    }

    public List<Integer> atoms() {
        return cycles().stream()
                .map(cycle -> cycle.readout().atomNumber().intValue())
                .toList();
    }

    public List<String> refusals() {
        return refusalsOf(journal);
    }

    public static List<Cycle> cyclesOf(List<Received> records) {
        return records.stream()
                .filter(Received.Decoded.class::isInstance)
                .map(record -> ((Received.Decoded) record).cycle())
                .toList();
    }

    public static List<String> refusalsOf(List<Received> records) {
        return records.stream()
                .filter(Received.Refused.class::isInstance)
                .map(record -> ((Received.Refused) record).refusal().message())
                .toList();
    }

    @Override
    public void close() {
        if (tap != null) {
            tap.close();
        }
    }
}
