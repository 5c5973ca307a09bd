package org.clocktwin.internal.estimation.tracking;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Looks for the line after the tracker has lost it. One attempt supposes only a jump of the laser or of time. If that
 * does not succeed soon, a second runs beside it and supposes that the profile, or its noise, is far off. It needs more
 * proof, so that the first wins when a lost lock comes back.
 */
final class Search {
    private static final int CYCLES_AFTER_A_JUMP = 16;
    private static final int CYCLES_FOR_A_WIDER_GUESS = 48;
    private static final int CYCLES_FOR_EACH_WIDENING = 32;
    private static final int MOST_WIDENINGS = 32;

    /** Readouts that scatter over more of the fringe than this are a lost lock, not a noisy laser. */
    private static final double LOUDEST_SHARE_OF_HALF_WIDTH = 0.15;

    private final Attempt plain;
    private @Nullable Attempt wide;
    private int cycles;

    Search(Lineage reopened) {
        this(new Attempt(reopened), null, 0);
    }

    private Search(Attempt plain, @Nullable Attempt wide, int cycles) {
        this.plain = plain;
        this.wide = wide;
        this.cycles = cycles;
    }

    Search copy() {
        return new Search(plain.copy(), wide == null ? null : wide.copy(), cycles);
    }

    /** Takes one more sighting, and gives the line once it is found. */
    @Nullable
    Lineage take(Sighting sighting, Lineage lost, TrackerTuning tuning) {
        cycles = Math.min(cycles + 1, MOST_WIDENINGS * CYCLES_FOR_EACH_WIDENING);
        Lineage found = plain.take(sighting, tuning, () -> lost.reopenedAt(sighting.time()), CYCLES_AFTER_A_JUMP);
        if (found != null || cycles < CYCLES_FOR_EACH_WIDENING) {
            return found;
        }
        Supplier<Lineage> widened = () -> widened(sighting, lost, tuning);
        wide = wide == null ? new Attempt(widened.get()) : wide;
        return wide.take(sighting, tuning, widened, CYCLES_FOR_A_WIDER_GUESS);
    }

    /** Each widening doubles the noise that is allowed. */
    private Lineage widened(Sighting sighting, Lineage lost, TrackerTuning tuning) {
        double loudestHz = LOUDEST_SHARE_OF_HALF_WIDTH * sighting.halfWidthHz();
        double excessHz2 = lost.noiseVarianceHz2(sighting, tuning)
                * (Math.scalb(1.0, 2 * (cycles / CYCLES_FOR_EACH_WIDENING - 1)) - 1);
        return Lineage.start(
                tuning.widePrior(), tuning.noise(), sighting.time(), Math.min(loudestHz * loudestHz, excessHz2));
    }

    void writeTo(DataOutput out) throws IOException {
        plain.writeTo(out);
        out.writeBoolean(wide != null);
        if (wide != null) {
            wide.writeTo(out);
        }
        out.writeInt(cycles);
    }

    static Search readFrom(DataInput in) throws IOException {
        return new Search(Attempt.readFrom(in), in.readBoolean() ? Attempt.readFrom(in) : null, in.readInt());
    }
}
