package org.clocktwin.internal.physics;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/** Gauss–Hermite's rule for the mean over two standard normal variables. Unlike samples, it gives a smooth result. */
final class Quadrature {
    static final List<Kick> NO_NOISE = List.of(new Kick(0, 0, 1));

    record Kick(double x, double y, double weight) {}

    private Quadrature() {}

    /** The product rule, less the outer nodes whose weight is below {@code leastWeight}. */
    static List<Kick> kicks(int nodesInX, int nodesInY, double leastWeight) {
        GaussIntegratorFactory rules = new GaussIntegratorFactory();
        GaussIntegrator inX = rules.hermite(nodesInX);
        GaussIntegrator inY = rules.hermite(nodesInY);
        List<Kick> kept = new ArrayList<>();
        for (int i = 0; i < nodesInX; i++) {
            for (int j = 0; j < nodesInY; j++) {
                double weight = inX.getWeight(i) * inY.getWeight(j) / Math.PI;
                if (weight > leastWeight) {
                    kept.add(new Kick(Math.sqrt(2) * inX.getPoint(i), Math.sqrt(2) * inY.getPoint(j), weight));
                }
            }
        }
        double total = kept.stream().mapToDouble(Kick::weight).sum();
        return kept.stream()
                .map(kick -> new Kick(kick.x(), kick.y(), kick.weight() / total))
                .toList();
    }
}
