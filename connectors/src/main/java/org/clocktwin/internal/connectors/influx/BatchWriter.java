package org.clocktwin.internal.connectors.influx;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.clocktwin.internal.connectors.influx.InfluxFailure.Reaction;
import org.clocktwin.internal.connectors.influx.LineProtocolPoints.Line;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes a batch, and sets aside only the points that the server refuses. Writing a point twice is harmless, since it
 * replaces itself, so after a failure the whole batch is simply written again.
 */
final class BatchWriter {
    static final int BATCH_POINTS = 2000;
    static final String SET_ASIDE = "clock_set_aside";

    private static final Logger LOG = LoggerFactory.getLogger(BatchWriter.class);

    /** Versions 1.12 and 2.7.12 changed the words in between, and "beyond" to "outside". */
    private static final Pattern EXPIRED =
            Pattern.compile("points (?:beyond|outside) retention policy.* dropped=(\\d{1,9})");

    private static final int MAX_POINT_CHARACTERS = 4000;

    private final InfluxConnection connection;
    private final String run;
    private long lastNoteNanos;

    private record Rejection(List<Line> lines, String reason) {}

    BatchWriter(InfluxConnection connection, String run) {
        this.connection = connection;
        this.run = run;
    }

    /** Gives the number of points set aside; all the others are written. */
    int write(List<Line> batch) throws InfluxFailure {
        List<Rejection> rejections = new ArrayList<>();
        writeOrSplit(batch, rejections);
        int setAside = rejections.stream()
                .mapToInt(rejection -> rejection.lines().size())
                .sum();
        if (setAside > 0) {
            LOG.warn(
                    "{} point(s) set aside, and noted in the measurement {}: {}",
                    setAside,
                    SET_ASIDE,
                    rejections.get(0).reason());
        }
        return setAside;
    }

    private void writeOrSplit(List<Line> lines, List<Rejection> rejections) throws InfluxFailure {
        Optional<String> refusal = refusalOf(lines.stream().map(Line::text).toList());
        if (refusal.isEmpty()) {
            return;
        }
        if (haveAllExpired(refusal.get(), lines.size())) {
            rejections.add(noted(new Rejection(lines, refusal.get())));
        } else if (lines.size() > 1) {
            writeOrSplit(lines.subList(0, lines.size() / 2), rejections);
            writeOrSplit(lines.subList(lines.size() / 2, lines.size()), rejections);
        } else if (!isTakenPlain(lines.get(0), refusal.get())) {
            rejections.add(noted(new Rejection(lines, refusal.get())));
        }
    }

    private boolean isTakenPlain(Line line, String reason) throws InfluxFailure {
        String plain = line.plain().get();
        if (plain.equals(line.text()) || refusalOf(List.of(plain)).isPresent()) {
            return false;
        }
        LOG.warn("a point was written without the laboratory's own fields, and perhaps with a renamed one: {}", reason);
        return true;
    }

    /** The note is also a probe: a server that refuses it too refuses everything, and no point is to blame. */
    private Rejection noted(Rejection rejection) throws InfluxFailure {
        String first = rejection.lines().get(0).text();
        lastNoteNanos = Math.max(lastNoteNanos + 1, LineProtocolPoints.epochNanos(Instant.now()));
        String note = LineProtocolPoints.start(SET_ASIDE, run, lastNoteNanos)
                .addField("points", rejection.lines().size())
                .addField("reason", rejection.reason())
                .addField("first_time_ns", first.substring(first.lastIndexOf(' ') + 1))
                .addField(
                        "first_point",
                        OwnFields.oneLine(first.substring(0, Math.min(first.length(), MAX_POINT_CHARACTERS))))
                .toLineProtocol();
        if (refusalOf(List.of(note)).isPresent()) {
            throw new InfluxFailure(
                    Reaction.MEND,
                    rejection.reason()
                            + ", and takes no point at all: check the address, http or https, and the server's limits");
        }
        return rejection;
    }

    private Optional<String> refusalOf(List<String> lines) throws InfluxFailure {
        try {
            connection.write(lines);
            return Optional.empty();
        } catch (InfluxFailure failure) {
            if (failure.reaction() != Reaction.SPLIT) {
                throw failure;
            }
            return Optional.of(String.valueOf(failure.getMessage()));
        }
    }

    /** Saves finding out point by point that an old run lies beyond the retention policy. */
    private static boolean haveAllExpired(String refusal, int points) {
        Matcher expired = EXPIRED.matcher(refusal);
        return expired.find() && Integer.parseInt(expired.group(1)) == points;
    }
}
