package org.clocktwin.internal.compute;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * The solved sites of one response. They are forgotten when the response is no longer used, or when the heap runs
 * short. The values come from a pure function, so forgetting them costs only time.
 */
public final class Memo<K, V> {
    // Not bounded by size: Caffeine would then favour old responses, and evict the sites of a solve that is under way.
    private static final Cache<Memo<?, ?>, Map<?, ?>> CONTENTS = Caffeine.newBuilder()
            .weakKeys()
            .softValues()
            .expireAfterAccess(Duration.ofMinutes(10))
            .executor(Runnable::run)
            .build();

    /** Computes outside any lock. If two threads both do, both get the first value. */
    public V get(K key, Function<K, V> compute) {
        Map<K, V> values = values();
        V known = values.get(key);
        if (known != null) {
            return known;
        }
        V value = compute.apply(key);
        known = values.putIfAbsent(key, value);
        return known == null ? value : known;
    }

    void forget(K key, V value) {
        values().remove(key, value);
    }

    @SuppressWarnings("unchecked") // Only this memo writes under its own key.
    private Map<K, V> values() {
        return (Map<K, V>) CONTENTS.get(this, memo -> new ConcurrentHashMap<>());
    }
}
