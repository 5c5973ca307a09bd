package org.clocktwin.internal.connectors.source;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.clocktwin.internal.connectors.decode.record.Raw;
import org.clocktwin.internal.pipeline.port.Source;
import org.jspecify.annotations.Nullable;

/** An open source, for one thread. After any exception it is closed, and opened again at the last position committed. */
public interface Tap extends AutoCloseable {

    int BATCH_RECORDS = 1000;

    /**
     * One record.
     *
     * @param position what {@link Endpoint#open} needs to go on after it; null for a record that is in the journal
     *     already, and is passed only so that the decoder learns from it again
     */
    record Item(Raw raw, @Nullable JsonNode position) {}

    /** Some records in order. If they are the first of a file, its number and date formats are detected anew. */
    record Batch(List<Item> items, boolean startsFile) {
        public static final Batch EMPTY = of(List.of());

        public static Batch of(List<Item> items) {
            return new Batch(items, false);
        }
    }

    /** The next records. When there are none it waits a moment, so it can be called in a loop. */
    Batch poll() throws IOException, InterruptedException;

    /** Says that every record polled so far is in the journal. */
    default void acknowledge() {}

    /**
     * Whether it is kept open when an adoption changes how its records are read, because opening it again would lose or
     * repeat some. Those that are not stored yet are then decoded again.
     *
     * @param hasDepthUseChanged whether the lattice depth is now needed and was not, or the reverse
     */
    default boolean staysOpenThroughAdoption(boolean hasDepthUseChanged) {
        return false;
    }

    Source.Health health();

    /**
     * Why the files, messages or points that have arrived since the last record gave none, and what to do about it.
     * Empty for a source that is only idle. Records that are given and then refused need no mention here.
     */
    default Optional<String> whyNoCycles() {
        return Optional.empty();
    }

    @Override
    void close();
}
