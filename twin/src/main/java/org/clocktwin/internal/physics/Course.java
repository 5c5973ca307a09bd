package org.clocktwin.internal.physics;

import static org.clocktwin.internal.physics.Bloch.EXCITED;
import static org.clocktwin.internal.physics.Bloch.GROUND;
import static org.clocktwin.internal.physics.Bloch.IMAGINARY;
import static org.clocktwin.internal.physics.Bloch.REAL;
import static org.clocktwin.internal.physics.Bloch.WIDTH;

import java.util.function.IntToDoubleFunction;

/** The excited atoms, ground-state atoms and complex coherence at evenly spaced times. It is linear in the sites. */
final class Course {
    /** The number of intervals is a multiple of this. */
    static final int PANEL = 8;

    /** Romberg's weights for one panel, over 5670. */
    private static final double[] PANEL_WEIGHTS = {217, 1024, 352, 1024, 436, 1024, 352, 1024, 217};

    private final double[] values;

    Course(int intervals) {
        values = new double[size(intervals)];
    }

    /** How many numbers a course holds. */
    static int size(int intervals) {
        return WIDTH * (intervals + 1);
    }

    int intervals() {
        return values.length / WIDTH - 1;
    }

    void addPopulations(int sample, double excited, double ground) {
        values[WIDTH * sample + EXCITED] += excited;
        values[WIDTH * sample + GROUND] += ground;
    }

    void addCoherence(int sample, double real, double imaginary) {
        values[WIDTH * sample + REAL] += real;
        values[WIDTH * sample + IMAGINARY] += imaginary;
    }

    void add(double weight, Course other) {
        for (int i = 0; i < values.length; i++) {
            values[i] += weight * other.values[i];
        }
    }

    double atoms(int sample) {
        return values[WIDTH * sample + EXCITED] + values[WIDTH * sample + GROUND];
    }

    double excitation(int sample) {
        return values[WIDTH * sample + EXCITED] / atoms(sample);
    }

    double finalAtoms() {
        return atoms(intervals());
    }

    double finalExcitation() {
        return excitation(intervals());
    }

    double contrast(int sample) {
        double real = values[WIDTH * sample + REAL];
        double imaginary = values[WIDTH * sample + IMAGINARY];
        return 2 * Math.sqrt(real * real + imaginary * imaginary) / atoms(sample);
    }

    double finalContrast() {
        return contrast(intervals());
    }

    double meanAtoms() {
        return timeAverage(this::atoms);
    }

    double meanExcitation() {
        return timeAverage(this::excitation);
    }

    /** Whether the coherence turns by less than a right angle in each interval, so that its phase can be followed. */
    boolean resolvesPhase() {
        for (int at = WIDTH; at < values.length; at += WIDTH) {
            if (overlapWithPrevious(at) < 0) {
                return false;
            }
        }
        return true;
    }

    /** The phase that the coherence gained from the first sample to the last, whole turns included. */
    double phaseGained() {
        double startReal = values[REAL];
        double startImaginary = values[IMAGINARY];
        double real = 1;
        double imaginary = 0;
        int turns = 0;
        for (int at = WIDTH; at < values.length; at += WIDTH) {
            double nextReal = values[at + REAL] * startReal + values[at + IMAGINARY] * startImaginary;
            double nextImaginary = values[at + IMAGINARY] * startReal - values[at + REAL] * startImaginary + 0.0;
            boolean anticlockwise = real * nextImaginary - imaginary * nextReal > 0;
            if (anticlockwise && imaginary >= 0 && nextImaginary < 0) {
                turns++;
            } else if (!anticlockwise && imaginary < 0 && nextImaginary >= 0) {
                turns--;
            }
            real = nextReal;
            imaginary = nextImaginary;
        }
        return StrictMath.atan2(imaginary, real) + Rates.TWO_PI * turns;
    }

    private double overlapWithPrevious(int at) {
        return values[at + REAL] * values[at - WIDTH + REAL] + values[at + IMAGINARY] * values[at - WIDTH + IMAGINARY];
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
