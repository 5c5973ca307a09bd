package org.clocktwin.internal.connectors.source;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import org.clocktwin.internal.connectors.decode.CycleTimeAssigner;
import org.clocktwin.internal.connectors.decode.Decoder;
import org.clocktwin.internal.connectors.decode.record.Cells;
import org.clocktwin.internal.connectors.decode.record.Notes;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.Field;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.cycle.Refusal;

/** Decodes the records of one open tap, and gives each its clock and the bookmark that resumes after it. */
final class TapDecoder {

    private final Feed feed;
    private final Notes notes;
    private final CycleTimeAssigner cycleTimes;
    private final boolean usesDepth;
    private Decoder decoder;
    private List<Tap.Item> lastItems = List.of();
    private final List<Integer> itemOfRecord = new ArrayList<>();
    private Bookmark bookmark;

    TapDecoder(Feed feed, Bookmark bookmark, Notes notes) {
        this.feed = feed;
        this.notes = notes;
        this.bookmark = bookmark;
        cycleTimes = new CycleTimeAssigner(feed.mapping());
        usesDepth = feed.mapping().hints().usesDepth();
        decoder = newDecoder();
    }

    /** A tap chooses what to fetch when it is opened, and a profile that was adopted since may need the depth too. */
    boolean needsNewTap() {
        return usesDepth != feed.mapping().hints().usesDepth();
    }

    /** @throws InputException for a table that the mapping cannot read, before any of it is taken */
    List<Received> read(Tap.Batch batch) {
        if (batch.startsFile()) {
            decoder = newDecoder();
            decoder.preview(batch.items().stream().map(Tap.Item::raw).toList());
        }
        List<Received> records = new ArrayList<>();
        lastItems = batch.items();
        itemOfRecord.clear();
        for (int index = 0; index < lastItems.size(); index++) {
            Tap.Item item = lastItems.get(index);
            cycleTimes.resumeAt(bookmark.cycles());
            List<Received> decoded = decoder.decode(item.raw());
            JsonNode position = item.position();
            if (position == null) {
                continue;
            }
            if (decoded.size() == 2 && !bookmark.hasLeftSideOf(item.raw())) {
                records.add(finish(decoded.get(0), bookmark.withLeftSideOf(item.raw())));
                itemOfRecord.add(index);
            }
            bookmark = new Bookmark(position, bookmark.cycles() + decoded.size(), null);
            records.add(finish(decoded.get(decoded.size() - 1), bookmark));
            itemOfRecord.add(index);
        }
        return records;
    }

    /** The end of the last batch, which gave so many of its records. */
    Tap.Batch itemsOfLast(int records) {
        return records == 0
                ? Tap.Batch.EMPTY
                : Tap.Batch.of(lastItems.subList(itemOfRecord.get(itemOfRecord.size() - records), lastItems.size()));
    }

    private Decoder newDecoder() {
        return new Decoder(feed.name(), feed.mapping(), notes, cycleTimes);
    }

    private Received finish(Received record, Bookmark after) {
        Received.Origin origin = new Received.Origin(
                feed.name(), record.origin().line(), record.origin().text(), after.text());
        if (record instanceof Received.Refused refused) {
            return new Received.Refused(origin, refused.refusal());
        }
        Received.Decoded decoded = (Received.Decoded) record;
        Cycle cycle = decoded.cycle();
        String own = feed.clock();
        String named = cycle.labels().clock();
        if (own == null || named == null || own.equals(named)) {
            return new Received.Decoded(
                    origin,
                    own == null ? cycle : cycle.withClock(own),
                    decoded.hasCountedTime(),
                    () -> decoded.isStale().getAsBoolean() || needsNewTap());
        }
        String why = "clock is " + Cells.quote(named) + ", but this source belongs to " + own
                + ". List a source of several clocks under the file's own sources";
        return new Received.Refused(
                origin, new Refusal(Refusal.Code.UNKNOWN_CLOCK, why, cycle.id(), origin.line(), Field.CLOCK.label()));
    }
}
