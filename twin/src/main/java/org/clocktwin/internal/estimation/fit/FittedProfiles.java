package org.clocktwin.internal.estimation.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.RealMatrix;
import org.clocktwin.internal.estimation.fit.observations.Cell;
import org.clocktwin.internal.estimation.fit.observations.LinePoint;
import org.clocktwin.internal.estimation.fit.solver.FitParameters;
import org.clocktwin.internal.estimation.fit.solver.FitSolution;
import org.clocktwin.internal.estimation.tracking.LaserNoise;
import org.clocktwin.internal.profile.FitRecord;
import org.clocktwin.internal.profile.FittedRanges;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.values.Parameter;
import org.clocktwin.internal.profile.values.Uncertain;
import org.clocktwin.internal.text.Figures;
import org.jspecify.annotations.Nullable;

/** Writes what a fit has found into a profile. */
final class FittedProfiles {
    private FittedProfiles() {}

    /** The profile counts as calibrated. */
    static Profile of(FitSolution solved, SortedMap<Parameter, Double> referenceOffsets, List<Run> runs) {
        FitParameters parameters = solved.parameters();
        List<Parameter> free = parameters.free();
        RealMatrix covariance = solved.covariance();
        double[][] correlation = solved.correlation();
        Profile fitted = parameters.at(solved.pulls());
        SortedMap<Parameter, Uncertain> priors = new TreeMap<>();
        List<FitRecord.Link> correlations = new ArrayList<>();
        for (int i = 0; i < free.size(); i++) {
            Parameter parameter = free.get(i);
            priors.put(parameter, parameters.priors().get(parameter));
            fitted = fitted.with(
                    parameter,
                    new Uncertain(fitted.value(parameter), parameters.unit(i) * Math.sqrt(covariance.getEntry(i, i))));
            for (int j = i + 1; j < free.size(); j++) {
                correlations.add(new FitRecord.Link(parameter, free.get(j), correlation[i][j]));
            }
        }
        if (solved.data().lockCycles() > 0) {
            fitted = laserNoise(solved).into(fitted);
            for (Parameter parameter : LaserNoise.PARAMETERS) {
                priors.put(parameter, parameters.priors().get(parameter));
                fitted = fitted.with(parameter, Figures.rounded(fitted.value(parameter), 3));
            }
        }
        FitRecord record = new FitRecord(
                fitted.model(),
                priors,
                correlations,
                follows(solved),
                referenceOffsets,
                FitRecord.trapOf(fitted.model(), fitted::value),
                FitRecord.initialStateOf(fitted.model(), fitted.setup()),
                solved.data().used().spans().stream()
                        .map(span -> new FitRecord.Data(
                                runs.get(span.run()).source(), span.cycles(), span.from(), span.to()))
                        .toList(),
                ranges(solved));
        return fitted.withFit(record, true);
    }

    /** A profile without a detector calibration has no place for the learned readout noise but in the white noise. */
    private static LaserNoise laserNoise(FitSolution solved) {
        LaserNoise laser = solved.noise().laser();
        if (solved.parameters().priors().setup().knowsAtomsPerCount()) {
            return laser;
        }
        double readoutVarianceHz2 = solved.data().lines().stream()
                .flatMap(line -> line.points().stream())
                .mapToDouble(LinePoint::readoutVarianceHz2)
                .average()
                .orElse(0);
        double excess = Math.max(0, Math.pow(solved.noise().readoutFactor(), 2) - 1);
        return new LaserNoise(
                Math.sqrt(laser.whiteHz() * laser.whiteHz() + excess * readoutVarianceHz2),
                laser.walkHzPerRootSecond(),
                laser.correlatedHz(),
                laser.correlationSeconds(),
                laser.stateWalkHzPerRootSecond());
    }

    private static List<FitRecord.Link> follows(FitSolution solved) {
        List<Parameter> free = solved.parameters().free();
        List<FitRecord.Link> follows = new ArrayList<>();
        for (Parameter held : solved.parameters().priors().uncertain()) {
            if (!free.contains(held)) {
                double[] moved = solved.follow(held);
                IntStream.range(0, free.size())
                        .forEach(i -> follows.add(new FitRecord.Link(free.get(i), held, moved[i])));
            }
        }
        return follows;
    }

    private static @Nullable FittedRanges ranges(FitSolution solved) {
        List<Cell> cells = solved.clockCells();
        if (cells.isEmpty()) {
            return null;
        }
        Profile profile = solved.residuals().profile();
        DoubleStream densities = cells.stream()
                .mapToDouble(cell -> FittedRanges.density(
                        cell.count() - profile.detector().offset(), cell.query().conditions()));
        // A shift that was measured against an empty lattice covers every lower density.
        boolean reachesZero =
                solved.data().direct().stream().anyMatch(direct -> !direct.isMonitor() && direct.reference() == null);
        return new FittedRanges(
                FittedRanges.Interval.of(reachesZero ? DoubleStream.concat(densities, DoubleStream.of(0)) : densities),
                profile.hasDepth()
                        ? FittedRanges.Interval.of(cells.stream()
                                .mapToDouble(
                                        cell -> profile.depthEr(cell.query().conditions())))
                        : null,
                FittedRanges.Interval.of(cells.stream()
                        .mapToDouble(cell -> solved.residuals().solutionOf(cell).pulseAreaPi())));
    }
}
