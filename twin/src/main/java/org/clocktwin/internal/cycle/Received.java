package org.clocktwin.internal.cycle;

import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One record as it came from a source, understood or not. */
public sealed interface Received {

    Origin origin();

    /**
     * Where a record came from.
     *
     * @param source a file's name, {@code tcp}, {@code http}, or a live source's URI without its secrets
     * @param line counted from 1
     * @param text the record as it was received, under the laboratory's own names, so that a wrong mapping can be
     *     mended; computed on demand, because a replay has no use for it
     * @param bookmark what a live source needs to resume after this record; it is committed with the record
     */
    record Origin(
            String source,
            long line,
            Supplier<String> text,
            @Nullable String bookmark) {}

    /**
     * A record that is a cycle.
     *
     * @param hasCountedTime whether its time comes from counting cycles, and so differs when it is sent again
     * @param isStale whether its clock has since adopted a profile under which the record would be read differently
     */
    record Decoded(Origin origin, Cycle cycle, boolean hasCountedTime, BooleanSupplier isStale) implements Received {
        /** For a cycle that is the same under any profile. */
        public Decoded(Origin origin, Cycle cycle) {
            this(origin, cycle, false, () -> false);
        }

        public Decoded with(Origin otherOrigin, Cycle otherCycle) {
            return new Decoded(otherOrigin, otherCycle, hasCountedTime, isStale);
        }
    }

    /** A record that is not. */
    record Refused(Origin origin, Refusal refusal) implements Received {}
}
