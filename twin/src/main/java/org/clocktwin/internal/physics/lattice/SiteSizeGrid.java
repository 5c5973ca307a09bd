package org.clocktwin.internal.physics.lattice;

import org.clocktwin.internal.physics.numerics.LagrangeStencil;
import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;

/**
 * A few numbers of atoms from which the response of any site is interpolated.
 *
 * <p>In the classical equations the response for each atom is smooth in the number of atoms, which need not be whole.
 * Sites of one and two atoms lack some collisions, and stay apart. From three on, the nodes are evenly spaced: as
 * widely as the interactions allow, and at every whole number where those are strong. The nodes move continuously with
 * the parameters and do not depend on the loading, so all loadings share their solutions.
 */
public final class SiteSizeGrid {
    private static final int FIRST_SPACED = 3;
    private static final int POINTS = 6;

    /** Holds the shift to 1e-5 of itself, and to 5e-5 on the emptiest sites. */
    private static final double RADIANS_PER_NODE = 0.2;

    private static final double MAX_SPACING = 100;

    /** Up to this many radians on the fullest site, the grid is cheap enough to raise a solver's limit. */
    private static final double MAX_RADIANS = 50;

    private final double maxAtoms;
    private final double spacing;

    /** For a sequence of this length, and a solver that takes {@code minSiteLimit} atoms on a site in any case. */
    public SiteSizeGrid(CollectiveHamiltonian hamiltonian, double seconds, int minSiteLimit) {
        maxAtoms = Math.max(
                minSiteLimit, Math.min(Occupancy.MAX_SITE_ATOMS, hamiltonian.atomsWithin(MAX_RADIANS, seconds)));
        double radiansPerAtom = seconds * (hamiltonian.precessionPerAtom(maxAtoms) + hamiltonian.pairLossBound());
        spacing = Math.max(1, Math.min(MAX_SPACING, RADIANS_PER_NODE / radiansPerAtom));
    }

    /** The most atoms on one site. */
    public int siteLimit() {
        return (int) maxAtoms;
    }

    /** The atoms of a node, counted from 1. */
    public double atoms(int node) {
        return node <= FIRST_SPACED ? node : FIRST_SPACED + (node - FIRST_SPACED) * spacing;
    }

    /** By node, the sites that stand for those of a loading, for each loaded atom. Some may be negative. */
    public double[] weights(Occupancy occupancy) {
        double[] weights = new double[(int) position(occupancy.maxSiteAtoms()) + POINTS + FIRST_SPACED];
        for (int n = 1; n <= occupancy.maxSiteAtoms(); n++) {
            double sites = occupancy.sitesPerAtom(n);
            if (n < FIRST_SPACED || spacing == 1) {
                weights[n] = sites;
            } else if (sites > 0) {
                double atoms = n * sites;
                int first = Math.max(FIRST_SPACED, (int) position(n) - POINTS / 2 + 1);
                new LagrangeStencil(position(n), first, POINTS)
                        .addUp((weight, node) -> weights[node] += weight * atoms / atoms(node));
            }
        }
        return weights;
    }

    private double position(int atoms) {
        return FIRST_SPACED + Math.max(0, atoms - FIRST_SPACED) / spacing;
    }
}
