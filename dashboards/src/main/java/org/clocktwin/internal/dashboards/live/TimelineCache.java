package org.clocktwin.internal.dashboards.live;

import com.github.benmanes.caffeine.cache.Cache;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.clocktwin.internal.compute.Caches;
import org.clocktwin.internal.dashboards.figures.BinnedSeries;
import org.clocktwin.internal.pipeline.port.History;
import org.clocktwin.internal.trend.Bin;
import org.clocktwin.internal.trend.Trends;

/** Keeps the bins of the windows on show, so that an update reads only the new results, however long the window. */
final class TimelineCache {
    private static final int MAX_WINDOWS = 32;

    private final History history;
    private final Trends trends;
    private final Cache<Key, CachedBins> cache = Caches.ofEntries(MAX_WINDOWS);

    private record Key(String clock, long widthNanos, boolean follows) {}

    /** Every result up to {@code position} whose bin lies from {@code first} to before {@code end}. */
    private static final class CachedBins {
        final BinnedSeries timeline = new BinnedSeries();
        long first;
        long end;
        long position;
    }

    TimelineCache(History history, Trends trends) {
        this.history = history;
        this.trends = trends;
    }

    /** Brings the window's bins up to date, and calls the reader while it holds their lock. */
    <T> T read(String clock, Window window, boolean follows, Function<BinnedSeries, T> reader) {
        CachedBins bins = cache.get(new Key(clock, window.widthNanos(), follows), key -> new CachedBins());
        synchronized (bins) {
            update(bins, clock, window);
            return reader.apply(bins.timeline);
        }
    }

    /** Reads before it changes anything, so that a failed read leaves the bins as they were. */
    private void update(CachedBins bins, String clock, Window window) {
        long first = window.firstIndex();
        long end = window.endIndex();
        long keptFirst = Math.min(Math.max(first, bins.first), end);
        long keptEnd = Math.max(Math.min(end, bins.end), keptFirst);
        long position = history.lastResultPosition();
        List<Bin> fresh = new ArrayList<>(
                trends.bins(clock, window.span(keptFirst, keptEnd), window.widthNanos(), bins.position, position));
        fresh.addAll(trends.bins(clock, window.span(first, keptFirst), window.widthNanos(), 0, position));
        fresh.addAll(trends.bins(clock, window.span(keptEnd, end), window.widthNanos(), 0, position));
        bins.timeline.keep(keptFirst, keptEnd);
        fresh.forEach(bins.timeline::add);
        bins.first = first;
        bins.end = end;
        bins.position = position;
    }
}
