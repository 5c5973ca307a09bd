package org.clocktwin.internal.physics.dynamics;

import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.clocktwin.internal.physics.lattice.Occupancy;
import org.clocktwin.internal.physics.numerics.LaneArithmetic;
import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;

/** The excited atoms, ground-state atoms and complex coherence at evenly spaced times. Series of sites can be added. */
public final class SpinTimeSeries {
    /** The number of intervals is a multiple of this. */
    static final int PANEL = 8;

    /** Romberg's weights for one panel, over 5670. */
    private static final double[] PANEL_WEIGHTS = {217, 1024, 352, 1024, 436, 1024, 352, 1024, 217};

    // In pairs: the excited and the ground-state atoms; the real and the imaginary part.
    private final double[] populations;
    private final double[] coherence;

    public SpinTimeSeries(int intervals) {
        this(intervals, intervals);
    }

    /** With a grid of its own for the coherence. */
    public SpinTimeSeries(int intervals, int phaseIntervals) {
        populations = new double[2 * (intervals + 1)];
        coherence = new double[2 * (phaseIntervals + 1)];
    }

    /** The sum over the sites of a loading, for each loaded atom. */
    public static SpinTimeSeries sum(Occupancy occupancy, IntFunction<SpinTimeSeries> sites) {
        SpinTimeSeries sum = sites.apply(occupancy.maxSiteAtoms()).blank();
        occupancy.addUp(sites, sum::add);
        return sum;
    }

    /** The largest of its numbers. */
    public double magnitude() {
        return Math.max(LaneArithmetic.largest(populations), LaneArithmetic.largest(coherence));
    }

    /** Zero, at the same times. */
    SpinTimeSeries blank() {
        return new SpinTimeSeries(intervals(), coherence.length / 2 - 1);
    }

    public int intervals() {
        return populations.length / 2 - 1;
    }

    public void addPopulations(int sample, double excited, double ground) {
        populations[2 * sample] += excited;
        populations[2 * sample + 1] += ground;
    }

    public void addCoherence(int sample, double real, double imaginary) {
        coherence[2 * sample] += real;
        coherence[2 * sample + 1] += imaginary;
    }

    public void add(double weight, SpinTimeSeries other) {
        LaneArithmetic.addScaled(populations, populations, weight, other.populations);
        LaneArithmetic.addScaled(coherence, coherence, weight, other.coherence);
    }

    public double atoms(int sample) {
        return populations[2 * sample] + populations[2 * sample + 1];
    }

    double excitation(int sample) {
        return populations[2 * sample] / atoms(sample);
    }

    public double finalAtoms() {
        return atoms(intervals());
    }

    public double finalExcitation() {
        return excitation(intervals());
    }

    /** For a series whose coherence has the grid of its populations. */
    public double contrast(int sample) {
        return 2 * coherenceSize(2 * sample) / atoms(sample);
    }

    public double finalContrast() {
        return 2 * coherenceSize(coherence.length - 2) / finalAtoms();
    }

    public double meanAtoms() {
        return timeAverage(this::atoms);
    }

    public double meanExcitation() {
        return timeAverage(this::excitation);
    }

    /** Whether the coherence turns by less than a right angle in each interval, so that its phase can be followed. */
    public boolean resolvesPhase() {
        for (int at = 2; at < coherence.length; at += 2) {
            if (overlapWithPrevious(at) < 0) {
                return false;
            }
        }
        return true;
    }

    /** The phase that the coherence gained from the first sample to the last, whole turns included. */
    public double phaseGained() {
        double startReal = coherence[0];
        double startImaginary = coherence[1];
        double real = 1;
        double imaginary = 0;
        int turns = 0;
        for (int at = 2; at < coherence.length; at += 2) {
            double nextReal = coherence[at] * startReal + coherence[at + 1] * startImaginary;
            double nextImaginary = coherence[at + 1] * startReal - coherence[at] * startImaginary + 0.0;
            boolean anticlockwise = real * nextImaginary - imaginary * nextReal > 0;
            if (anticlockwise && imaginary >= 0 && nextImaginary < 0) {
                turns++;
            } else if (!anticlockwise && imaginary < 0 && nextImaginary >= 0) {
                turns--;
            }
            real = nextReal;
            imaginary = nextImaginary;
        }
        return StrictMath.atan2(imaginary, real) + CollectiveHamiltonian.TWO_PI * turns;
    }

    private double coherenceSize(int at) {
        return Math.sqrt(coherence[at] * coherence[at] + coherence[at + 1] * coherence[at + 1]);
    }

    private double overlapWithPrevious(int at) {
        return coherence[at] * coherence[at - 2] + coherence[at + 1] * coherence[at - 1];
    }

    private double timeAverage(IntToDoubleFunction atSample) {
        double sum = 0;
        for (int start = 0; start < intervals(); start += PANEL) {
            for (int i = 0; i <= PANEL; i++) {
                sum += PANEL_WEIGHTS[i] * atSample.applyAsDouble(start + i);
            }
        }
        return sum * PANEL / (5670.0 * intervals());
    }
}
