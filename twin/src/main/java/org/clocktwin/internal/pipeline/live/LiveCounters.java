package org.clocktwin.internal.pipeline.live;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.clocktwin.internal.cycle.Refusal;
import org.clocktwin.internal.cycle.result.Result;
import org.clocktwin.internal.cycle.result.Status;
import org.clocktwin.internal.pipeline.port.Reply;
import org.jspecify.annotations.Nullable;

/** What a live twin has done since it started. */
public final class LiveCounters {
    private final Map<Status, AtomicLong> results = zeros(Status.class);
    private final Map<Refusal.Code, AtomicLong> refusals = zeros(Refusal.Code.class);
    private final AtomicLong duplicates = new AtomicLong();
    private final AtomicLong commits = new AtomicLong();
    private final AtomicLong commitNanos = new AtomicLong();
    private final AtomicLong unanswered = new AtomicLong();
    private final AtomicLong unansweredCharacters = new AtomicLong();
    private volatile @Nullable String lastRefusal;
    private volatile @Nullable TwinFailure lastFailure;

    /** A fault of the twin itself, which has cost a cycle its correction. */
    public record TwinFailure(Instant time, String clock, String cause) {}

    LiveCounters() {}

    public long results(Status status) {
        return requireNonNull(results.get(status)).get();
    }

    public long results() {
        return results.values().stream().mapToLong(AtomicLong::get).sum();
    }

    public long refusals(Refusal.Code code) {
        return requireNonNull(refusals.get(code)).get();
    }

    public long refusals() {
        return refusals.values().stream().mapToLong(AtomicLong::get).sum();
    }

    /** Its source, line and cause. */
    public Optional<String> lastRefusal() {
        return Optional.ofNullable(lastRefusal);
    }

    public Optional<TwinFailure> lastFailure() {
        return Optional.ofNullable(lastFailure);
    }

    public long duplicates() {
        return duplicates.get();
    }

    public long commits() {
        return commits.get();
    }

    public long commitNanos() {
        return commitNanos.get();
    }

    /** How many records have been taken in and wait for their commit. */
    public long unanswered() {
        return unanswered.get();
    }

    long unansweredCharacters() {
        return unansweredCharacters.get();
    }

    void count(Result result) {
        requireNonNull(results.get(result.verdict().status())).incrementAndGet();
    }

    void noteFailure(String clock, Throwable cause) {
        lastFailure = new TwinFailure(Instant.now(), clock, cause.toString());
    }

    void countCommit(long nanos) {
        commits.incrementAndGet();
        commitNanos.addAndGet(nanos);
    }

    void countUnanswered(int characters) {
        unanswered.incrementAndGet();
        unansweredCharacters.addAndGet(characters);
    }

    void countAnswer(AwaitedReply reply, Reply answer) {
        unanswered.decrementAndGet();
        unansweredCharacters.addAndGet(-reply.characters());
        if (answer instanceof Reply.Failed failed) {
            Refusal refusal = failed.refusal();
            lastRefusal = reply.origin().source() + " line " + refusal.line() + ": " + refusal.message();
            requireNonNull(refusals.get(refusal.code())).incrementAndGet();
        } else if ((answer instanceof Reply.Done done && done.duplicate())
                || (answer instanceof Reply.Pending pending && pending.duplicate())) {
            duplicates.incrementAndGet();
        }
    }

    private static <E extends Enum<E>> Map<E, AtomicLong> zeros(Class<E> kind) {
        Map<E, AtomicLong> counters = new EnumMap<>(kind);
        EnumSet.allOf(kind).forEach(constant -> counters.put(constant, new AtomicLong()));
        return counters;
    }
}
