package org.clocktwin.internal.physics.dynamics;

import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import org.clocktwin.internal.physics.lattice.Occupancy;

/** Solves sites with the laser on, at the nodes of a grid of detunings, and remembers them. */
public interface DrivenSiteSolver {

    DetuningGrid grid();

    /** The most atoms on one site. */
    int siteLimit();

    /** Up to how many atoms on the central site a loading takes about a second at most. */
    default double maxQuickPeakAtoms() {
        return Double.POSITIVE_INFINITY;
    }

    /** About how many processor seconds a loading takes at one node. */
    double estimatedSeconds(Occupancy occupancy);

    /** What a user can do if that is too long, as a sentence. */
    String fasterAlternative();

    /**
     * The loading without the sites that cost much and matter little. The others are reweighted to make up for them.
     */
    Occupancy pruned(Occupancy occupancy);

    /** Solves, on all cores, what {@link #outcomes} will need of these nodes. */
    void prepare(int[] nodes, Occupancy occupancy);

    /**
     * By node, the sum over the sites of a loading, for each loaded atom.
     *
     * @param fullest the loading that decides how finely the sites are solved: this one, or a fuller one
     */
    IntFunction<DetuningOutcome> outcomes(Occupancy occupancy, Occupancy fullest);

    /**
     * How the samples scatter, if there are any.
     *
     * @param effect a linear function of the counts for each loaded atom, which it is given by node
     */
    default SamplingDeviations deviations(Occupancy occupancy, ToDoubleFunction<IntFunction<FringeHarmonics>> effect) {
        return new SamplingDeviations();
    }
}
