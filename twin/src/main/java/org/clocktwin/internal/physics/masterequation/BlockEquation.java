package org.clocktwin.internal.physics.masterequation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.complex.Complex;
import org.clocktwin.internal.physics.dynamics.SpinTimeSeries;
import org.clocktwin.internal.physics.dynamics.TimeResolution;
import org.clocktwin.internal.physics.lattice.Occupancy;
import org.clocktwin.internal.physics.numerics.ChebyshevPropagator;
import org.clocktwin.internal.physics.numerics.ComplexVector;
import org.clocktwin.internal.physics.numerics.LaneArithmetic;
import org.clocktwin.internal.physics.numerics.Phasor;
import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;

/**
 * The collective master equation with the laser on (Rey et al., Eq. 45, and appendix 1, Eq. 64), in the Heisenberg
 * picture. An observable is a {@linkplain BlockBasis series of matrices} X_n(i, j), and
 * one solution serves every atom number:
 *
 * <pre>
 * dX_n(i,j)/dt = { i[E(i,n−i) − E(j,n−j) − δ(i−j)] − [R(i,n−i) + R(j,n−j)]/2 − γ(i−j)² } X_n(i,j)
 *              + Ω[ s(i+1) X_n(i+1,j) − s(i) X_n(i−1,j) + s(j+1) X_n(i,j+1) − s(j) X_n(i,j−1) ]
 *              + Σ_ab feed_ab √(i^a (n−i)^b j^a (n−j)^b) X_n−a−b(i−a, j−a)
 * </pre>
 *
 * <p>Here s(i) = √(i(n+1−i))/2, and the powers are falling factorials. The equation is linear over the complex
 * numbers, so the observable e + ig carries both counts at once.
 */
final class BlockEquation {
    /** In products of one element: some minutes. */
    private static final double MAX_WORK = 3e9;

    /** The numbers (a, b) of excited and ground-state atoms by which a block can exceed one that feeds it. */
    private static final int[][] FEEDS = {{1, 0}, {0, 1}, {2, 0}, {1, 1}, {0, 2}};

    /** A basis, and the largest block that is kept. */
    record Truncation(BlockBasis basis, int top) {
        double[] weights(Occupancy occupancy) {
            return basis.weights(occupancy, top);
        }
    }

    /**
     * For each element, the one that feeds it, and how fast.
     *
     * @param isReal as all jumps are; such a feed takes half the arithmetic
     */
    private record Feed(int[] from, ComplexVector rate, boolean isReal) {}

    @FunctionalInterface
    private interface ElementVisitor {
        void visit(int at, int n, int i, int j);
    }

    private final CollectiveHamiltonian hamiltonian;
    private final BlockBasis basis;
    private final int top;
    private final double[] energyGap;
    private final double[] decay;

    /** By block, s(0) to s(n + 1). */
    private final double[][] ladders;

    private final List<Feed> feeds = new ArrayList<>();
    private final double maxDecay;

    BlockEquation(CollectiveHamiltonian hamiltonian, Truncation truncation) {
        this.hamiltonian = hamiltonian;
        basis = truncation.basis();
        top = truncation.top();
        energyGap = new double[size()];
        decay = new double[size()];
        ladders = new double[top + 1][];
        Arrays.setAll(ladders, BlockEquation::ladder);
        forEachElement((at, n, i, j) -> {
            energyGap[at] = hamiltonian.energy(i, n - i) - hamiltonian.energy(j, n - j);
            decay[at] = (hamiltonian.jumpRate(i, n - i) + hamiltonian.jumpRate(j, n - j)) / 2
                    + hamiltonian.losses().dephasingPerSecond() * (i - j) * (i - j);
        });
        maxDecay = LaneArithmetic.largest(decay);
        for (int[] added : FEEDS) {
            Feed feed = feed(added[0], added[1]);
            if (feed.rate().hasNonzero()) {
                feeds.add(feed);
            }
        }
    }

    int top() {
        return top;
    }

    int index(int n, int i, int j) {
        return n * (n + 1) * (2 * n + 1) / 6 + i * (n + 1) + j;
    }

    /** The observable e + ig. */
    ComplexVector counts() {
        ComplexVector counts = new ComplexVector(size());
        for (int n = 1; n <= oneBodyBlocks(); n++) {
            for (int e = 0; e <= n; e++) {
                counts.re[index(n, e, e)] = e;
                counts.im[index(n, e, e)] = n - e;
            }
        }
        return counts;
    }

    /** The observable S⁺. */
    ComplexVector coherence() {
        ComplexVector coherence = new ComplexVector(size());
        for (int n = 1; n <= oneBodyBlocks(); n++) {
            for (int e = 1; e <= n; e++) {
                coherence.re[index(n, e, e - 1)] = 2 * ladders[n][e];
            }
        }
        return coherence;
    }

    /** Carries observables back through a time with this Rabi frequency and detuning, both in rad/s. */
    ChebyshevPropagator backThrough(double rabi, double detuning, double seconds) {
        ChebyshevPropagator propagator = new ChebyshevPropagator(
                (out, scale, offset, x) -> {
                    for (int n = 1; n <= top; n++) {
                        addWithinBlock(n, out, x, scale, offset, rabi, detuning);
                    }
                    feeds.forEach(feed -> add(feed, out, scale, x));
                },
                maxTurn(rabi, detuning),
                maxDecay,
                basis == BlockBasis.MOMENTS ? top : 0,
                seconds);
        if (!(propagator.products() * size() < MAX_WORK)) {
            throw TimeResolution.tooFast();
        }
        return propagator;
    }

    /**
     * Adds each block's populations and coherence, at evenly spaced times in the dark, to that block's series.
     *
     * @param expectations gives each block's value of an observable, in the state at the start of the dark time
     */
    void followInDark(
            double seconds,
            int intervals,
            UnaryOperator<ComplexVector> expectations,
            IntFunction<SpinTimeSeries> series) {
        ChebyshevPropagator interval = backThrough(0, 0, seconds / intervals);
        ComplexVector counts = counts();
        ComplexVector coherence = coherence();
        for (int sample = 0; sample <= intervals; sample++) {
            if (sample > 0) {
                interval.advance(counts);
                interval.advance(coherence);
            }
            ComplexVector populations = expectations.apply(counts);
            ComplexVector spin = expectations.apply(coherence);
            for (int n = 1; n <= top; n++) {
                series.apply(n).addPopulations(sample, populations.re[n], populations.im[n]);
                series.apply(n).addCoherence(sample, spin.re[n], spin.im[n]);
            }
        }
    }

    /** Lets the laser gain a phase on the atoms, in place. In the dark, the detuning commutes with the rest. */
    void turnLaser(ComplexVector observable, double radians) {
        Phasor[] turns = new Phasor[2 * top + 1];
        Arrays.setAll(turns, k -> Phasor.of(-radians * (k - top)));
        forEachElement((at, n, i, j) -> observable.turn(at, turns[top + i - j]));
    }

    /** Each block's expectation, where every atom is at this polar angle from the ground state. */
    ComplexVector expectations(ComplexVector observable, Phasor polar) {
        Phasor half = polar.half();
        ComplexVector values = new ComplexVector(top + 1);
        double[] amplitudes = new double[top + 1];
        amplitudes[0] = 1;
        for (int n = 1; n <= top; n++) {
            amplitudes[n] = amplitudes[n - 1] * half.sin();
            for (int i = 0; i < n; i++) {
                amplitudes[i] *= half.cos() * Math.sqrt((double) n / (n - i));
            }
            for (int i = 0, at = index(n, 0, 0); i <= n; i++) {
                for (int j = 0; j <= n; j++, at++) {
                    values.re[n] += amplitudes[i] * amplitudes[j] * observable.re[at];
                    values.im[n] += amplitudes[i] * amplitudes[j] * observable.im[at];
                }
            }
        }
        return values;
    }

    /** The widest spread of the energies in any block, by Gershgorin's bound. */
    private double maxTurn(double rabi, double detuning) {
        double widest = 0;
        for (int n = 1; n <= top; n++) {
            double highest = Double.NEGATIVE_INFINITY;
            double lowest = Double.POSITIVE_INFINITY;
            for (int i = 0; i <= n; i++) {
                double energy = energyGap[index(n, i, 0)] - detuning * i;
                double radius = Math.abs(rabi) * (ladders[n][i] + ladders[n][i + 1]);
                highest = Math.max(highest, energy + radius);
                lowest = Math.min(lowest, energy - radius);
            }
            widest = Math.max(widest, highest - lowest);
        }
        return widest;
    }

    private void addWithinBlock(
            int n, ComplexVector out, ComplexVector x, double scale, double offset, double rabi, double detuning) {
        double[] s = ladders[n];
        double[] re = x.re;
        double[] im = x.im;
        for (int i = 0, at = index(n, 0, 0); i <= n; i++) {
            // At a block's edge s is zero, so any neighbour will do.
            int up = i == 0 ? 0 : n + 1;
            int down = i == n ? 0 : n + 1;
            double fromUp = s[i];
            double fromDown = s[i + 1];
            double laser = detuning * i;
            for (int j = 0; j <= n; j++, at++, laser -= detuning) {
                double turn = energyGap[at] - laser;
                double growth = offset - decay[at];
                double driveRe =
                        (fromDown * re[at + down] - fromUp * re[at - up]) + (s[j + 1] * re[at + 1] - s[j] * re[at - 1]);
                double driveIm =
                        (fromDown * im[at + down] - fromUp * im[at - up]) + (s[j + 1] * im[at + 1] - s[j] * im[at - 1]);
                double changeRe = rabi * driveRe + (growth * re[at] - turn * im[at]);
                double changeIm = rabi * driveIm + (growth * im[at] + turn * re[at]);
                out.re[at] += scale * changeRe;
                out.im[at] += scale * changeIm;
            }
        }
    }

    private static void add(Feed feed, ComplexVector out, double scale, ComplexVector x) {
        int[] from = feed.from();
        double[] rateRe = feed.rate().re;
        double[] rateIm = feed.rate().im;
        if (feed.isReal()) {
            for (int at = 0; at < from.length; at++) {
                double rate = scale * rateRe[at];
                out.re[at] += rate * x.re[from[at]];
                out.im[at] += rate * x.im[from[at]];
            }
            return;
        }
        for (int at = 0; at < from.length; at++) {
            double re = scale * x.re[from[at]];
            double im = scale * x.im[from[at]];
            out.re[at] += rateRe[at] * re - rateIm[at] * im;
            out.im[at] += rateRe[at] * im + rateIm[at] * re;
        }
    }

    private Feed feed(int a, int b) {
        Feed feed = new Feed(new int[size()], new ComplexVector(size()), basis == BlockBasis.SITES);
        forEachElement((at, n, i, j) -> {
            double ways = falling(i, a) * falling(n - i, b) * falling(j, a) * falling(n - j, b);
            if (ways > 0) {
                Complex rate = basis.feed(hamiltonian, a, b, n - a - b, i - a, j - a);
                feed.from()[at] = index(n - a - b, i - a, j - a);
                feed.rate().re[at] = Math.sqrt(ways) * rate.getReal();
                feed.rate().im[at] = Math.sqrt(ways) * rate.getImaginary();
            }
        });
        return feed;
    }

    private int oneBodyBlocks() {
        return basis == BlockBasis.MOMENTS ? 1 : top;
    }

    /** With one spare element, the last one's neighbour. */
    private int size() {
        return index(top + 1, 0, 0) + 1;
    }

    private void forEachElement(ElementVisitor visitor) {
        for (int n = 0, at = 0; n <= top; n++) {
            for (int i = 0; i <= n; i++) {
                for (int j = 0; j <= n; j++, at++) {
                    visitor.visit(at, n, i, j);
                }
            }
        }
    }

    private static double[] ladder(int n) {
        double[] ladder = new double[n + 2];
        Arrays.setAll(ladder, i -> Math.sqrt(i * (n + 1.0 - i)) / 2);
        return ladder;
    }

    private static double falling(int x, int factors) {
        return factors == 0 ? 1 : factors == 1 ? x : x * (x - 1.0);
    }
}
