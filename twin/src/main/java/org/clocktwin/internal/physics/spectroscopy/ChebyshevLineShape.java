package org.clocktwin.internal.physics.spectroscopy;

import com.github.benmanes.caffeine.cache.Cache;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.clocktwin.internal.compute.Caches;
import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;
import org.jspecify.annotations.Nullable;

/** A line of any shape, as a Chebyshev series over its central feature. */
final class ChebyshevLineShape implements LineShape {
    private static final int MAX_ITERATIONS = 60;
    private static final Cache<Integer, double[]> COSINES = Caches.ofDoubles(10_000, table -> table.length);

    private final double[] terms;
    private final double halfRangeHz;
    private final double lockHalfWidthHz;

    ChebyshevLineShape(double[] terms, double halfRangeHz, double lockHalfWidthHz) {
        this.terms = terms;
        this.halfRangeHz = halfRangeHz;
        this.lockHalfWidthHz = lockHalfWidthHz;
    }

    static ChebyshevLineShape through(
            DoubleUnaryOperator readout, int count, double halfRangeHz, double lockHalfWidthHz) {
        double[] cosines = COSINES.get(4 * count, ChebyshevLineShape::cosinesOfWholeTurn);
        double[] terms = new double[count];
        // Counted from one sample, so that a flat line has exactly no slope.
        double base = readout.applyAsDouble(0);
        for (int node = 0; node < count; node++) {
            double value = readout.applyAsDouble(halfRangeHz * cosines[2 * node + 1]) - base;
            for (int k = 0; k < count; k++) {
                terms[k] += (k == 0 ? 1 : 2) * value * cosines[k * (2 * node + 1) % cosines.length] / count;
            }
        }
        terms[0] += base;
        return new ChebyshevLineShape(terms, halfRangeHz, lockHalfWidthHz);
    }

    private static double[] cosinesOfWholeTurn(int steps) {
        return IntStream.range(0, steps)
                .mapToDouble(i -> StrictMath.cos(CollectiveHamiltonian.TWO_PI * i / steps))
                .toArray();
    }

    @Override
    public OptionalDouble excitationAt(double offsetHz) {
        return Math.abs(offsetHz) <= halfRangeHz ? OptionalDouble.of(valueAt(offsetHz)) : OptionalDouble.empty();
    }

    @Override
    public double slopePerHzAt(double offsetHz) {
        double twice = 2 * offsetHz / halfRangeHz;
        double next = 0;
        double afterNext = 0;
        for (int k = terms.length - 1; k >= 1; k--) {
            double current = k * terms[k] - afterNext + twice * next;
            afterNext = next;
            next = current;
        }
        return next / halfRangeHz;
    }

    /** Newton's method from the lock point, in short steps: the flank ends where its slope changes sign. */
    @Override
    public OptionalDouble offsetHzOf(double excitation, int side) {
        double offsetHz = side * lockHalfWidthHz;
        double flankSlope = slopePerHzAt(offsetHz);
        double slope = flankSlope;
        for (int i = 0; i < MAX_ITERATIONS && slope * flankSlope > 0; i++) {
            double step = (excitation - valueAt(offsetHz)) / slope;
            offsetHz += Math.max(-halfRangeHz / 8, Math.min(halfRangeHz / 8, step));
            if (!(Math.abs(offsetHz) <= halfRangeHz)) {
                break;
            }
            if (Math.abs(step) < 1e-7 * halfRangeHz) {
                return OptionalDouble.of(offsetHz);
            }
            slope = slopePerHzAt(offsetHz);
        }
        return OptionalDouble.empty();
    }

    @Override
    public double[] coefficients() {
        return terms.clone();
    }

    @Override
    public LineShape withCoefficients(double[] coefficients) {
        return new ChebyshevLineShape(Arrays.copyOf(coefficients, terms.length), halfRangeHz, lockHalfWidthHz);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ChebyshevLineShape line
                && Arrays.equals(terms, line.terms)
                && halfRangeHz == line.halfRangeHz
                && lockHalfWidthHz == line.lockHalfWidthHz;
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(terms);
    }

    private double valueAt(double offsetHz) {
        double x = offsetHz / halfRangeHz;
        double next = 0;
        double afterNext = 0;
        for (int k = terms.length - 1; k >= 1; k--) {
            double current = terms[k] - afterNext + 2 * x * next;
            afterNext = next;
            next = current;
        }
        return terms[0] - afterNext + x * next;
    }
}
