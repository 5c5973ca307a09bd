package org.clocktwin.internal.physics;

import java.util.function.ObjIntConsumer;

/**
 * The collective master equation in the dark, in the Heisenberg picture.
 *
 * <p>A coherence of order k needs no density matrix: k tagged atoms carry it, and the state (e, g) counts the others,
 * which jump as they would alone. Order 0 is the populations. An observable is a function of the state at the start,
 * so one solution serves every pulse area and every atom number.
 *
 * <p>The exponential is summed by uniformisation, exp(At) = Σ Poisson(j; Λt) (1 + A/Λ)^j, which costs about one product
 * for each radian and serves several times at once.
 */
final class JumpChain {
    /** Room before the first state, where jumps of zero rate may look. */
    private static final int MARGIN = 2;

    private static final double TRUNCATION = 1e-11;
    private static final double MOST_LOG_GROWTH = 6;
    private static final double MOST_JUMPS_PER_SEGMENT = 500;
    private static final double MOST_WORK = 1e10;

    private final int mostOthers;
    private final double[] stayRe;
    private final double[] stayIm;
    private final double[] loseTwoExcited;
    private final double[] loseOneOfEach;
    private final double[] loseExcited;
    private final double[] loseGround;
    private final double clockRate;
    private final double norm;

    JumpChain(Rates rates, int order, int mostAtoms) {
        mostOthers = mostAtoms - order;
        int size = index(0, mostOthers + 1);
        stayRe = new double[size];
        stayIm = new double[size];
        loseTwoExcited = new double[size];
        loseOneOfEach = new double[size];
        loseExcited = new double[size];
        loseGround = new double[size];
        Losses losses = rates.losses();
        double fastest = Double.MIN_NORMAL;
        for (int others = 0, i = MARGIN; others <= mostOthers; others++) {
            for (int e = 0; e <= others; e++, i++) {
                int g = others - e;
                stayRe[i] = -(rates.jumpRate(e + order, g) + rates.jumpRate(e, g + order)) / 2
                        - losses.dephasingPerSecond() * order * order;
                stayIm[i] = rates.energy(e + order, g) - rates.energy(e, g + order);
                loseTwoExcited[i] = losses.eePerSecond() * e * (e - 1) / 2;
                loseOneOfEach[i] = losses.egPerSecond() * e * g;
                loseExcited[i] = losses.ePerSecond() * e;
                loseGround[i] = losses.gPerSecond() * g;
                fastest = Math.max(fastest, Math.max(Math.abs(stayRe[i]), Math.abs(stayIm[i])));
            }
        }
        clockRate = fastest;
        norm = uniformise();
    }

    /** Where the state with these untagged atoms lies in an observable. States of one total are neighbours. */
    static int index(int excited, int ground) {
        int others = excited + ground;
        return MARGIN + others * (others + 1) / 2 + excited;
    }

    /** An observable that is zero in every state. */
    ComplexVector observable() {
        return new ComplexVector(stayRe.length);
    }

    /** The observable's expectation after a time. */
    ComplexVector after(ComplexVector observable, double seconds) {
        ComplexVector[] ends = new ComplexVector[2];
        follow(observable, seconds, 1, (value, sample) -> ends[sample] = value);
        return ends[1];
    }

    /** Hands over the observable's expectation at each of {@code intervals + 1} times; the count is a power of two. */
    void follow(ComplexVector observable, double seconds, int intervals, ObjIntConsumer<ComplexVector> sink) {
        double jumps = clockRate * seconds;
        if (!(jumps * stayRe.length < MOST_WORK)) {
            throw Resolution.tooFast();
        }
        int segments = Math.max(1, intervals / Course.PANEL);
        while (jumps > MOST_JUMPS_PER_SEGMENT * segments || jumps * (norm - 1) > MOST_LOG_GROWTH * segments) {
            segments *= 2;
        }
        int points = Math.max(segments, intervals);
        int pointsPerSample = points / intervals;
        ComplexVector latest = observable;
        sink.accept(latest, 0);
        for (int point = 0; point < points; ) {
            for (ComplexVector next : segment(latest, jumps / segments, points / segments)) {
                latest = next;
                if (++point % pointsPerSample == 0) {
                    sink.accept(latest, point / pointsPerSample);
                }
            }
        }
    }

    private ComplexVector[] segment(ComplexVector start, double jumps, int points) {
        ComplexVector[] sums = new ComplexVector[points];
        double[] poisson = new double[points];
        for (int p = 0; p < points; p++) {
            sums[p] = observable();
            poisson[p] = StrictMath.exp(-jumps * (p + 1) / points);
        }
        ComplexVector power = start.copy();
        ComplexVector spare = observable();
        double bound = 1;
        for (int j = 1; ; j++) {
            for (int p = 0; p < points; p++) {
                if (poisson[p] * bound > TRUNCATION) {
                    sums[p].add(poisson[p], power);
                }
                poisson[p] *= jumps * (p + 1) / points / j;
            }
            bound *= norm;
            if (j > jumps * norm && poisson[points - 1] * bound <= TRUNCATION) {
                return sums;
            }
            jumpOnce(power, spare);
            ComplexVector previous = power;
            power = spare;
            spare = previous;
        }
    }

    private void jumpOnce(ComplexVector from, ComplexVector to) {
        double[] re = from.re;
        double[] im = from.im;
        for (int others = 0; others <= mostOthers; others++) {
            int first = index(0, others);
            int twoRows = Math.max(2 * others - 1, 0);
            for (int i = first; i <= first + others; i++) {
                int one = i - others;
                int two = i - twoRows;
                to.re[i] = (stayRe[i] * re[i] - stayIm[i] * im[i])
                        + (loseTwoExcited[i] * re[two - 2] + loseOneOfEach[i] * re[two - 1])
                        + (loseExcited[i] * re[one - 1] + loseGround[i] * re[one]);
                to.im[i] = (stayRe[i] * im[i] + stayIm[i] * re[i])
                        + (loseTwoExcited[i] * im[two - 2] + loseOneOfEach[i] * im[two - 1])
                        + (loseExcited[i] * im[one - 1] + loseGround[i] * im[one]);
            }
        }
    }

    /** Turns A into 1 + A/Λ, and gives that matrix's largest row sum. */
    private double uniformise() {
        double largest = 1;
        double scale = 1 / clockRate;
        for (int i = MARGIN; i < stayRe.length; i++) {
            stayRe[i] = 1 + stayRe[i] * scale;
            stayIm[i] *= scale;
            loseTwoExcited[i] *= scale;
            loseOneOfEach[i] *= scale;
            loseExcited[i] *= scale;
            loseGround[i] *= scale;
            double leave = loseTwoExcited[i] + loseOneOfEach[i] + loseExcited[i] + loseGround[i];
            largest = Math.max(largest, Math.sqrt(stayRe[i] * stayRe[i] + stayIm[i] * stayIm[i]) + leave);
        }
        return largest;
    }
}
