package org.clocktwin.internal.physics.dynamics;

import org.clocktwin.internal.physics.lattice.Occupancy;

/** Solves a Ramsey sequence with ideal pulses. Results are summed over a loading's sites, per loaded atom. */
public interface DarkTimeSolver {
    /** The highest harmonic of the fringe that is kept for the losses after the second pulse. */
    int DELAY_HARMONICS = 5;

    /** The most atoms on one site, however strongly they interact. */
    int SITE_LIMIT = 448;

    /** The most atoms on one site. */
    default int siteLimit() {
        return SITE_LIMIT;
    }

    /** The time series over the dark time, with the laser on the bare resonance. */
    SpinTimeSeries timeSeries(Occupancy occupancy, TimeResolution resolution);

    /** The change of the counts between the second pulse and the detection. */
    FringeHarmonics changeInDelay(Occupancy occupancy);
}
