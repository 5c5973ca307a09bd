package org.clocktwin.internal.physics;

/** How the operators of one site become numbers. */
enum Ordering {
    /** Symmetric ordering, with quantum noise in the initial state. */
    WIGNER,
    /** No noise; the collisions are scaled so that no atom meets itself. */
    MEAN_FIELD
}
