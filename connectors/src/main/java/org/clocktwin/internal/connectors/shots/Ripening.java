package org.clocktwin.internal.connectors.shots;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.clocktwin.internal.connectors.archive.Shot;
import org.clocktwin.internal.connectors.decode.Decoder;
import org.clocktwin.internal.connectors.decode.Mapping;
import org.clocktwin.internal.connectors.decode.Notes;
import org.clocktwin.internal.connectors.decode.Raw;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.cycle.Refusal;
import org.jspecify.annotations.Nullable;

/**
 * Decides when a shot is finished. Its files are written in place and one after another, and labscript adds the
 * results to a file that it made long before; so neither a file's presence nor that of the next shot proves anything.
 */
final class Ripening {

    /** Files this old have settled, even if the clock of their file server is somewhat off. */
    private static final long SURELY_SETTLED_MILLIS = Duration.ofMinutes(10).toMillis();

    private static final int MOST_REMEMBERED = 2000;
    /** The first shot has none before it to show how many files to expect, so it waits longer for more. */
    private static final int SETTLINGS_OF_A_FIRST_SHOT = 6;

    private final Mapping mapping;
    private final Duration settle;
    private final Duration patience;
    private final Decoder trial;
    private final Map<Path, Look> looks = new LinkedHashMap<>();

    /** @param lack why it gives no cycle yet, if it does not */
    private record Look(
            String files,
            long sinceNanos,
            boolean isOld,
            Raw raw,
            @Nullable String lack) {
        boolean isUnchangedFor(Duration time) {
            return isOld || System.nanoTime() - sinceNanos >= time.toNanos();
        }
    }

    Ripening(Mapping mapping, Duration settle, Duration patience) {
        this.mapping = mapping;
        this.settle = settle;
        this.patience = patience;
        trial = new Decoder("", mapping, Notes.unheard());
    }

    /** Starts the clock on these shots, so that a backlog settles all at once. */
    void watch(List<Shot> shots) {
        shots.forEach(this::look);
    }

    /** The first shot's record, once it is finished; or as it is, once a later one has overtaken it for good. */
    Optional<Raw> take(List<Shot> waiting, int expectedFiles) {
        Shot shot = waiting.get(0);
        Look look = look(shot);
        List<Shot> later = waiting.subList(1, waiting.size());
        int expected = expectedFiles > 0 || later.isEmpty()
                ? expectedFiles
                : later.get(0).files().size();
        boolean isWhole = look.lack() == null && shot.files().size() >= expected;
        boolean isRipe = isWhole
                ? look.isUnchangedFor(settle.multipliedBy(expected == 0 ? SETTLINGS_OF_A_FIRST_SHOT : 1))
                : look.isUnchangedFor(patience)
                        && later.stream().anyMatch(other -> look(other).lack() == null);
        if (!isRipe) {
            return Optional.empty();
        }
        looks.remove(shot.files().get(0));
        return Optional.of(look.raw());
    }

    /** Why a shot that has had its time still gives no cycle. */
    Optional<String> lackOf(Shot shot) {
        Look look = look(shot);
        return look.isUnchangedFor(patience) ? Optional.ofNullable(look.lack()) : Optional.empty();
    }

    private Look look(Shot shot) {
        String files = shot.files().stream()
                .map(Path::toFile)
                .map(file -> file.getName() + " " + file.length() + " " + file.lastModified())
                .collect(Collectors.joining("/"));
        Path key = shot.files().get(0);
        Look look = looks.get(key);
        if (look == null || !look.files().equals(files)) {
            boolean isOld =
                    Mark.times(shot).allMatch(time -> time < System.currentTimeMillis() - SURELY_SETTLED_MILLIS);
            Raw raw = shot.read(mapping);
            look = new Look(files, System.nanoTime(), isOld, raw, lackIn(raw));
            remember(key, look);
        }
        return look;
    }

    /** When full it keeps those that it has: they are the ones next in turn. */
    private void remember(Path key, Look look) {
        if (looks.size() >= MOST_REMEMBERED) {
            looks.keySet().removeIf(file -> !Files.exists(file));
        }
        if (looks.size() < MOST_REMEMBERED || looks.containsKey(key)) {
            looks.put(key, look);
        }
    }

    private @Nullable String lackIn(Raw raw) {
        if (trial.decode(raw).get(0) instanceof Received.Refused refused) {
            Refusal.Code code = refused.refusal().code();
            return code == Refusal.Code.MALFORMED || code == Refusal.Code.MISSING_FIELD
                    ? refused.refusal().message()
                    : null;
        }
        return null;
    }
}
