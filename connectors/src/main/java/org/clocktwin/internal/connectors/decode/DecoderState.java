package org.clocktwin.internal.connectors.decode;

import org.clocktwin.internal.connectors.decode.mapping.Mapping;
import org.clocktwin.internal.connectors.decode.record.Notes;
import org.clocktwin.internal.connectors.decode.record.NumberParser;
import org.clocktwin.internal.connectors.decode.time.TimeParser;

/** What a decoder was told about its source, and what it has learnt from the records so far. */
record DecoderState(Mapping mapping, NumberParser numbers, TimeParser times, MissingValues gaps, LabelPool labels) {
    DecoderState(Mapping mapping, Notes notes) {
        this(
                mapping,
                new NumberParser(mapping.decimalMark()),
                new TimeParser(mapping.timeFormat(), mapping.timeZone(), notes),
                new MissingValues(notes),
                new LabelPool());
    }
}
