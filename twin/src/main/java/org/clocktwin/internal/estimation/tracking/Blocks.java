package org.clocktwin.internal.estimation.tracking;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * The closed blocks of the refit alarm. Immutable.
 *
 * @param recent newest first
 * @param older all the like blocks before those, as one
 */
record Blocks(List<Evidence> recent, Evidence older) {
    static final Blocks NONE = new Blocks(List.of(), Evidence.NONE);
    static final int MOST_RECENT = 32;

    /** The newest so many blocks, and the evidence that a change came with the first of them. */
    record Window(int blocks, double logBayesFactor) {}

    Blocks plus(Evidence newest) {
        List<Evidence> kept = Stream.concat(Stream.of(newest), recent.stream())
                .limit(MOST_RECENT)
                .toList();
        if (recent.size() < MOST_RECENT) {
            return new Blocks(kept, older);
        }
        Evidence dropped = recent.get(MOST_RECENT - 1);
        return new Blocks(kept, dropped.isLike(older) ? older.then(dropped) : dropped);
    }

    Evidence all() {
        return recent.stream().reduce(Evidence.NONE, (later, earlier) -> earlier.then(later));
    }

    Window likeliestChange() {
        // At another density or pulse area the profile is off by another amount, so only like cycles are a baseline.
        Evidence newest = recent.get(0);
        int alike = (int) recent.stream().takeWhile(newest::isLike).count();
        Evidence[] before = new Evidence[recent.size() + 1];
        Arrays.fill(before, Evidence.NONE);
        before[alike] = alike == recent.size() && newest.isLike(older) ? older : Evidence.NONE;
        for (int i = alike - 1; i >= 0; i--) {
            before[i] = before[i + 1].then(recent.get(i));
        }
        Window best = new Window(1, Double.NEGATIVE_INFINITY);
        Evidence window = Evidence.NONE;
        for (int blocks = 1; blocks <= recent.size(); blocks++) {
            window = recent.get(blocks - 1).then(window);
            double logBayesFactor = window.logBayesFactor(before[blocks]);
            best = logBayesFactor > best.logBayesFactor() ? new Window(blocks, logBayesFactor) : best;
        }
        return best;
    }

    void writeTo(DataOutput out) throws IOException {
        out.writeInt(recent.size());
        for (Evidence block : recent) {
            block.writeTo(out);
        }
        older.writeTo(out);
    }

    static Blocks readFrom(DataInput in) throws IOException {
        List<Evidence> recent = new ArrayList<>();
        for (int left = Bytes.readCount(in); left > 0; left--) {
            recent.add(Evidence.readFrom(in));
        }
        return new Blocks(recent, Evidence.readFrom(in));
    }
}
