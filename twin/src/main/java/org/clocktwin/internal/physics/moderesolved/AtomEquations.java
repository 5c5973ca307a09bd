package org.clocktwin.internal.physics.moderesolved;

import static org.clocktwin.internal.physics.numerics.BlochVectors.EXCITED;
import static org.clocktwin.internal.physics.numerics.BlochVectors.GROUND;
import static org.clocktwin.internal.physics.numerics.BlochVectors.WIDTH;

import java.util.Arrays;
import java.util.List;
import org.clocktwin.internal.physics.lattice.SiteCouplings;
import org.clocktwin.internal.physics.numerics.LaneArithmetic;
import org.clocktwin.internal.physics.numerics.LaneRowPool;
import org.clocktwin.internal.physics.numerics.RungeKutta;
import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;
import org.clocktwin.internal.physics.problem.Losses;
import org.clocktwin.internal.physics.problem.Problem;
import org.jspecify.annotations.Nullable;

/**
 * The classical equations of atoms that each have their own mode, for many sites of one size. A state is indexed by atom,
 * part of the spin and {@linkplain LaneArithmetic lane}. Every pair term is a constant times the p-wave or the s-wave overlap, so
 * one product of each matrix with the state gives all the fields. For one thread.
 */
final class AtomEquations {
    private final CollectiveHamiltonian hamiltonian;
    private final double offSiteChi;
    private final PartialWaveCollisions pWave;
    private final PartialWaveCollisions sWave;
    private final PairSums pOverlaps;
    private final @Nullable PairSums sOverlaps;
    private final double[][] relativeRabi;
    private final EffectiveField field;
    private final double[][] neighbourSums;
    private final double[][] slope;
    private final double[] allExcited;
    private final double[] allGround;
    private final double[] selfPairs;

    AtomEquations(Problem problem, List<SiteCouplings> sites, LaneRowPool rows) {
        hamiltonian = CollectiveHamiltonian.of(problem);
        offSiteChi = CollectiveHamiltonian.TWO_PI * problem.interactions().offSiteChiHz();
        pWave = PartialWaveCollisions.pWave(problem);
        sWave = PartialWaveCollisions.sWave(problem);
        pOverlaps = new PairSums(sites.stream().map(site -> site.pWave).toList(), rows);
        sOverlaps = sWave.rateBound() == 0
                ? null
                : new PairSums(sites.stream().map(site -> site.sWave).toList(), rows);
        relativeRabi = rows.take(sites.get(0).atoms());
        for (int lane = 0; lane < sites.size(); lane++) {
            for (int atom = 0; atom < relativeRabi.length; atom++) {
                relativeRabi[atom][lane] = sites.get(lane).rabi[atom];
            }
        }
        field = new EffectiveField(problem.losses(), rows);
        neighbourSums = rows.take(WIDTH);
        slope = rows.take(WIDTH);
        allExcited = rows.one();
        allGround = rows.one();
        selfPairs = rows.one();
    }

    /** How many rows the constructor takes. */
    static int rowsFor(Problem problem, int atoms) {
        int matrices = PartialWaveCollisions.sWave(problem).rateBound() == 0 ? 1 : 2;
        return matrices * PairSums.rowsFor(atoms) + atoms + EffectiveField.ROWS + 2 * WIDTH + 3;
    }

    /** A bound on how fast a lane changes in the dark while its site holds this many atoms, in 1/s. */
    double rateBound(int lane, double atoms) {
        Losses losses = hamiltonian.losses();
        double pairRate = pWave.rateBound() * pOverlaps.strongestRow(lane)
                + (sOverlaps == null ? 0 : sWave.rateBound() * sOverlaps.strongestRow(lane));
        return (pairRate + Math.abs(offSiteChi) + hamiltonian.cubicBound() * atoms) * atoms
                + Math.max(losses.ePerSecond(), losses.gPerSecond())
                + losses.dephasingPerSecond();
    }

    /** The derivative, atom by atom, with the mean Rabi frequency and the detuning in rad/s. */
    void derivative(double[][][] state, double rabi, double detuning, RungeKutta.SlopeReader reader) {
        boolean hasCollectiveTerms = hamiltonian.cubicBound() != 0 || offSiteChi != 0;
        if (hasCollectiveTerms) {
            sumOverSite(state);
        }
        for (int j = 0; j < state.length; j++) {
            field.reset(rabi, relativeRabi[j], detuning);
            pOverlaps.sumOverOthers(j, state, neighbourSums);
            pWave.addTo(field, neighbourSums);
            if (sOverlaps != null) {
                sOverlaps.sumOverOthers(j, state, neighbourSums);
                sWave.addTo(field, neighbourSums);
            }
            if (hasCollectiveTerms) {
                addCollectiveTerms(state[j]);
            }
            field.writeSlope(state[j], slope);
            reader.read(j, slope);
        }
    }

    private void sumOverSite(double[][][] state) {
        Arrays.fill(allExcited, 0);
        Arrays.fill(allGround, 0);
        Arrays.fill(selfPairs, 0);
        for (double[][] atom : state) {
            LaneArithmetic.addScaled(allExcited, allExcited, 1, atom[EXCITED]);
            LaneArithmetic.addScaled(allGround, allGround, 1, atom[GROUND]);
            addCubicField(selfPairs, atom[EXCITED], atom[GROUND]);
        }
    }

    /**
     * The off-site and the cubic term are the same for every mode. With sums over the other atoms, and k ≠ l:
     *
     * <pre>
     * Bz += χ_off Σ(e_k − g_k) + (3A0 − A1) Σ e_k e_l + 2(A1 − A2) Σ e_k g_l + (A2 − 3A3) Σ g_k g_l
     * </pre>
     */
    private void addCollectiveTerms(double[][] atom) {
        double[] bz = field.longitudinal;
        double[] othersExcited = neighbourSums[EXCITED];
        double[] othersGround = neighbourSums[GROUND];
        LaneArithmetic.addScaled(othersExcited, allExcited, -1, atom[EXCITED]);
        LaneArithmetic.addScaled(othersGround, allGround, -1, atom[GROUND]);
        LaneArithmetic.addCombination(bz, offSiteChi, othersExcited, -offSiteChi, othersGround);
        addCubicField(bz, othersExcited, othersGround);
        // Takes out the terms with k = l: those of all atoms, less this one's.
        LaneArithmetic.addScaled(bz, bz, -1, selfPairs);
        addCubicField(bz, atom[EXCITED], atom[GROUND]);
    }

    private void addCubicField(double[] bz, double[] e, double[] g) {
        LaneArithmetic.addBilinear(
                bz, e, 3 * hamiltonian.a0() - hamiltonian.a1(), e, 2 * (hamiltonian.a1() - hamiltonian.a2()), g);
        LaneArithmetic.addProduct(bz, hamiltonian.a2() - 3 * hamiltonian.a3(), g, g);
    }
}
