package org.clocktwin.internal.connectors.source;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.clocktwin.internal.connectors.decode.record.Notes;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.pipeline.port.Source;
import org.clocktwin.internal.text.InputException;

/**
 * The first records of a source, read as a trial. Nothing was stored or acknowledged for it.
 *
 * @param isHealthy whether a running service would have counted the source as connected at the end
 * @param detail how the source was doing at the end, or what went wrong
 */
public record Sampling(List<Received> records, Ending ending, boolean isHealthy, String detail, List<String> notes) {

    /** Why the trial ended. */
    public enum Ending {
        /** There were as many records as wanted. */
        ENOUGH,
        /** The time was up. */
        WAITED,
        /** What arrived last gave no cycle. */
        NO_CYCLES,
        /** The source could not be reached. */
        UNREACHABLE,
        /** Its records cannot be read with this mapping. */
        UNREADABLE
    }

    public static Sampling of(Feed feed, int wanted, Duration timeout) {
        List<Received> records = new ArrayList<>();
        List<String> said = new ArrayList<>();
        Notes notes = new Notes(said::add);
        Ending ending = Ending.WAITED;
        boolean isHealthy = false;
        String detail;
        try (Tap tap = feed.endpoint().peek(notes)) {
            long deadlineNanos = System.nanoTime() + timeout.toNanos();
            TapDecoder decoder = new TapDecoder(feed, Bookmark.START, notes);
            do {
                decoder.read(tap.poll()).stream().limit(wanted - records.size()).forEach(records::add);
            } while ((records.size() < wanted || isInDoubt(tap)) && System.nanoTime() - deadlineNanos < 0);
            if (tap.whyNoCycles().isPresent()) {
                ending = Ending.NO_CYCLES;
            } else if (records.size() == wanted) {
                ending = Ending.ENOUGH;
            }
            Source.Health health = SourceStatus.of(tap);
            isHealthy = health.connected();
            detail = health.detail();
        } catch (IOException | InputException failure) {
            ending = failure instanceof InputException ? Ending.UNREADABLE : Ending.UNREACHABLE;
            detail = feed.explain(failure);
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
            detail = "interrupted";
        }
        return new Sampling(records, ending, isHealthy, detail, said);
    }

    /** A source that has given enough cycles, and still is not healthy, may show a fault if it is watched for longer. */
    private static boolean isInDoubt(Tap tap) {
        return !tap.health().connected() && tap.whyNoCycles().isEmpty();
    }
}
