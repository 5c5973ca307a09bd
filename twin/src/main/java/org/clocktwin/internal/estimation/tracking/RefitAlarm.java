package org.clocktwin.internal.estimation.tracking;

import static java.util.Objects.requireNonNull;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Says, once an episode, that the profile should be fitted again. The tracker's own deviations answer too slowly, so
 * this weighs the evidence for a change over every window of 64 to 2048 cycles. Mutable: copy it first.
 */
public final class RefitAlarm {
    private static final int BLOCK_CYCLES = 64;
    private static final int MOST_BLOCKS = 32;
    private static final int BLOCKS_BEFORE_FIRST_FIT = 4;
    private static final double LOG_BAYES_FACTOR_TO_FIRE = 10;
    private static final double CLIP_SIGMAS = 4;
    private static final double[] NO_EXTRAS = {};

    /** Why to refit. */
    public sealed interface Cause {}

    /** The data have left a calibrated profile. {@code since} errs on the late side, so that a refit sees no old data. */
    public record Changed(Instant since, int cycles, double significance) implements Cause {}

    /** The data would at least halve the σ of a profile that is not calibrated. */
    public record Informative(int cycles, double sigmaRatio) implements Cause {}

    /** How the predicted shift moves with each varied parameter, and the model's own error. */
    public record Signals(double[] shiftSlopes, double modelErrorHz) {}

    private final LineFilter filter;
    private Instant time;
    private List<Evidence> blocks;
    private Evidence open;
    private boolean hasFired;
    private int quietBlocks;

    public RefitAlarm(TrackerTuning tuning, Instant start) {
        this(
                LineFilter.start(tuning.prior().length + 2, new double[0][0], tuning.noise(), false),
                start,
                List.of(),
                Evidence.none(start),
                false,
                0);
    }

    private RefitAlarm(
            LineFilter filter, Instant time, List<Evidence> blocks, Evidence open, boolean hasFired, int quietBlocks) {
        this.filter = filter;
        this.time = time;
        this.blocks = blocks;
        this.open = open;
        this.hasFired = hasFired;
        this.quietBlocks = quietBlocks;
    }

    public RefitAlarm copy() {
        return new RefitAlarm(filter.copy(), time, blocks, open, hasFired, quietBlocks);
    }

    /** Takes a sighting that the tracker used, with the noise that the tracker has learned. */
    public void add(Sighting sighting, Signals signals, TrackerTuning tuning, Tracker tracker, boolean startsAfresh) {
        if (startsAfresh || sighting.time().isBefore(time)) {
            filter.reopen();
        } else {
            filter.advance(Sighting.secondsBetween(time, sighting.time()), tracker.noise(tuning));
        }
        time = sighting.time();
        if (!filter.hasRoomFor(sighting.state())) {
            return;
        }
        int parameters = signals.shiftSlopes().length;
        double[] columns = Arrays.copyOf(signals.shiftSlopes(), parameters + 2);
        columns[parameters] = signals.modelErrorHz();
        columns[parameters + 1] = sighting.correctedHz();
        LineFilter.Innovation innovation = filter.compare(
                sighting.state(),
                sighting.hertzPerReadout(),
                NO_EXTRAS,
                columns,
                tracker.noiseVarianceHz2(sighting, tuning));
        innovation.accept();
        if (!innovation.isFirst()) {
            Arrays.setAll(columns, innovation::whitened);
            double r = Math.max(-CLIP_SIGMAS, Math.min(CLIP_SIGMAS, columns[parameters + 1]));
            double x = tuning.chiStep().hertz() * columns[tuning.chiStep().index()];
            double y = tuning.cStep().hertz() * columns[tuning.cStep().index()];
            double allowed = columns[parameters] * columns[parameters] + tuning.priorVariance(columns);
            Evidence one = new Evidence(time, 1, x * x, x * y, y * y, x * r, y * r, allowed);
            open = open.cycles() == 0 ? one : open.then(one);
        }
    }

    /** Closes a full block, and gives a cause if this is the moment to raise the alarm. */
    public @Nullable Cause weigh(boolean isCalibrated, boolean isInterleaved) {
        if (open.cycles() < BLOCK_CYCLES) {
            return null;
        }
        blocks = Stream.concat(Stream.of(open), blocks.stream())
                .limit(MOST_BLOCKS)
                .toList();
        open = Evidence.none(time);

        Evidence window = Evidence.none(time);
        Evidence best = blocks.get(0);
        for (Evidence older : blocks) {
            window = older.then(window);
            best = window.logBayesFactor() > best.logBayesFactor() ? window : best;
        }
        Cause cause = null;
        if (isCalibrated && best.logBayesFactor() > LOG_BAYES_FACTOR_TO_FIRE) {
            int bestBlocks = best.cycles() / BLOCK_CYCLES;
            Instant since = bestBlocks == 1 ? time : blocks.get(bestBlocks - 2).start();
            cause = new Changed(since, best.cycles(), best.significance());
        } else if (!isCalibrated
                && isInterleaved
                && blocks.size() >= BLOCKS_BEFORE_FIRST_FIT
                && window.sigmaRatio() >= 2) {
            cause = new Informative(window.cycles(), window.sigmaRatio());
        }
        boolean isNew = cause != null && !hasFired;
        quietBlocks = isCalibrated && best.logBayesFactor() < LOG_BAYES_FACTOR_TO_FIRE / 4
                ? Math.min(MOST_BLOCKS, quietBlocks + 1)
                : 0;
        hasFired = cause != null || (hasFired && quietBlocks < MOST_BLOCKS);
        return isNew ? cause : null;
    }

    public void writeTo(DataOutput out) throws IOException {
        filter.writeTo(out);
        Bytes.writeTime(out, time);
        out.writeInt(blocks.size());
        for (Evidence block : blocks) {
            block.writeTo(out);
        }
        open.writeTo(out);
        out.writeBoolean(hasFired);
        out.writeInt(quietBlocks);
    }

    public static RefitAlarm readFrom(DataInput in) throws IOException {
        LineFilter filter = LineFilter.readFrom(in);
        Instant time = requireNonNull(Bytes.readTime(in));
        List<Evidence> blocks = new ArrayList<>();
        for (int left = Bytes.readCount(in); left > 0; left--) {
            blocks.add(Evidence.readFrom(in));
        }
        return new RefitAlarm(filter, time, blocks, Evidence.readFrom(in), in.readBoolean(), in.readInt());
    }
}
