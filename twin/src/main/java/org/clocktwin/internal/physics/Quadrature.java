package org.clocktwin.internal.physics;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/** Nodes and weights for the mean over a standard normal variable. Unlike samples, they give a smooth result. */
final class Quadrature {
    private static final double NEGLIGIBLE_WEIGHT = 1e-11;

    record Node(double x, double weight) {}

    private Quadrature() {}

    /** Gauss–Hermite's rule, less its outermost nodes where they carry no weight. One node is no noise at all. */
    static List<Node> normal(int nodes) {
        if (nodes == 1) {
            return List.of(new Node(0, 1));
        }
        GaussIntegrator rule = new GaussIntegratorFactory().hermite(nodes);
        List<Node> kept = IntStream.range(0, nodes)
                .mapToObj(i -> new Node(Math.sqrt(2) * rule.getPoint(i), rule.getWeight(i)))
                .filter(node -> node.weight() > NEGLIGIBLE_WEIGHT)
                .toList();
        double total = kept.stream().mapToDouble(Node::weight).sum();
        return kept.stream()
                .map(node -> new Node(node.x(), node.weight() / total))
                .toList();
    }
}
