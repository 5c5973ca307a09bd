package org.clocktwin.internal.physics.dynamics;

import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The sampling error of a result, as a vector with a slot for each replica of the samples.
 *
 * <p>Results from the same random numbers have correlated errors. Summing their vectors with the results' weights keeps
 * that correlation, so the standard error is right even with negative weights.
 */
public final class SamplingDeviations {
    /** Independent sets of samples may share a slot, since their variances add on average. */
    public static final int SLOTS = 256;

    private final double[] values;

    public SamplingDeviations() {
        this(new double[SLOTS]);
    }

    public SamplingDeviations(double[] values) {
        this.values = values;
    }

    /**
     * Adds the scatter of independent replicas whose mean is a term of the result.
     *
     * @param firstSlot the same for the same random numbers
     */
    public void add(int firstSlot, double[] replicas) {
        double mean = Arrays.stream(replicas).average().orElseThrow();
        double scale = 1 / Math.sqrt(replicas.length * (replicas.length - 1.0));
        for (int i = 0; i < replicas.length; i++) {
            values[(firstSlot + i) % SLOTS] += scale * (replicas[i] - mean);
        }
    }

    public double standardError() {
        return Math.sqrt(StatUtils.sumSq(values));
    }

    public double[] values() {
        return values.clone();
    }
}
