package org.clocktwin.internal.compute;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.function.ToIntFunction;
import org.clocktwin.internal.text.Heap;

/** Caches for work that several responses share. */
public final class Caches {
    private Caches() {}

    /** A cache of at most {@code maxNumbers} doubles in all, or fewer in a small heap. */
    public static <K, V> Cache<K, V> ofDoubles(long maxNumbers, ToIntFunction<V> numbersOf) {
        return Caffeine.newBuilder()
                .maximumWeight(limitedByHeap(maxNumbers))
                .<K, V>weigher((key, value) -> numbersOf.applyAsInt(value))
                .executor(Runnable::run)
                .build();
    }

    /** A cache of at most this many entries. */
    public static <K, V> Cache<K, V> ofEntries(long maxEntries) {
        return Caffeine.newBuilder()
                .maximumSize(maxEntries)
                .executor(Runnable::run)
                .build();
    }

    /** This many doubles, or as many as fill a thirty-second of the heap if that is fewer. */
    public static long limitedByHeap(long doubles) {
        return Heap.limit(doubles * Double.BYTES, 32) / Double.BYTES;
    }
}
