package org.clocktwin.internal.connectors;

import java.time.Duration;
import java.util.Collections;
import java.util.List;

/** How long to wait before the next try: twice as long after each failure in a row, up to a bound. */
public final class Backoff {
    private static final Duration FIRST = Duration.ofMillis(100);
    private static final Duration LONGEST = Duration.ofSeconds(5);

    private Duration next = FIRST;

    /** Never less than the other side has asked for. */
    public Duration after(Duration asked) {
        Duration wait = Collections.max(List.of(next, asked));
        next = Collections.min(List.of(next.multipliedBy(2), LONGEST));
        return wait;
    }

    public void pause() throws InterruptedException {
        Thread.sleep(after(Duration.ZERO).toMillis());
    }

    public void reset() {
        next = FIRST;
    }
}
