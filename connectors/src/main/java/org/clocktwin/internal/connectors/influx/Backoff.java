package org.clocktwin.internal.connectors.influx;

import java.time.Duration;
import java.util.Collections;
import java.util.List;

/** How long to wait before the next try: twice as long after each failure, and never less than the server asked. */
final class Backoff {
    private static final Duration FIRST = Duration.ofMillis(200);
    private static final Duration LONGEST = Duration.ofSeconds(5);

    private Duration next = FIRST;

    Duration after(Duration asked) {
        Duration wait = Collections.max(List.of(next, asked));
        next = Collections.min(List.of(next.multipliedBy(2), LONGEST));
        return wait;
    }

    void reset() {
        next = FIRST;
    }
}
