package org.clocktwin.internal.physics;

import java.util.function.IntFunction;

/** What the sites do around two ideal Ramsey pulses. Each function takes the atoms that a site starts with. */
interface DarkTime {
    /** The highest harmonic of the fringe that losses after the second pulse are followed to. */
    int DELAY_HARMONICS = 5;

    /** The course of the dark time, with the laser on the bare resonance. */
    IntFunction<Course> sites(Resolution resolution);

    /** The change of the counts between the second pulse and the detection. */
    IntFunction<Harmonics> changesInDelay(Resolution resolution);
}
