package org.clocktwin.internal.physics;

import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;

/** The outcome of one loading against the laser's detuning, interpolated from a grid. For one thread. */
final class Spectrum implements DoubleFunction<Counts> {
    private final DetuningGrid grid;
    private final double radiansPerHz;
    private final IntFunction<Outcome> solve;
    private final Map<Integer, Outcome> nodes = new HashMap<>();

    Spectrum(DetuningGrid grid, Timeline timeline, IntFunction<Outcome> solve) {
        this.grid = grid;
        this.radiansPerHz = Rates.TWO_PI * timeline.darkSeconds();
        this.solve = solve;
    }

    Outcome atNode(int node) {
        return nodes.computeIfAbsent(node, solve::apply);
    }

    @Override
    public Counts apply(double hz) {
        return countsAt(hz, node -> atNode(node).counts());
    }

    /** Any other counts on the same grid, interpolated alike. */
    Counts countsAt(double hz, IntFunction<Harmonics> byNode) {
        Harmonics counts = new Harmonics(atNode(0).counts().highestOrder());
        grid.around(hz).addUp((weight, node) -> counts.add(weight, byNode.apply(node)));
        return counts.at(radiansPerHz * hz);
    }

    /** The mean course of two probes. */
    Course courseAt(double centreHz, double halfWidthHz) {
        Course course = new Course(Timeline.INTERVALS);
        Sum<Integer> half =
                (weight, node) -> course.add(weight / 2, atNode(node).course());
        grid.around(centreHz - halfWidthHz).addUp(half);
        grid.around(centreHz + halfWidthHz).addUp(half);
        return course;
    }
}
