package org.clocktwin.internal.physics.surrogate;

import java.util.LinkedHashMap;
import java.util.Map;
import org.clocktwin.internal.physics.dynamics.PulseTimeline;
import org.clocktwin.internal.physics.numerics.LagrangeStencil;
import org.clocktwin.internal.physics.numerics.WeightedSum;
import org.clocktwin.internal.physics.problem.InitialState;
import org.clocktwin.internal.physics.problem.Problem;
import org.clocktwin.internal.physics.problem.PulseSequence;

/**
 * The few fixed problems at which the atom-by-atom model is sampled. Its difference from the collective model, for any
 * problem near an anchor, is a weighted sum of the differences at these.
 *
 * <p>They lie on a coarse grid of pulse areas, and on a logarithmic one of densities. Every other value enters to first order,
 * through one more node that is solved only once that value has moved.
 */
public final class SurrogateNodes {
    private static final double AREA_SPACING_PI = 0.1;
    private static final double SECOND_AREA_SPACING_PI = 0.05;
    private static final int AREAS_PER_PI = 10;
    private static final int CUBIC = 4;
    private static final double LOG_DENSITY_SPACING = 0.3;

    /**
     * Changes below this, in steps of a parameter, are left to the collective model. So slopes need no further node.
     */
    private static final double DEAD_ZONE = 0.1;

    /** Times within this fraction of the anchor's use the anchor's nodes. */
    private static final double SAME_TIMES = 0.01;

    private SurrogateNodes() {}

    /** Each node with its weight, in a fixed order. The weights sum to 1. */
    public static Map<Problem, Double> of(Problem problem, Problem anchor) {
        Map<Problem, Double> weights = new LinkedHashMap<>();
        sequences(
                problem.sequence(),
                anchor.sequence(),
                (ofAreas, sequence) -> parameters(
                        problem,
                        anchor.withSequence(sequence),
                        (weight, node) -> weights.merge(node, ofAreas * weight, Double::sum)));
        return weights;
    }

    /** Whether a sequence's nodes have the anchor's times and lock points. */
    public static boolean hasTimesOf(PulseSequence anchor, PulseSequence asked) {
        PulseTimeline times = PulseTimeline.of(asked);
        PulseTimeline anchorTimes = PulseTimeline.of(anchor);
        return isNear(times.pulseSeconds(), anchorTimes.pulseSeconds())
                && isNear(times.darkSeconds(), anchorTimes.darkSeconds())
                && isNear(asked.lockHalfWidthHz(), anchor.lockHalfWidthHz());
    }

    private static void parameters(Problem problem, Problem anchor, WeightedSum<Problem> sum) {
        double ratio = problem.densityScale() / anchor.densityScale();
        double logDensity = ratio > 0 && Double.isFinite(ratio) ? StrictMath.log(ratio) / LOG_DENSITY_SPACING : 0;
        double position = Math.abs(logDensity) < DEAD_ZONE ? 0 : logDensity;
        double density = position == 0 ? 1 : ratio;
        LagrangeStencil.centred(position, 2).addUp((weight, node) -> {
            double factor = StrictMath.exp(node * LOG_DENSITY_SPACING);
            Problem scaled = SurrogateParameter.set(
                    anchor, parameter -> parameter.of(anchor) * (parameter.isPairTerm() ? factor : 1));
            sum.add(weight, scaled);
            for (SurrogateParameter moved : SurrogateParameter.values()) {
                double step = moved.stepIn(anchor);
                double steps = (moved.of(problem) / (moved.isPairTerm() ? density : 1) - moved.of(anchor)) / step;
                double counted = moved.isCollective() ? outsideDeadZone(steps) : steps;
                if (Math.abs(counted) > 1e-12) {
                    double change = step * (moved.isPairTerm() ? factor : 1);
                    sum.add(
                            weight * counted,
                            SurrogateParameter.set(
                                    scaled, parameter -> parameter.of(scaled) + (parameter == moved ? change : 0)));
                    sum.add(-weight * counted, scaled);
                }
            }
        });
    }

    /** Zero near zero, the argument far from it, and smooth between. */
    private static double outsideDeadZone(double steps) {
        double inside = Math.min(1, DEAD_ZONE * DEAD_ZONE / (steps * steps));
        return steps * (1 - inside) * (1 - inside);
    }

    private static void sequences(PulseSequence asked, PulseSequence anchor, WeightedSum<PulseSequence> sum) {
        PulseTimeline times = PulseTimeline.of(asked);
        PulseTimeline anchorTimes = PulseTimeline.of(anchor);
        double pulse = snapped(times.pulseSeconds(), anchorTimes.pulseSeconds());
        double dark = snapped(times.darkSeconds(), anchorTimes.darkSeconds());
        double halfWidth = snapped(asked.lockHalfWidthHz(), anchor.lockHalfWidthHz());
        InitialState start = asked.initialState();
        double position = asked.areaPi() / AREA_SPACING_PI;
        if (!(asked instanceof PulseSequence.Ramsey ramsey)) {
            LagrangeStencil.centred(position, CUBIC)
                    .addUp((weight, node) ->
                            sum.add(weight, new PulseSequence.Rabi(start, node * AREA_SPACING_PI, pulse, halfWidth)));
            return;
        }
        // The fringe vanishes at each multiple of π, so the nodes keep half a step from those and no stencil spans one.
        int lowest = AREAS_PER_PI * (int) Math.floor(asked.areaPi());
        int first = Math.max(lowest, Math.min(lowest + AREAS_PER_PI - CUBIC, (int) Math.floor(position - 0.5) - 1));
        new LagrangeStencil(position - 0.5, first, CUBIC).addUp((weight, node) -> {
            double area = (node + 0.5) * AREA_SPACING_PI;
            secondAreas(
                    ramsey,
                    area,
                    (fraction, second) -> sum.add(
                            weight * fraction, new PulseSequence.Ramsey(start, area, second, pulse, dark, halfWidth)));
        });
    }

    private static void secondAreas(PulseSequence.Ramsey asked, double firstAreaPi, WeightedSum<Double> sum) {
        if (asked.secondAreaPi() == asked.areaPi()) {
            sum.add(1, firstAreaPi);
        } else if (asked.secondAreaPi() == 0) {
            sum.add(1, 0.0);
        } else {
            double position = asked.secondAreaPi() / SECOND_AREA_SPACING_PI;
            new LagrangeStencil(position, Math.max(1, (int) Math.floor(position)), 2)
                    .addUp((weight, node) -> sum.add(weight, node * SECOND_AREA_SPACING_PI));
        }
    }

    private static double snapped(double value, double anchor) {
        return isNear(value, anchor) ? anchor : value;
    }

    private static boolean isNear(double value, double anchor) {
        return Math.abs(value - anchor) <= SAME_TIMES * anchor;
    }
}
