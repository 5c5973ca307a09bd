package org.clocktwin.internal.estimation.correction;

import static org.clocktwin.internal.physics.numerics.LaneArithmetic.dot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.values.Parameter;

/** The systematic uncertainty of a correction, or of a mean of corrections. It does not average down. */
public final class Budget {
    public static final String STATISTICS = "statistics";
    public static final String MODEL = "model";
    public static final String SAMPLING = "sampling";

    private static final double ROUNDING = 1e-12;

    /**
     * The profile's part, which all budgets of one twin share.
     *
     * @param sensitivities as {@link Profile#sensitivities}
     */
    record Basis(List<Parameter> parameters, double[][] covariance, Map<Parameter, double[]> sensitivities) {
        static Basis of(Profile profile, List<Parameter> parameters) {
            return new Basis(parameters, profile.covariance(parameters), profile.sensitivities(parameters));
        }
    }

    private final Basis basis;
    private final double[] slopes;
    private final double modelErrorHz;
    private final double samplingErrorHz;
    private final double sigmaHz;

    Budget(Basis basis, double[] slopes, double modelErrorHz, double samplingErrorHz) {
        this.basis = basis;
        this.slopes = slopes;
        this.modelErrorHz = modelErrorHz;
        this.samplingErrorHz = samplingErrorHz;
        this.sigmaHz = Math.sqrt(
                Math.max(0, parameterVariance()) + modelErrorHz * modelErrorHz + samplingErrorHz * samplingErrorHz);
    }

    public double sigmaHz() {
        return sigmaHz;
    }

    /** Signed, because it largely cancels between like cycles. */
    public double modelErrorHz() {
        return modelErrorHz;
    }

    /**
     * Hertz for each source, largest first: a parameter's key, {@link #MODEL} or {@link #SAMPLING}. The squares add up
     * to the variance. For independent parameters each is slope times sigma. Fitted ones largely cancel, so there the
     * variance is shared out by how closely the correction's error follows each.
     */
    public Map<String, Double> bySource() {
        double[] weights = new double[slopes.length];
        double variance = parameterVariance();
        double totalWeight = 0;
        for (int i = 0; i < slopes.length; i++) {
            double own = basis.covariance()[i][i];
            weights[i] = own > 0 ? covarianceWithShift(i) * covarianceWithShift(i) / own : 0;
            totalWeight += weights[i];
        }
        Map<String, Double> sources = new LinkedHashMap<>();
        for (int i = 0; i < slopes.length; i++) {
            if (basis.covariance()[i][i] > 0) {
                sources.put(
                        basis.parameters().get(i).key(),
                        variance > 0 ? Math.sqrt(variance * weights[i] / totalWeight) : 0);
            }
        }
        return largestFirst(withModel(sources));
    }

    /**
     * Hertz for each cause: first {@link #STATISTICS}, the calibration's own noise (type A); then, largest first, the key
     * of each prior or held value that the correction still rests on, and {@link #MODEL} and {@link #SAMPLING} (type B).
     * The squares add up to the variance. Before a fit, the statistics are 0 and each key has slope times sigma.
     *
     * <p>With the fit's covariance Σ, the priors' sigmas σ_k and the slopes t, let u = Σt. Prior k then gives
     * (u_k/σ_k)², and the statistics are what remains of tᵀΣt.
     */
    public Map<String, Double> byCause() {
        Map<String, Double> causes = new LinkedHashMap<>();
        basis.sensitivities().forEach((parameter, moves) -> causes.put(parameter.key(), Math.abs(dot(moves, slopes))));
        double variance = Math.max(0, parameterVariance());
        double assumed =
                causes.values().stream().mapToDouble(hertz -> hertz * hertz).sum();
        if (assumed > variance) {
            // Only rounding, or a sigma that was edited after the fit, can do this.
            causes.replaceAll((key, hertz) -> hertz * Math.sqrt(variance / assumed));
        }
        boolean hasStatistics = variance - assumed > ROUNDING * variance;
        causes.put(STATISTICS, hasStatistics ? Math.sqrt(variance - assumed) : 0);
        return largestFirst(withModel(causes));
    }

    /** The budget of a quantity that differs from this one only in its slope for one parameter. */
    public Budget plusSlope(Parameter parameter, double extraSlope) {
        double[] changed = slopes.clone();
        int index = basis.parameters().indexOf(parameter);
        if (index >= 0) {
            changed[index] += extraSlope;
        }
        return new Budget(basis, changed, modelErrorHz, samplingErrorHz);
    }

    private Map<String, Double> withModel(Map<String, Double> rows) {
        rows.put(MODEL, Math.abs(modelErrorHz));
        if (samplingErrorHz > 0) {
            rows.put(SAMPLING, samplingErrorHz);
        }
        return rows;
    }

    /** The statistics, if they are there, stay in front. */
    private static Map<String, Double> largestFirst(Map<String, Double> rows) {
        Map<String, Double> sorted = new LinkedHashMap<>();
        rows.entrySet().stream()
                .sorted(Comparator.comparing(
                                (Map.Entry<String, Double> row) -> !row.getKey().equals(STATISTICS))
                        .thenComparing(
                                Map.Entry.<String, Double>comparingByValue().reversed()))
                .forEach(row -> sorted.put(row.getKey(), row.getValue()));
        return sorted;
    }

    private double parameterVariance() {
        double variance = 0;
        for (int i = 0; i < slopes.length; i++) {
            variance += slopes[i] * covarianceWithShift(i);
        }
        return variance;
    }

    private double covarianceWithShift(int parameter) {
        return dot(basis.covariance()[parameter], slopes);
    }

    /** Averages budgets. Those of different profiles are taken as fully correlated, which never understates. */
    public static final class Mean {
        private final List<Part> parts = new ArrayList<>();
        private long count;

        public void add(Budget budget) {
            if (parts.isEmpty() || !parts.get(parts.size() - 1).takes(budget)) {
                parts.add(new Part(budget.basis));
            }
            parts.get(parts.size() - 1).add(budget);
            count++;
        }

        public double sigmaHz() {
            return parts.stream()
                    .mapToDouble(part -> part.dividedBy(count).sigmaHz())
                    .sum();
        }

        /** As {@link Budget#bySource}. */
        public Map<String, Double> bySource() {
            Map<String, Double> sources = new LinkedHashMap<>();
            parts.forEach(part -> part.dividedBy(count)
                    .bySource()
                    .forEach((source, hertz) -> sources.merge(source, hertz, Double::sum)));
            return sources;
        }

        /** As {@link Budget#byCause}. */
        public Map<String, Double> byCause() {
            Map<String, Double> causes = new LinkedHashMap<>();
            parts.forEach(part ->
                    part.dividedBy(count).byCause().forEach((cause, hertz) -> causes.merge(cause, hertz, Double::sum)));
            return largestFirst(causes);
        }
    }

    private static final class Part {
        private final Basis basis;
        private final double[] slopes;
        private double modelErrorHz;
        private double samplingErrorHz;

        Part(Basis basis) {
            this.basis = basis;
            this.slopes = new double[basis.parameters().size()];
        }

        boolean takes(Budget budget) {
            return budget.basis.covariance() == basis.covariance();
        }

        void add(Budget budget) {
            for (int i = 0; i < slopes.length; i++) {
                slopes[i] += budget.slopes[i];
            }
            modelErrorHz += Math.abs(budget.modelErrorHz);
            samplingErrorHz += budget.samplingErrorHz;
        }

        Budget dividedBy(long count) {
            return new Budget(
                    basis,
                    Arrays.stream(slopes).map(sum -> sum / count).toArray(),
                    modelErrorHz / count,
                    samplingErrorHz / count);
        }
    }
}
