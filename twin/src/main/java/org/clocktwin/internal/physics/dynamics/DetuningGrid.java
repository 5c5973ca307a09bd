package org.clocktwin.internal.physics.dynamics;

import java.util.stream.IntStream;
import org.clocktwin.internal.physics.numerics.LagrangeStencil;
import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;

/**
 * The fixed detunings at which sites are solved, so that further loadings are only weighted sums.
 *
 * @param points the nodes that one value is interpolated from; 1 where nothing depends on the detuning
 */
public record DetuningGrid(double spacingHz, int points) {
    public static final DetuningGrid SINGLE = new DetuningGrid(1, 1);

    /** Nodes so close that the laser gains {@code radians} between neighbours in {@code seconds}. */
    public static DetuningGrid of(double radians, double seconds, int points) {
        return new DetuningGrid(radians / (CollectiveHamiltonian.TWO_PI * seconds), points);
    }

    /** A grid that holds a lock's root to about 1e-7 of the line's width. */
    public static DetuningGrid fine(PulseTimeline timeline) {
        return of(timeline.isRabi() ? 0.5 : 0.4, timeline.seconds(), 10);
    }

    /** A grid that holds it to about 1e-5. */
    public static DetuningGrid coarse(PulseTimeline timeline) {
        return of(timeline.isRabi() ? 0.8 : 0.6, timeline.seconds(), 8);
    }

    public double radiansPerSecond(int node) {
        return CollectiveHamiltonian.TWO_PI * spacingHz * node;
    }

    public LagrangeStencil around(double hz) {
        return new LagrangeStencil(hz / spacingHz, firstNode(hz), points);
    }

    /** The nodes that values in a range need. */
    public int[] covering(double fromHz, double toHz) {
        return IntStream.range(firstNode(fromHz), firstNode(toHz) + points).toArray();
    }

    /**
     * An even stencil is centred on the position. An odd one uses fixed panels that share their end nodes. Either way
     * the interpolant is continuous.
     */
    private int firstNode(double hz) {
        if (points % 2 == 0) {
            return (int) Math.floor(hz / spacingHz) - points / 2 + 1;
        }
        return points == 1 ? 0 : (points - 1) * (int) Math.round(hz / spacingHz / (points - 1)) - points / 2;
    }
}
