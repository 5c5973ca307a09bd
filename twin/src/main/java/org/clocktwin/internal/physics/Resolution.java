package org.clocktwin.internal.physics;

/**
 * How finely a loading is solved. It follows from the problem and the loading alone, and takes few values, so that
 * neighbouring loadings share their work and no result depends on what was asked before.
 *
 * @param mostAtoms the fullest site that a solver of all sites at once has to include
 * @param intervals the number of time samples, less one: a power of two
 */
record Resolution(int mostAtoms, int intervals) {
    private static final int MOST_INTERVALS = 2048;
    private static final double RADIANS_PER_INTERVAL = 1;
    private static final double LOSS_PER_INTERVAL = 0.15;

    static Resolution of(Occupancy occupancy, Rates rates, double seconds) {
        double dense = occupancy.peakAtoms() + 1;
        double needed = seconds
                * Math.max(
                        rates.precessionBound(dense) / RADIANS_PER_INTERVAL,
                        rates.lossBound(dense) / LOSS_PER_INTERVAL);
        if (!(needed <= MOST_INTERVALS)) {
            throw tooFast();
        }
        int intervals = Course.PANEL;
        while (intervals < needed) {
            intervals *= 2;
        }
        return new Resolution(roundedUp(occupancy.mostAtoms()), intervals);
    }

    /** The next of 8, 12, … 32, 40, 48, 56, 64, 80, …. */
    static int roundedUp(int atoms) {
        int grain = Math.max(4, Integer.highestOneBit(atoms) / 4);
        return Math.max(8, (atoms + grain - 1) / grain * grain);
    }

    static BeyondModelException tooFast() {
        return new BeyondModelException("The atoms precess or are lost too fast to follow over this sequence:"
                + " check the atom number, the times, and the units of the interactions and losses.");
    }

    Resolution finer() {
        return new Resolution(mostAtoms, 2 * intervals);
    }
}
