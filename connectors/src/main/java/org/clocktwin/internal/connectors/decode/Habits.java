package org.clocktwin.internal.connectors.decode;

/** What a decoder was told about its source, and what it has learnt from the records so far. */
record Habits(Mapping mapping, Numbers numbers, Times times, Gaps gaps) {
    Habits(Mapping mapping, Notes notes) {
        this(mapping, new Numbers(mapping.decimalMark()), new Times(mapping, notes), new Gaps(notes));
    }
}
