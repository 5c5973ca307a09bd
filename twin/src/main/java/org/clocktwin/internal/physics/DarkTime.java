package org.clocktwin.internal.physics;

import java.util.function.IntFunction;

/** What the sites do between two ideal Ramsey pulses, with the laser on the bare resonance. */
interface DarkTime {

    /** The course of the site that starts with each number of atoms, from 1 to the resolution's most. */
    IntFunction<Course> sites(Resolution resolution);
}
