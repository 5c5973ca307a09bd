package org.clocktwin.internal.pipeline.advice;

import java.time.Instant;
import org.clocktwin.internal.cycle.result.Advice;
import org.clocktwin.internal.cycle.result.Result;

/**
 * A step's advice to refit a clock.
 *
 * @param profileHash of the profile that the data contradict; the request lapses once another is adopted
 * @param since from when the clock has differed from that profile
 */
record RefitRequest(String clock, String profileHash, Instant since) {
    static RefitRequest of(Advice advice, Result raisedBy) {
        Instant since = advice.figures().stream()
                .filter(figure -> figure.name().equals(Advice.SINCE_UNIX_SECONDS))
                .map(figure -> Instant.ofEpochMilli(Math.round(figure.value() * 1e3)))
                .findFirst()
                .orElse(Instant.MIN);
        return new RefitRequest(advice.clock(), raisedBy.provenance().profileHash(), since);
    }
}
