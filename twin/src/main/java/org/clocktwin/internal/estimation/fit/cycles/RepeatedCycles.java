package org.clocktwin.internal.estimation.fit.cycles;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.clocktwin.internal.cycle.Cycle;

/** Finds the cycles that were given before, as when two files overlap. Counting one twice would understate the sigmas. */
final class RepeatedCycles {
    private static final long GOLDEN_RATIO_BITS = 0x9e3779b97f4a7c15L;

    private RepeatedCycles() {}

    static BitSet of(JoinedRuns cycles) {
        long[] digests = new long[cycles.size()];
        BitSet hasTime = new BitSet();
        for (int number = 0; number < digests.length; number++) {
            Cycle cycle = cycles.get(number);
            digests[number] = digest(cycle);
            hasTime.set(number, cycle.timing().isKnown());
        }
        // A sorted array serves as the set, in a sixth of the memory.
        long[] sorted = digests.clone();
        Arrays.sort(sorted);
        int[] firstRuns = new int[sorted.length];
        Arrays.fill(firstRuns, -1);
        BitSet repeats = new BitSet();
        for (int number = 0; number < digests.length; number++) {
            int slot = Arrays.binarySearch(sorted, digests[number]);
            if (firstRuns[slot] < 0) {
                firstRuns[slot] = cycles.runOf(number);
            } else if (hasTime.get(number) || firstRuns[slot] != cycles.runOf(number)) {
                // Within one run, equal rows without a time can be separate measurements.
                repeats.set(number);
            }
        }
        return repeats;
    }

    private static long digest(Cycle cycle) {
        long digest = 0;
        for (Object part : Arrays.asList(
                cycle.id(),
                cycle.timing().trackingTime(),
                cycle.labels().lock(),
                cycle.readout(),
                cycle.conditions(),
                cycle.probe(),
                cycle.measuredShift())) {
            digest = Long.rotateLeft((digest ^ Objects.hashCode(part)) * GOLDEN_RATIO_BITS, 31);
        }
        return digest;
    }
}
