package org.clocktwin.internal.physics;

import static org.clocktwin.internal.physics.Bloch.EXCITED;
import static org.clocktwin.internal.physics.Bloch.GROUND;
import static org.clocktwin.internal.physics.Bloch.IMAGINARY;
import static org.clocktwin.internal.physics.Bloch.REAL;
import static org.clocktwin.internal.physics.Bloch.WIDTH;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The classical equations of atoms that each have their own mode, for many sites of one size. A state is indexed by atom,
 * part of the spin and {@linkplain Lanes lane}. Every pair term is a constant times the p-wave or the s-wave overlap, so
 * one product of each matrix with the state gives all the fields. For one thread.
 */
final class AtomEquations {
    /** Takes an atom's slope while it is still in the processor's cache. */
    @FunctionalInterface
    interface SlopeReader {
        void read(int atom, double[][] slope);
    }

    private final Rates rates;
    private final Collisions pWave;
    private final Collisions sWave;
    private final PairSums pOverlaps;
    private final @Nullable PairSums sOverlaps;
    private final double[][] rabiShares;
    private final double[][] felt;
    private final double[][] slope;
    private final double[] allExcited;
    private final double[] allGround;
    private final double[] selfPairs;

    AtomEquations(Problem problem, List<Couplings> sites, Rows rows) {
        rates = Rates.of(problem);
        pWave = Collisions.pWave(problem);
        sWave = Collisions.sWave(problem);
        pOverlaps = new PairSums(sites.stream().map(site -> site.pWave).toList(), rows);
        sOverlaps = sWave.rateBound() == 0
                ? null
                : new PairSums(sites.stream().map(site -> site.sWave).toList(), rows);
        rabiShares = rows.take(sites.get(0).atoms());
        for (int lane = 0; lane < sites.size(); lane++) {
            for (int atom = 0; atom < rabiShares.length; atom++) {
                rabiShares[atom][lane] = sites.get(lane).rabi[atom];
            }
        }
        felt = rows.take(WIDTH);
        slope = rows.take(WIDTH);
        allExcited = rows.one();
        allGround = rows.one();
        selfPairs = rows.one();
    }

    /** How many rows the constructor takes. */
    static int rowsFor(Problem problem, int atoms) {
        int matrices = Collisions.sWave(problem).rateBound() == 0 ? 1 : 2;
        return matrices * PairSums.rowsFor(atoms) + atoms + 2 * WIDTH + 3;
    }

    /** A bound on how fast a lane changes in the dark while its site holds this many atoms, in 1/s. */
    double rateBound(int lane, double atoms) {
        Losses losses = rates.losses();
        double pairRate = pWave.rateBound() * pOverlaps.strongestRow(lane)
                + (sOverlaps == null ? 0 : sWave.rateBound() * sOverlaps.strongestRow(lane));
        return (pairRate + rates.cubicBound() * atoms) * atoms
                + Math.max(losses.ePerSecond(), losses.gPerSecond())
                + losses.dephasingPerSecond();
    }

    /** The derivative, atom by atom, with the mean Rabi frequency and the detuning in rad/s. */
    void derivative(double[][][] state, double rabi, double detuning, SlopeReader reader) {
        Losses losses = rates.losses();
        Collisions.Alone alone =
                new Collisions.Alone(detuning, losses.ePerSecond(), losses.gPerSecond(), losses.dephasingPerSecond());
        boolean hasCubic = rates.cubicBound() != 0;
        if (hasCubic) {
            sumForCubic(state);
        }
        for (int j = 0; j < state.length; j++) {
            for (double[] part : slope) {
                Arrays.fill(part, 0);
            }
            pOverlaps.feltBy(j, state, felt);
            pWave.addTo(slope, state[j], felt, alone);
            if (sOverlaps != null) {
                sOverlaps.feltBy(j, state, felt);
                sWave.addTo(slope, state[j], felt, Collisions.Alone.NOTHING);
            }
            if (rabi != 0) {
                addLaser(state[j], rabi, rabiShares[j]);
            }
            if (hasCubic) {
                addCubic(state[j]);
            }
            reader.read(j, slope);
        }
    }

    private void addLaser(double[][] atom, double rabi, double[] shares) {
        Lanes.addProduct(slope[EXCITED], rabi, shares, atom[REAL]);
        Lanes.addProduct(slope[GROUND], -rabi, shares, atom[REAL]);
        Lanes.addProduct(slope[REAL], -rabi / 2, shares, atom[EXCITED]);
        Lanes.addProduct(slope[REAL], rabi / 2, shares, atom[GROUND]);
    }

    private void sumForCubic(double[][][] state) {
        Arrays.fill(allExcited, 0);
        Arrays.fill(allGround, 0);
        Arrays.fill(selfPairs, 0);
        for (double[][] atom : state) {
            Lanes.addScaled(allExcited, allExcited, 1, atom[EXCITED]);
            Lanes.addScaled(allGround, allGround, 1, atom[GROUND]);
            addCubicField(selfPairs, atom[EXCITED], atom[GROUND]);
        }
    }

    /** The cubic term stays collective: each atom feels every pair of the others alike. */
    private void addCubic(double[][] atom) {
        double[] field = felt[REAL];
        Lanes.addScaled(felt[EXCITED], allExcited, -1, atom[EXCITED]);
        Lanes.addScaled(felt[GROUND], allGround, -1, atom[GROUND]);
        Arrays.fill(field, 0);
        addCubicField(field, felt[EXCITED], felt[GROUND]);
        addCubicField(field, atom[EXCITED], atom[GROUND]);
        Lanes.addScaled(field, field, -1, selfPairs);
        Lanes.addProduct(slope[REAL], -1, field, atom[IMAGINARY]);
        Lanes.addProduct(slope[IMAGINARY], 1, field, atom[REAL]);
    }

    private void addCubicField(double[] field, double[] e, double[] g) {
        Lanes.addBilinear(field, e, 3 * rates.a0() - rates.a1(), e, 2 * (rates.a1() - rates.a2()), g, 0);
        Lanes.addProduct(field, rates.a2() - 3 * rates.a3(), g, g);
    }
}
