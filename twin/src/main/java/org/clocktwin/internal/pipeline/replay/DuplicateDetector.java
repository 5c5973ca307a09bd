package org.clocktwin.internal.pipeline.replay;

import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.result.Advice;
import org.jspecify.annotations.Nullable;

/**
 * Notices cycles that a run holds twice, as overlapping logs do. Its memory is fixed, so it finds nearly all that come back
 * soon, and fewer the longer ago they were.
 */
final class DuplicateDetector {
    private static final int SLOT_BITS = 17;
    private static final long ODD_MIXER = 0x9E3779B97F4A7C15L;

    private final long[] seen = new long[1 << SLOT_BITS];

    /** Without a time or an id, two cycles may well be alike. */
    boolean isRepeat(Cycle cycle) {
        if (cycle.id() == null && !cycle.timing().isKnown()) {
            return false;
        }
        Instant time = cycle.timing().trackingTime();
        long fingerprint = mix(1, time.getEpochSecond());
        fingerprint = mix(fingerprint, time.getNano());
        fingerprint = mix(fingerprint, Objects.hashCode(cycle.id()));
        fingerprint = mix(fingerprint, cycle.labels().hashCode());
        fingerprint = mix(fingerprint, cycle.readout().hashCode());
        fingerprint = mix(fingerprint, cycle.probe().hashCode());
        int slot = (int) (fingerprint >>> (Long.SIZE - SLOT_BITS));
        boolean isRepeat = seen[slot] == fingerprint;
        seen[slot] = fingerprint;
        return isRepeat;
    }

    static Advice advice(String clock, long repeats, @Nullable Instant last) {
        return new Advice(
                last,
                clock,
                null,
                Advice.Kind.CHECK,
                "At least " + repeats + (repeats == 1 ? " cycle repeats" : " cycles repeat")
                        + " an earlier one in time and readout; do the inputs overlap? A replay counts them again, so"
                        + " its means, residuals and stability are off.",
                List.of(new Advice.Figure("repeated_cycles", repeats)));
    }

    private static long mix(long fingerprint, long part) {
        return (Long.rotateLeft(fingerprint, Integer.SIZE) ^ part) * ODD_MIXER;
    }
}
