package org.clocktwin.internal.physics;

import java.util.function.IntFunction;

/**
 * What becomes of atoms at one detuning of the laser. It is linear in the sites.
 *
 * @param course of a Rabi pulse; or of the dark time, which is followed only on the bare resonance
 * @param counts at the detection, and their dependence on the phase δτ where a solver has left that open
 */
record Outcome(Course course, Harmonics counts) {
    /** For an outcome whose course nobody asks for. */
    static final Course UNFOLLOWED = new Course(0);

    /** About how many numbers an outcome holds, for the memory budget. */
    static final int SIZE = Course.size(Timeline.INTERVALS) + 16;

    /** Zero, with room for whatever this outcome holds. */
    Outcome blank() {
        return new Outcome(course.blank(), new Harmonics(counts.highestOrder()));
    }

    void add(double weight, Outcome other) {
        course.add(weight, other.course);
        counts.add(weight, other.counts);
    }

    /** The sum over the sites of a loading, for each loaded atom. */
    static Outcome sum(Occupancy occupancy, IntFunction<Outcome> sites) {
        Outcome sum = sites.apply(occupancy.mostAtoms()).blank();
        occupancy.addUp(sites, sum::add);
        return sum;
    }
}
