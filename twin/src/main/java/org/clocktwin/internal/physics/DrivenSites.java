package org.clocktwin.internal.physics;

import java.util.List;
import java.util.function.IntFunction;

/** Solves sites with the laser on, at the nodes of a grid of detunings, and remembers them. */
interface DrivenSites {

    DetuningGrid grid();

    /** The most atoms on one site. */
    int siteLimit();

    /** The share of the atoms on the fullest sites that is not worth solving. */
    double tail();

    /** Solves, on all cores, what {@link #replicas} will need of these nodes. */
    void prepare(int[] nodes, Occupancy occupancy);

    /**
     * Each site's outcome by its atoms: once, or from a solver that samples, once for each independent set of samples.
     *
     * @param occupancy the fullest loading that the outcomes will be summed for
     */
    List<IntFunction<Outcome>> replicas(int node, Occupancy occupancy);
}
