package org.clocktwin.internal.physics.masterequation;

import org.apache.commons.math3.complex.Complex;
import org.clocktwin.internal.physics.lattice.Occupancy;
import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;
import org.clocktwin.internal.physics.problem.Losses;

/**
 * The two ways to write an observable as a series of matrices X_n(i, j), where i and j count the excited among n atoms.
 * They obey the same equation, but for the terms by which smaller blocks feed larger ones.
 */
enum BlockBasis {
    /** Block n is the observable on a site of n atoms, and a jump feeds it from the site that the jump leaves behind. */
    SITES {
        @Override
        Complex feed(CollectiveHamiltonian hamiltonian, int a, int b, int n, int i, int j) {
            Losses losses = hamiltonian.losses();
            if (a + b == 1) {
                return new Complex(a == 1 ? losses.ePerSecond() : losses.gPerSecond());
            }
            return new Complex(a == 2 ? losses.eePerSecond() / 2 : a == 1 ? losses.egPerSecond() : 0);
        }

        @Override
        double[] weights(Occupancy occupancy, int top) {
            double[] weights = new double[top + 1];
            occupancy.siteSizes().forEach(n -> weights[n] = occupancy.sitesPerAtom(n));
            return weights;
        }
    },

    /**
     * Block k is the observable's k-body part: the factors of e†^i g†^(k−i) e^j g^(k−j)/√(i! (k−i)! j! (k−j)!). It
     * grows from k − 1 collisions, so weak interactions need few blocks, however many atoms a site holds.
     *
     * <p>Among e excited and g ground-state bystanders, such a term changes at the rate
     *
     * <pre>
     * D(e,g) = i[E(e+i, g+k−i) − E(e+j, g+k−j)] − [R(e+i, g+k−i) + R(e+j, g+k−j)]/2 + R(e,g)
     * </pre>
     *
     * <p>D is a polynomial of second degree at most. Its forward differences make the bystanders part of a larger block.
     */
    MOMENTS {
        @Override
        Complex feed(CollectiveHamiltonian hamiltonian, int a, int b, int k, int i, int j) {
            if (a + b == 2 && hamiltonian.cubicBound() == 0) {
                return Complex.ZERO;
            }
            Complex difference = Complex.ZERO;
            for (int e = 0; e <= a; e++) {
                for (int g = 0; g <= b; g++) {
                    double turn = hamiltonian.energy(e + i, g + k - i) - hamiltonian.energy(e + j, g + k - j);
                    double decay = (hamiltonian.jumpRate(e + i, g + k - i) + hamiltonian.jumpRate(e + j, g + k - j)) / 2
                            - hamiltonian.jumpRate(e, g);
                    double weight = ((a + b - e - g) % 2 == 0 ? 1.0 : -1.0) / (e == 2 || g == 2 ? 2 : 1);
                    weight /= a - e == 2 || b - g == 2 ? 2 : 1;
                    difference = difference.add(new Complex(-weight * decay, weight * turn));
                }
            }
            return difference;
        }

        /** A site of n atoms holds "n choose k" groups of k. */
        @Override
        double[] weights(Occupancy occupancy, int top) {
            double[] weights = new double[top + 1];
            for (int n = 1; n <= occupancy.maxSiteAtoms(); n++) {
                double groups = occupancy.sitesPerAtom(n);
                for (int k = 1; k <= Math.min(n, top); k++) {
                    groups *= (n - k + 1.0) / k;
                    weights[k] += groups;
                }
            }
            return weights;
        }
    };

    /** The rate at which element (i, j) of block n feeds that with {@code a} more excited and {@code b} more ground-state atoms. */
    abstract Complex feed(CollectiveHamiltonian hamiltonian, int a, int b, int n, int i, int j);

    /** What each block up to {@code top} counts in the sum over a loading's sites, for each loaded atom. */
    abstract double[] weights(Occupancy occupancy, int top);
}
