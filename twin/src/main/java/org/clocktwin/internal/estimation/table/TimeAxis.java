package org.clocktwin.internal.estimation.table;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.function.Function;
import org.clocktwin.internal.cycle.Conditions;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.physics.numerics.LagrangeStencil;
import org.clocktwin.internal.physics.problem.BeyondModelException;
import org.clocktwin.internal.physics.spectroscopy.LineShape;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.values.Parameter;
import org.jspecify.annotations.Nullable;

/**
 * Interpolates in the dark time of a Ramsey sequence, or the pulse time of a Rabi one, so that a time that jitters or is
 * scanned needs a few slow solves and not one for each cycle.
 */
final class TimeAxis {
    /** Between nodes, in the logarithm of the time. Node 0 is the profile's own time. */
    private static final double NODE_SPACING = 0.03;

    /** A time that a laboratory set has few digits. It recurs, and gets a slice of its own. */
    private static final MathContext ROUND = new MathContext(3);

    /** Covers what single precision does to a round time. */
    private static final double SAME_TIME = 1e-7;

    private final Profile profile;
    private final boolean isRabi;
    private final double ownSeconds;

    TimeAxis(Profile profile) {
        this.profile = profile;
        this.isRabi = profile.isRabi();
        this.ownSeconds = profile.value(isRabi ? Parameter.PULSE_TIME : Parameter.DARK_TIME);
    }

    /** The slice for these conditions, from those that {@code slices} gives at round times and at nodes. */
    Slice slice(Conditions conditions, Cycle.Kind kind, Function<Conditions, Slice> slices) {
        if (!liesBetweenNodes(conditions)) {
            return slices.apply(standIn(conditions));
        }
        LagrangeStencil stencil = TableStencil.at(position(conditions));
        LineShape line = lineAt(conditions, kind);
        for (int node : new int[] {stencil.firstNode(), stencil.lastNode()}) {
            if (lineAt(atNode(conditions, node), kind).coefficients().length != line.coefficients().length) {
                throw new BeyondModelException("the line is described in other terms at a neighbouring time");
            }
        }
        return new BlendedSlice(stencil, node -> slices.apply(atNode(conditions, node)), line);
    }

    /** The same for all conditions that are served by the same slices. */
    Conditions standIn(Conditions conditions) {
        if (liesBetweenNodes(conditions)) {
            return atNode(conditions, (int) Math.floor(position(conditions)));
        }
        Double seconds = secondsOf(conditions);
        return seconds == null || !isSame(seconds, rounded(seconds)) ? conditions : with(conditions, rounded(seconds));
    }

    /** A model that samples is not interpolated: six of its nodes would take longer than most runs. */
    boolean liesBetweenNodes(Conditions conditions) {
        Double seconds = secondsOf(conditions);
        return seconds != null
                && profile.model().isCollective()
                && seconds != ownSeconds
                && !isSame(seconds, rounded(seconds));
    }

    private double position(Conditions conditions) {
        Double seconds = secondsOf(conditions);
        return seconds == null ? 0 : (StrictMath.log(seconds) - StrictMath.log(ownSeconds)) / NODE_SPACING;
    }

    private Conditions atNode(Conditions conditions, int node) {
        return with(conditions, ownSeconds * StrictMath.exp(node * NODE_SPACING));
    }

    private LineShape lineAt(Conditions conditions, Cycle.Kind kind) {
        return LineShape.tracedFor(profile.sequence(conditions, kind));
    }

    private @Nullable Double secondsOf(Conditions conditions) {
        return isRabi ? conditions.pulseSeconds() : conditions.darkSeconds();
    }

    private Conditions with(Conditions conditions, Double seconds) {
        return isRabi ? conditions.withPulseSeconds(seconds) : conditions.withDarkSeconds(seconds);
    }

    private static double rounded(double seconds) {
        return new BigDecimal(seconds, ROUND).doubleValue();
    }

    private static boolean isSame(double seconds, double other) {
        return Math.abs(seconds - other) <= SAME_TIME * seconds;
    }
}
