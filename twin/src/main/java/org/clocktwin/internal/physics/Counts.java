package org.clocktwin.internal.physics;

/** Atoms in each state, when they are counted. */
record Counts(double excited, double ground) {
    static final Counts NONE = new Counts(0, 0);

    Counts plus(double weight, Counts other) {
        return new Counts(excited + weight * other.excited, ground + weight * other.ground);
    }

    double excitation() {
        return excited / (excited + ground);
    }
}
