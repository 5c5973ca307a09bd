package org.clocktwin.internal.pipeline;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.clocktwin.internal.cycle.Advice;
import org.clocktwin.internal.cycle.Refusal;
import org.jspecify.annotations.Nullable;

/** Something that waits for its turn to be committed. */
sealed interface Errand permits Arrival, Errand.Refuse, Errand.Adopt, Errand.Raise {
    /** A record that is no cycle of any clock. */
    record Refuse(Delivery delivery, Refusal refusal) implements Errand {}

    /**
     * A profile to put in force between two cycles.
     *
     * @param expectedHash of the profile that it is to replace; null for whichever is in force
     */
    record Adopt(LiveClock clock, InForce next, @Nullable String expectedHash, CompletableFuture<Boolean> adopted)
            implements Errand {}

    /** Advice that was worked out in the background. */
    record Raise(List<Advice> advice, CompletableFuture<Boolean> stored) implements Errand {}
}
