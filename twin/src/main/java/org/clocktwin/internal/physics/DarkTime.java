package org.clocktwin.internal.physics;

/** What the sites of a loading do around two ideal Ramsey pulses, summed, for each loaded atom. */
interface DarkTime {
    /** The highest harmonic of the fringe that losses after the second pulse are followed to. */
    int DELAY_HARMONICS = 5;

    /** The course of the dark time, with the laser on the bare resonance. */
    Course course(Occupancy occupancy, Resolution resolution);

    /** The change of the counts between the second pulse and the detection. */
    Harmonics changeInDelay(Occupancy occupancy);
}
