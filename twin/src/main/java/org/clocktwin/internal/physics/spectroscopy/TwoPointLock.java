package org.clocktwin.internal.physics.spectroscopy;

import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.clocktwin.internal.physics.dynamics.PulseTimeline;
import org.clocktwin.internal.physics.problem.BeyondModelException;
import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;
import org.clocktwin.internal.physics.problem.Detection;
import org.clocktwin.internal.physics.problem.PulseSequence;
import org.clocktwin.internal.physics.problem.StatePopulations;

/**
 * A two-point lock on a line that is given as counts against the laser's detuning in hertz. It settles at the root f of
 * p(f + h) = p(f − h), where p is the excited fraction and h the half width.
 */
public final class TwoPointLock {
    private static final int MAX_ITERATIONS = 50;
    private static final int LINE_TERMS_PER_CYCLE = 24;
    private static final double MAX_CYCLES = 4;

    private final double halfWidthHz;
    private final double hzPerRadian;
    private final double halfRangeHz;
    private final int lineTerms;

    public TwoPointLock(PulseSequence sequence) {
        double seconds = PulseTimeline.of(sequence).seconds();
        double flankHz = (sequence instanceof PulseSequence.Ramsey ramsey)
                ? 0.6 / (ramsey.darkSeconds() + ramsey.pulseSeconds())
                : 1 / seconds;
        halfWidthHz = sequence.lockHalfWidthHz();
        hzPerRadian = 1 / (CollectiveHamiltonian.TWO_PI * seconds);
        halfRangeHz = Math.max(flankHz, 1.25 * halfWidthHz);
        if (!(halfWidthHz > 0 && halfWidthHz * seconds < MAX_CYCLES)) {
            throw new BeyondModelException(String.format(
                    Locale.ROOT,
                    "A lock half width of %.4g Hz is off this line, whose central feature ends near %.3g Hz.",
                    halfWidthHz,
                    flankHz));
        }
        lineTerms = LINE_TERMS_PER_CYCLE * (int) Math.ceil(halfRangeHz * seconds - 0.25);
    }

    static BeyondModelException lockLost() {
        return new BeyondModelException(
                "A lock has no point to settle on: at this pulse area and density the line is flat where it is probed.");
    }

    /** How far to each side of its centre the line is described. */
    double halfRangeHz() {
        return halfRangeHz;
    }

    /** The detuning near {@code guessHz} at which both probes read the same; empty if there is none on this feature. */
    OptionalDouble findRoot(DoubleFunction<StatePopulations> line, double guessHz) {
        double hz = guessHz;
        for (int i = 0; i < MAX_ITERATIONS && Math.abs(hz - guessHz) < 2.5 * hzPerRadian; i++) {
            double step = -errorSignal(line, hz) / errorSlope(line, hz);
            hz += Math.max(-hzPerRadian / 2, Math.min(hzPerRadian / 2, step));
            if (Math.abs(step) < 1e-7 * hzPerRadian) {
                return OptionalDouble.of(hz);
            }
        }
        return OptionalDouble.empty();
    }

    /** The slope of the error signal, which is the difference between the two probes, per hertz. */
    double errorSlope(DoubleFunction<StatePopulations> line, double centreHz) {
        double step = 1e-3 * hzPerRadian;
        return (errorSignal(line, centreHz + step) - errorSignal(line, centreHz - step)) / (2 * step);
    }

    /** How far a small change of the line moves the lock from where it has settled, in hertz. */
    ToDoubleFunction<DoubleFunction<StatePopulations>> shiftResponse(
            DoubleFunction<StatePopulations> line, double centreHz) {
        StatePopulations above = line.apply(centreHz + halfWidthHz);
        StatePopulations below = line.apply(centreHz - halfWidthHz);
        double errorSlope = errorSlope(line, centreHz);
        return change -> (below.excitationGained(change.apply(centreHz - halfWidthHz))
                        - above.excitationGained(change.apply(centreHz + halfWidthHz)))
                / errorSlope;
    }

    /** The counts at the two probes, averaged. */
    StatePopulations countsAt(DoubleFunction<StatePopulations> line, double centreHz) {
        return StatePopulations.NONE
                .plus(0.5, line.apply(centreHz - halfWidthHz))
                .plus(0.5, line.apply(centreHz + halfWidthHz));
    }

    /** The detector's readout around a centre. */
    LineShape trace(DoubleFunction<StatePopulations> line, double centreHz, Detection detection) {
        return trace(
                offsetHz -> detection.readoutOf(line.apply(centreHz + offsetHz).excitation()));
    }

    public LineShape trace(DoubleUnaryOperator readoutAtOffsetHz) {
        return ChebyshevLineShape.through(readoutAtOffsetHz, lineTerms, halfRangeHz, halfWidthHz);
    }

    public LineShape lineOf(double[] coefficients) {
        return new ChebyshevLineShape(coefficients, halfRangeHz, halfWidthHz);
    }

    private double errorSignal(DoubleFunction<StatePopulations> line, double centreHz) {
        return line.apply(centreHz + halfWidthHz).excitation()
                - line.apply(centreHz - halfWidthHz).excitation();
    }
}
