package org.clocktwin.internal.estimation.tracking;

import static java.util.Objects.requireNonNull;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import org.clocktwin.internal.cycle.Timing;
import org.jspecify.annotations.Nullable;

/**
 * Says when the data leave the profile, and when they return to it. The tracker's own deviations answer too slowly, so
 * this weighs the evidence for a change over every window of 64 to 2048 cycles, and over all like cycles. Mutable: copy
 * it first.
 */
public final class RefitAlarm {
    private static final int BLOCK_CYCLES = 64;
    private static final int CYCLES_BEFORE_FIRST_FIT = 256;
    private static final double LOG_BAYES_FACTOR_TO_FIRE = 10;
    private static final double CLIP_SIGMAS = 4;
    private static final double[] NO_EXTRAS = {};

    /** What a block of cycles has brought. */
    public sealed interface Event {}

    /**
     * The data have left the profile, at some time between the two.
     *
     * @param earliest so that every correction that may be wrong is doubted
     * @param latest so that a refit sees no old data
     */
    public record Changed(Instant earliest, Instant latest, long cycles, double logBayesFactor) implements Event {}

    /** After a change, the data agree with the profile again. */
    public record Returned() implements Event {}

    /** The data would at least halve the σ of a profile that is not calibrated. */
    public record Informative(int cycles, double sigmaRatio) implements Event {}

    /** How the predicted shift moves with each varied parameter, and the model's own error. */
    public record Signals(double[] shiftSlopes, double modelErrorHz) {}

    private final LineFilter filter;
    private Instant start;
    private Instant time;
    private EvidenceBlocks blocks = EvidenceBlocks.NONE;
    private OpenEvidenceBlock open;
    private boolean hasAdvisedFit;
    private @Nullable Departure departure;

    public RefitAlarm(TrackerTuning tuning, Timing first) {
        this(
                LineFilter.start(OpenEvidenceBlock.columns(tuning), new double[0][0], tuning.noise(), false),
                first.axis(),
                first.trackingTime(),
                OpenEvidenceBlock.empty(OpenEvidenceBlock.columns(tuning)));
    }

    private RefitAlarm(LineFilter filter, Instant start, Instant time, OpenEvidenceBlock open) {
        this.filter = filter;
        this.start = start;
        this.time = time;
        this.open = open;
    }

    public RefitAlarm copy() {
        RefitAlarm copy = new RefitAlarm(filter.copy(), start, time, open);
        copy.blocks = blocks;
        copy.hasAdvisedFit = hasAdvisedFit;
        copy.departure = departure;
        return copy;
    }

    public boolean hasAdvisedFit() {
        return hasAdvisedFit;
    }

    /** Takes a measurement that the tracker used, with the noise that the tracker has learned. Events are dated by {@code date}. */
    public void add(
            LineCentreMeasurement measurement,
            Instant date,
            Signals signals,
            TrackerTuning tuning,
            Tracker tracker,
            boolean startsAfresh) {
        if (startsAfresh || measurement.time().isBefore(time)) {
            filter.reopen();
        } else {
            filter.advance(LineCentreMeasurement.secondsBetween(time, measurement.time()), tracker.noise(tuning));
        }
        time = measurement.time();
        if (!filter.hasRoomFor(measurement.state())) {
            return;
        }
        int parameters = signals.shiftSlopes().length;
        double[] columns = Arrays.copyOf(signals.shiftSlopes(), parameters + 2);
        columns[parameters] = signals.modelErrorHz();
        columns[parameters + 1] = measurement.correctedHz();
        LineFilter.Innovation innovation = filter.compare(
                measurement.state(),
                measurement.hertzPerReadout(),
                NO_EXTRAS,
                columns,
                tracker.noiseVarianceHz2(measurement, tuning));
        innovation.accept();
        if (!innovation.isFirst()) {
            Arrays.setAll(columns, innovation::whitened);
            columns[parameters + 1] = Math.max(-CLIP_SIGMAS, Math.min(CLIP_SIGMAS, columns[parameters + 1]));
            open = open.plus(date, columns, tuning);
        }
    }

    /** Closes a full block; null if that changes nothing. */
    public @Nullable Event weigh(Instant date, TrackerTuning tuning, boolean isCalibrated, boolean isInterleaved) {
        if (open.cycles() < BLOCK_CYCLES) {
            return null;
        }
        ChangeEvidence newest = open.close(tuning);
        blocks = blocks.plus(newest);
        open = OpenEvidenceBlock.empty(OpenEvidenceBlock.columns(tuning));
        if (departure != null) {
            departure = departure.after(newest);
            if (!departure.hasEnded()) {
                return null;
            }
            // The blocks of the change are no baseline, and would raise the alarm again.
            departure = null;
            blocks = EvidenceBlocks.NONE;
            start = newest.start();
            return new Returned();
        }
        EvidenceBlocks.Window best = blocks.likeliestChange();
        if (best.logBayesFactor() > LOG_BAYES_FACTOR_TO_FIRE) {
            departure = Departure.of(best.evidence().likeliestSize(), newest);
            hasAdvisedFit = true;
            Instant latest = best.blocks() == 1
                    ? date
                    : blocks.recent().get(best.blocks() - 2).start();
            return new Changed(
                    blocks.earliestStart(best).orElse(start),
                    latest,
                    best.evidence().cycles(),
                    best.logBayesFactor());
        }
        if (isCalibrated || hasAdvisedFit || !isInterleaved) {
            return null;
        }
        ChangeEvidence all = blocks.all();
        hasAdvisedFit = all.cycles() >= CYCLES_BEFORE_FIRST_FIT && all.sigmaRatio() >= 2;
        return hasAdvisedFit ? new Informative((int) all.cycles(), all.sigmaRatio()) : null;
    }

    public void writeTo(DataOutput out) throws IOException {
        filter.writeTo(out);
        StateBytes.writeTime(out, time);
        blocks.writeTo(out);
        open.writeTo(out);
        out.writeBoolean(hasAdvisedFit);
        StateBytes.writeTime(out, start);
        out.writeBoolean(departure != null);
        if (departure != null) {
            departure.writeTo(out);
        }
    }

    /** Version 1 kept no departure. Its blocks are kept, so a change that they show opens the alarm with the next. */
    public static RefitAlarm readFrom(DataInput in, int version) throws IOException {
        LineFilter filter = LineFilter.readFrom(in);
        Instant time = requireNonNull(StateBytes.readTime(in));
        EvidenceBlocks blocks = EvidenceBlocks.readFrom(in);
        RefitAlarm alarm = new RefitAlarm(filter, time, time, OpenEvidenceBlock.readFrom(in));
        alarm.blocks = blocks;
        alarm.hasAdvisedFit = in.readBoolean();
        if (version == 1) {
            in.readInt(); // The blocks since the alarm last held.
            ChangeEvidence known = blocks.older().then(blocks.all());
            alarm.start = known.cycles() == 0 ? time : known.start();
        } else {
            alarm.start = requireNonNull(StateBytes.readTime(in));
            alarm.departure = in.readBoolean() ? Departure.readFrom(in) : null;
        }
        return alarm;
    }
}
