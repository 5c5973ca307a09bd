package org.clocktwin.internal.connectors.artiq;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * A dataset with one element for each cycle, and which of them are new. Elements are counted from the start of the
 * run, so that lists which drop their oldest at different moments still line up.
 */
final class DatasetSeries {

    /** Two lists are aligned by at least this many equal elements, since integer counts often match once by chance. */
    private static final int CONVINCING_OVERLAP = 2;

    private final TreeSet<Long> fresh = new TreeSet<>();
    private List<Object> values = new ArrayList<>();
    private long dropped;
    private int filled;
    private long consumedEnd;
    private long paddingEnd;
    private boolean hasRolled;
    private boolean wasResentUnchanged;

    /** @param values the present ones, none of which counts as a new cycle's */
    DatasetSeries(List<?> values) {
        this.values.addAll(values);
        filled = filledIn(this.values);
        paddingEnd = paddingIn(this.values);
    }

    /** The indices that have been written and not yet taken. */
    NavigableSet<Long> fresh() {
        return fresh;
    }

    /** The index after the last element that is no placeholder. */
    long end() {
        return dropped + filled;
    }

    int size() {
        return values.size();
    }

    /** Empty beyond the list, and for a NaN that only holds a place. */
    Optional<Object> at(long index) {
        long local = index - dropped;
        if (local < 0 || local >= values.size()) {
            return Optional.empty();
        }
        Object value = values.get((int) local);
        return local >= filled && value instanceof Double number && number.isNaN()
                ? Optional.empty()
                : Optional.of(value);
    }

    /** Whether an element has been part of a cycle, and has not been written since. */
    boolean isConsumed(long index) {
        return index < consumedEnd && !fresh.contains(index);
    }

    /** Whether an element is one of the zeros or NaN that a strip chart starts with. */
    boolean isPadding(long index) {
        return index >= dropped && index < paddingEnd;
    }

    /** Whether it keeps its length, and has its newest value at the end. */
    boolean isStripChart() {
        return filled == values.size() && (hasRolled || paddingEnd > dropped);
    }

    boolean wasResentUnchanged() {
        return wasResentUnchanged;
    }

    void forgetResending() {
        wasResentUnchanged = false;
    }

    /** Takes an unchanged list for one that was rolled, if a strip chart of its length is ahead of it. */
    void rollWith(DatasetSeries leader) {
        if (wasResentUnchanged && leader.size() == size() && leader.end() > end()) {
            dropped += filled == size() ? 1 : 0;
            filled = size();
            fresh.add(end() - 1);
            wasResentUnchanged = false;
        }
    }

    void consume(long index) {
        fresh.remove(index);
        consumedEnd = Math.max(consumedEnd, index + 1);
    }

    void renewFrom(long index) {
        LongStream.range(index, end()).forEach(fresh::add);
    }

    void append(Object value) {
        values.add(value);
        set(values.size() - 1, value);
    }

    void set(int local, Object value) {
        values.set(local, value);
        paddingEnd = Math.min(paddingEnd, dropped + local);
        filled = Math.max(filled, local + 1);
        fresh.add(dropped + local);
    }

    void insert(int local, Object value) {
        values.add(local, value);
        filled++;
        fresh.add(dropped + local);
    }

    void remove(int local) {
        values.remove(local);
        if (local == 0) {
            fresh.remove(dropped++);
        } else {
            fresh.remove(dropped + values.size());
        }
        filled -= local < filled ? 1 : 0;
    }

    /** Takes the whole list again: the same with more, the same without its oldest, or that of a new run. */
    void replace(List<?> list) {
        List<Object> before = values.subList(0, filled);
        boolean keepsSize = list.size() == values.size();
        wasResentUnchanged = !list.isEmpty() && values.equals(list);
        values = new ArrayList<>(list);
        consumedEnd = 0;
        boolean isCleared = filledIn(values) == 0 && filledIn(before) > 0;
        int common = isCleared ? 0 : overlap(before, 0);
        filled = Math.max(common, filledIn(values));
        int known = common;
        if (filled == 0) {
            dropped = 0;
            fresh.clear();
            hasRolled = false;
        } else if (common < Math.min(before.size(), filled)) {
            long droppedBefore = dropped;
            known = realign(before, common);
            hasRolled = keepsSize && dropped > droppedBefore;
        }
        paddingEnd = dropped + paddingIn(values);
        fresh.headSet(dropped).clear();
        fresh.tailSet(end()).clear();
        renewFrom(dropped + known);
    }

    /** Gives how many of the new elements were there before. */
    private int realign(List<Object> before, int common) {
        for (int shift = 1; shift <= before.size() - CONVINCING_OVERLAP; shift++) {
            if (overlap(before, shift) == before.size() - shift) {
                dropped += shift;
                return before.size() - shift;
            }
        }
        if (hasNewestFirst(before)) {
            fresh.add(--dropped);
            return filled;
        }
        if (common >= CONVINCING_OVERLAP) {
            return before.size();
        }
        dropped = 0;
        return 0;
    }

    /** Whether the old elements have moved up by one for a new first. Indices then run downwards. */
    private boolean hasNewestFirst(List<Object> before) {
        int kept = Math.min(before.size(), values.size() - 1);
        boolean isConvincing = kept >= CONVINCING_OVERLAP || (kept == 1 && filled == 2);
        return isConvincing && IntStream.range(0, kept).allMatch(i -> isSame(before.get(i), values.get(i + 1)));
    }

    private int overlap(List<Object> before, int shift) {
        int equal = 0;
        while (equal < values.size()
                && shift + equal < before.size()
                && isSame(before.get(shift + equal), values.get(equal))) {
            equal++;
        }
        return equal;
    }

    /** An array turns its whole numbers into floats when the first float joins them. */
    private static boolean isSame(Object one, Object other) {
        return (one instanceof Number first && other instanceof Number second)
                ? Double.compare(first.doubleValue(), second.doubleValue()) == 0
                : one.equals(other);
    }

    private static int filledIn(List<Object> values) {
        int filled = values.size();
        while (filled > 0 && isPlaceholder(values.get(filled - 1))) {
            filled--;
        }
        return filled;
    }

    /** A single placeholder at the start is more likely a failed cycle. */
    private static int paddingIn(List<Object> values) {
        int padding =
                (int) values.stream().takeWhile(DatasetSeries::isPlaceholder).count();
        return padding < CONVINCING_OVERLAP ? 0 : padding;
    }

    /** Arrays are made full of NaN or of zeros before a run. */
    private static boolean isPlaceholder(Object value) {
        return value instanceof Number number && !(Math.abs(number.doubleValue()) > 0);
    }
}
