package org.clocktwin.internal.estimation.tracking;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Looks for the line after the tracker has lost it, and finds it once enough cycles in a row agree. The first tries
 * suppose a jump of the laser or of time. If those fail, every other try also supposes that the profile, or its noise,
 * is far off.
 */
final class Search {
    private static final int CONSISTENT_CYCLES = 16;
    private static final double CONSISTENT_SIGMAS = 3.5;
    private static final int CYCLES_FOR_EACH_WIDENING = 32;

    /** Readouts that scatter over more of the fringe than this are a lost lock, not a noisy laser. */
    private static final double LOUDEST_SHARE_OF_HALF_WIDTH = 0.15;

    private Lineage candidate;
    private int cycles;
    private int tries;
    private int consistent;
    private double squaredWhitened;

    Search(Lineage candidate) {
        this.candidate = candidate;
    }

    Search copy() {
        Search copy = new Search(candidate.copy());
        copy.cycles = cycles;
        copy.tries = tries;
        copy.consistent = consistent;
        copy.squaredWhitened = squaredWhitened;
        return copy;
    }

    /** Takes one more sighting, and gives the line once it is found. */
    @Nullable
    Lineage take(Sighting sighting, Lineage lost, TrackerTuning tuning) {
        cycles = Math.min(cycles + 1, Integer.MAX_VALUE - 1);
        LineFilter.Innovation innovation =
                sighting.time().isBefore(candidate.time()) || !candidate.hasRoomFor(sighting.state())
                        ? null
                        : candidate.meet(sighting, tuning);
        if (innovation == null || (!innovation.isFirst() && Math.abs(innovation.whitened(0)) > CONSISTENT_SIGMAS)) {
            tryAgain(sighting, lost, tuning);
            innovation = candidate.meet(sighting, tuning);
        }
        innovation.accept();
        if (!innovation.isFirst()) {
            consistent++;
            squaredWhitened += innovation.whitened(0) * innovation.whitened(0);
        }
        if (consistent < CONSISTENT_CYCLES) {
            return null;
        }
        candidate.settleNoise(squaredWhitened / consistent, candidate.noiseVarianceHz2(sighting, tuning));
        return candidate;
    }

    private void tryAgain(Sighting sighting, Lineage lost, TrackerTuning tuning) {
        int widenings = cycles / CYCLES_FOR_EACH_WIDENING;
        tries++;
        consistent = 0;
        squaredWhitened = 0;
        if (widenings == 0 || tries % 2 == 0) {
            candidate = lost.reopenedAt(sighting.time());
            return;
        }
        double loudestHz = LOUDEST_SHARE_OF_HALF_WIDTH * sighting.halfWidthHz();
        double excess = Math.min(
                loudestHz * loudestHz,
                lost.noiseVarianceHz2(sighting, tuning) * (Math.scalb(1.0, 2 * Math.min(widenings, 32) - 2) - 1));
        candidate = Lineage.start(tuning.widePrior(), tuning.noise(), sighting.time(), excess);
    }

    void writeTo(DataOutput out) throws IOException {
        candidate.writeTo(out);
        out.writeInt(cycles);
        out.writeInt(tries);
        out.writeInt(consistent);
        out.writeDouble(squaredWhitened);
    }

    static Search readFrom(DataInput in) throws IOException {
        Search search = new Search(Lineage.readFrom(in));
        search.cycles = in.readInt();
        search.tries = in.readInt();
        search.consistent = in.readInt();
        search.squaredWhitened = in.readDouble();
        return search;
    }
}
