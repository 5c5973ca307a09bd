package org.clocktwin.internal.estimation.fit.observations;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.clocktwin.internal.estimation.fit.cycles.Grouping;

/**
 * Makes independent observations of the values that servos logged.
 *
 * <p>A servo keeps a fraction of its last value and adds the rest from a new measurement, so its values are alike for a
 * while. Even the means of neighbouring blocks share some of their error, and would give sigmas that are too small.
 * That fraction is measured here and undone, which leaves the mean of the measurements themselves. Only the ends of a
 * block enter that correction, and they cancel from block to block, so a servo of another kind gives no bias.
 */
final class ServoDecorrelation {
    /** Successive differences of white noise correlate at −0.5; a servo's memory moves that towards 0. */
    private static final double SMOOTHED_CORRELATION = -0.4;

    private static final int MAX_BLOCK = 32;
    private static final int MIN_BLOCK = 4;
    private static final int BLOCKS_WANTED = 40;
    private static final int MAX_HOLD = 8;
    private static final double MAX_AUTOCORRELATION = 0.98;

    /**
     * @param hold for how many of its cycles a servo logs the same value
     * @param autocorrelation the fraction of that value which is left in the next
     */
    private record Memory(int hold, double autocorrelation) {
        /** Until a step has shrunk to a twentieth. */
        int settlingCycles() {
            return hold * (int) Math.ceil(3 / (1 - autocorrelation));
        }
    }

    private ServoDecorrelation() {}

    /** The points are in the order of time, and all share one laser. */
    static List<LineObservation> independent(List<LineObservation> points) {
        List<LineObservation> independent = new ArrayList<>();
        List<List<LineObservation>> smoothed = new ArrayList<>();
        for (List<LineObservation> servo : Grouping.by(
                points,
                point -> List.of(point.first().row().lock(), point.first().state()))) {
            if (isSmoothed(servo)) {
                smoothed.add(servo);
            } else {
                independent.addAll(servo);
            }
        }
        // One coefficient for all servos: separate estimates would differ, and turn the laser's drift into a shift.
        int hold = hold(smoothed);
        Memory memory = new Memory(hold, autocorrelation(smoothed, hold));
        smoothed.forEach(servo -> independent.addAll(inBlocks(servo, memory)));
        return independent;
    }

    private static boolean isSmoothed(List<LineObservation> servo) {
        double[] steps = stepsHz(servo).toArray();
        double products = IntStream.range(1, steps.length)
                .mapToDouble(i -> steps[i] * steps[i - 1])
                .sum();
        return servo.size() >= 4 * MIN_BLOCK
                && products
                        > SMOOTHED_CORRELATION
                                * Arrays.stream(steps).map(step -> step * step).sum();
    }

    private static int hold(List<List<LineObservation>> servos) {
        double[] steps =
                servos.stream().flatMapToDouble(ServoDecorrelation::stepsHz).toArray();
        long moves = Arrays.stream(steps).filter(step -> step != 0).count();
        return moves == 0 ? 1 : (int) Math.min(MAX_HOLD, Math.round((double) steps.length / moves));
    }

    /** Fits an AR(1) process to the difference between two servos, from which the laser's noise cancels. */
    private static double autocorrelation(List<List<LineObservation>> servos, int hold) {
        double products = 0;
        double squares = 0;
        double scatterPerUpdate = 0;
        for (int i = 1; i < servos.size(); i++) {
            for (List<LineObservation> unbroken : unbroken(servos.get(i))) {
                double[] differencesHz = differencesHz(unbroken, servos.get(i - 1));
                SimpleRegression past = new SimpleRegression();
                IntStream.range(hold, differencesHz.length)
                        .forEach(k -> past.addData(differencesHz[k - hold], differencesHz[k]));
                if (past.getN() > 2) {
                    products += past.getSumOfCrossProducts();
                    squares += past.getXSumSquares();
                    scatterPerUpdate += past.getSumSquaredErrors() * hold / differencesHz.length;
                }
            }
        }
        if (!(squares > 0)) {
            return 0;
        }
        // The autocorrelation of n values about their own mean is biased low by (1 + 3 slope)/n (Kendall). That holds
        // for the part of the squares that is noise, and not for a servo that is still settling.
        double slope = Math.max(0, Math.min(MAX_AUTOCORRELATION, products / squares));
        double noisePerUpdate = scatterPerUpdate / (1 - slope * slope);
        return Math.min(MAX_AUTOCORRELATION, slope + (1 + 3 * slope) * noisePerUpdate / squares);
    }

    /** From each point to the other servo's last value before it, unless the line was lost between them. */
    private static double[] differencesHz(List<LineObservation> unbroken, List<LineObservation> other) {
        DoubleStream.Builder differencesHz = DoubleStream.builder();
        for (LineObservation point : unbroken) {
            int found = Collections.binarySearch(other, point, LineObservation.IN_ORDER);
            int last = found >= 0 ? found : -found - 2;
            if (last >= 0 && other.get(last).first().epoch() == point.first().epoch()) {
                differencesHz.add(lessSteadyShiftHz(point) - lessSteadyShiftHz(other.get(last)));
            }
        }
        return differencesHz.build().toArray();
    }

    /** A slow change of the atom number must not pass for memory. */
    private static double lessSteadyShiftHz(LineObservation point) {
        return point.centreHz() - (point.first().shiftHz() - point.untrustedFluctuationHz());
    }

    /** The cycles in which the servo settles are left out, a block of them at least. */
    private static List<LineObservation> inBlocks(List<LineObservation> servo, Memory memory) {
        int hold = memory.hold();
        int wanted = Math.max(MIN_BLOCK, Math.min(MAX_BLOCK, servo.size() / BLOCKS_WANTED));
        int length = (wanted + hold - 1) / hold * hold;
        List<LineObservation> blocks = new ArrayList<>();
        for (List<LineObservation> unbroken : unbroken(servo)) {
            int settling = Math.min(memory.settlingCycles(), unbroken.size() / 2);
            for (int start = Math.max(length, settling); start + length <= unbroken.size(); start += length) {
                int end = start + length;
                double movedHz = Grouping.mean(unbroken.subList(end - hold, end), LineObservation::centreHz)
                        - Grouping.mean(unbroken.subList(start - hold, start), LineObservation::centreHz);
                double lagHz = memory.autocorrelation() / (1 - memory.autocorrelation()) * movedHz * hold / length;
                blocks.add(LineObservation.meanOf(unbroken.subList(start, end), lagHz));
            }
        }
        return blocks;
    }

    private static DoubleStream stepsHz(List<LineObservation> servo) {
        return unbroken(servo).stream()
                .flatMapToDouble(points -> IntStream.range(1, points.size())
                        .mapToDouble(i ->
                                points.get(i).centreHz() - points.get(i - 1).centreHz()));
    }

    /** Cut wherever the line was lost or the conditions changed. */
    private static List<List<LineObservation>> unbroken(List<LineObservation> servo) {
        List<List<LineObservation>> pieces = new ArrayList<>();
        int start = 0;
        for (int i = 1; i <= servo.size(); i++) {
            if (i == servo.size()
                    || !continues(servo.get(i - 1).first(), servo.get(i).first())) {
                pieces.add(servo.subList(start, i));
                start = i;
            }
        }
        return pieces;
    }

    private static boolean continues(LineReading earlier, LineReading later) {
        return earlier.epoch() == later.epoch()
                && earlier.row().group().equals(later.row().group());
    }
}
