package org.clocktwin.internal.pipeline.live;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.clocktwin.internal.cycle.Refusal;
import org.clocktwin.internal.cycle.result.Advice;
import org.clocktwin.internal.pipeline.chain.ActiveProfile;
import org.jspecify.annotations.Nullable;

/** Something that waits for its turn to be committed. */
sealed interface JournalTask permits QueuedCycle, JournalTask.Refuse, JournalTask.Adopt, JournalTask.StoreAdvice {
    /** A record that is no cycle of any clock. */
    record Refuse(AwaitedReply reply, Refusal refusal) implements JournalTask {}

    /**
     * A profile to put in force between two cycles.
     *
     * @param expectedHash of the profile that it is to replace; null for whichever is in force
     */
    record Adopt(
            LiveClock clock, ActiveProfile next, @Nullable String expectedHash, CompletableFuture<Boolean> adopted)
            implements JournalTask {}

    /** Advice that was worked out in the background. */
    record StoreAdvice(List<Advice> advice, CompletableFuture<Boolean> stored) implements JournalTask {}
}
