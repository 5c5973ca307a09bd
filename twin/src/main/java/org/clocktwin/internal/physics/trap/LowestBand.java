package org.clocktwin.internal.physics.trap;

import com.github.benmanes.caffeine.cache.Cache;
import java.util.Arrays;
import org.clocktwin.internal.compute.Caches;
import org.clocktwin.internal.physics.numerics.Phasor;

/**
 * The lowest Bloch band of the potential U sin²(πx), with x in lattice spacings and energies in recoils.
 *
 * @param wannierFourthPower I = ∫ |w(x)|⁴ dx of its Wannier function
 * @param tunnellingRecoils J = −⟨E(q) cos πq⟩ over the quasimomenta q from −1 to 1
 */
record LowestBand(double wannierFourthPower, double tunnellingRecoils) {
    private static final int QUASIMOMENTA = 12;
    private static final int INVERSE_ITERATIONS = 100;
    private static final double WANNIER_REACH_SITES = 5;

    /** A fit asks for the same few depths again and again. */
    private static final Cache<Double, LowestBand> RECENT = Caches.ofEntries(1024);

    static LowestBand at(double depthEr) {
        return RECENT.get(depthEr, LowestBand::solve);
    }

    private static LowestBand solve(double depthEr) {
        int highestWave = 6 + (int) (3 * Math.sqrt(Math.sqrt(depthEr)));
        double stepSites = 0.5 / highestWave;
        double[] wannier = new double[(int) (WANNIER_REACH_SITES / stepSites)];
        double tunnelling = 0;
        for (int i = 0; i < QUASIMOMENTA; i++) {
            double q = (i + 0.5) / QUASIMOMENTA;
            double[] diagonal = new double[2 * highestWave + 1];
            Arrays.setAll(diagonal, l -> square(q + 2 * (l - highestWave)) + depthEr / 2);
            double[] amplitudes = new double[diagonal.length];
            double energy = groundState(diagonal, -depthEr / 4, amplitudes);
            tunnelling -= energy * StrictMath.cos(Math.PI * q) / QUASIMOMENTA;
            for (int l = 0; l < amplitudes.length; l++) {
                Phasor step = Phasor.of(Math.PI * (q + 2 * (l - highestWave)) * stepSites);
                Phasor wave = Phasor.NONE;
                for (int x = 0; x < wannier.length; x++, wave = wave.then(step)) {
                    wannier[x] += amplitudes[l] * wave.cos() / QUASIMOMENTA;
                }
            }
        }
        double halfLine = Arrays.stream(wannier).map(w -> square(square(w))).sum();
        return new LowestBand(stepSites * (2 * halfLine - square(square(wannier[0]))), Math.max(0, tunnelling));
    }

    /** The lowest eigenvalue of a positive tridiagonal matrix, by inverse iteration. Its vector is written out. */
    private static double groundState(double[] diagonal, double offDiagonal, double[] vector) {
        double[] pivots = diagonal.clone();
        for (int l = 1; l < pivots.length; l++) {
            pivots[l] -= offDiagonal * offDiagonal / pivots[l - 1];
        }
        Arrays.fill(vector, 1);
        double norm = 1;
        for (int iteration = 0; iteration < INVERSE_ITERATIONS; iteration++) {
            for (int l = 1; l < vector.length; l++) {
                vector[l] -= offDiagonal / pivots[l - 1] * vector[l - 1];
            }
            double above = 0;
            double squares = 0;
            for (int l = vector.length - 1; l >= 0; l--) {
                above = (vector[l] - offDiagonal * above) / pivots[l];
                vector[l] = above;
                squares += above * above;
            }
            norm = Math.sqrt(squares);
            for (int l = 0; l < vector.length; l++) {
                vector[l] /= norm;
            }
        }
        return 1 / norm;
    }

    private static double square(double value) {
        return value * value;
    }
}
