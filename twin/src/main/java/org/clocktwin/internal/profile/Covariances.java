package org.clocktwin.internal.profile;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/** Puts a profile's sigmas and its fit's correlations together. */
final class Covariances {
    private static final double ROUNDING = 1e-9;

    private Covariances() {}

    static double[][] of(Profile profile, List<Parameter> parameters) {
        boolean fitHolds = profile.changedTrapValues().isEmpty();
        Profile source = fitHolds ? profile : profile.beforeFit();
        List<FitRecord.Link> correlations =
                source.fit().map(FitRecord::correlations).orElse(List.of());
        List<FitRecord.Link> follows = source.fit().map(FitRecord::follows).orElse(List.of());

        RealMatrix mixing = MatrixUtils.createRealIdentityMatrix(Parameter.values().length);
        follows.forEach(link -> mixing.setEntry(index(link.from()), index(link.to()), link.value()));
        RealMatrix scaled = mixing.multiply(MatrixUtils.createRealDiagonalMatrix(
                Arrays.stream(Parameter.values()).mapToDouble(source::sigma).toArray()));
        int[] wanted = parameters.stream().mapToInt(Covariances::index).toArray();
        return scaled.multiply(correlationMatrix(correlations))
                .multiply(scaled.transpose())
                .getSubMatrix(wanted, wanted)
                .getData();
    }

    /** Whether any set of quantities could have these correlations. Others would give a negative variance. */
    static boolean arePossible(List<FitRecord.Link> correlations) {
        return Arrays.stream(new EigenDecomposition(correlationMatrix(correlations)).getRealEigenvalues())
                .allMatch(eigenvalue -> eigenvalue > -ROUNDING);
    }

    private static RealMatrix correlationMatrix(List<FitRecord.Link> correlations) {
        RealMatrix matrix = MatrixUtils.createRealIdentityMatrix(Parameter.values().length);
        for (FitRecord.Link link : correlations) {
            matrix.setEntry(index(link.from()), index(link.to()), link.value());
            matrix.setEntry(index(link.to()), index(link.from()), link.value());
        }
        return matrix;
    }

    private static int index(Parameter parameter) {
        return Arrays.asList(Parameter.values()).indexOf(parameter);
    }
}
