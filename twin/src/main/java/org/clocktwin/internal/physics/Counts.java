package org.clocktwin.internal.physics;

/** Atoms in each state, when they are counted. */
record Counts(double excited, double ground) {
    static final Counts NONE = new Counts(0, 0);

    Counts plus(double weight, Counts other) {
        return new Counts(excited + weight * other.excited, ground + weight * other.ground);
    }

    /** What a small change does to the excitation. */
    double excitationGained(Counts change) {
        return (ground * change.excited - excited * change.ground) / ((excited + ground) * (excited + ground));
    }

    double excitation() {
        return excited / (excited + ground);
    }
}
