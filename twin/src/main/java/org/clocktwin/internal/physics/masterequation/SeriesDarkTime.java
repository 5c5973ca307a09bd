package org.clocktwin.internal.physics.masterequation;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import org.clocktwin.internal.compute.Memo;
import org.clocktwin.internal.physics.dynamics.DarkTimeSolver;
import org.clocktwin.internal.physics.dynamics.FringeHarmonics;
import org.clocktwin.internal.physics.dynamics.IdealPulses;
import org.clocktwin.internal.physics.dynamics.SpinTimeSeries;
import org.clocktwin.internal.physics.dynamics.TimeResolution;
import org.clocktwin.internal.physics.lattice.Occupancy;
import org.clocktwin.internal.physics.numerics.ComplexVector;
import org.clocktwin.internal.physics.numerics.WeightedSum;
import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;
import org.clocktwin.internal.physics.problem.StatePopulations;

/**
 * Ideal Ramsey pulses on many atoms that interact weakly, by the {@linkplain DensitySeries series in the density}. Sites
 * of few atoms, and those beyond the series, are left to {@link ExactDarkTime}.
 */
public final class SeriesDarkTime implements DarkTimeSolver {
    /** Up to this many atoms on a site, the jump chains are quicker. */
    private static final int FEW_ATOMS = 64;

    /** An ideal pulse is solved as a real one of this length, in which only the laser acts. */
    private static final double INSTANT_SECONDS = 1e-30;

    private record Sampling(int order, int intervals) {}

    private final CollectiveHamiltonian hamiltonian;
    private final IdealPulses pulses;
    private final ExactDarkTime fallback;
    private final Memo<Sampling, SpinTimeSeries[]> timeSeriesMemo = new Memo<>();
    private final Memo<Integer, FringeHarmonics[]> changesByOrder = new Memo<>();

    public SeriesDarkTime(CollectiveHamiltonian hamiltonian, IdealPulses pulses) {
        this.hamiltonian = hamiltonian;
        this.pulses = pulses;
        this.fallback = new ExactDarkTime(hamiltonian, pulses);
    }

    @Override
    public int siteLimit() {
        return Occupancy.siteLimit(fallback.siteLimit(), atomsWithinSeries());
    }

    @Override
    public SpinTimeSeries timeSeries(Occupancy occupancy, TimeResolution resolution) {
        IntFunction<SpinTimeSeries[]> terms =
                order -> timeSeriesMemo.get(new Sampling(order, resolution.intervals()), this::follow);

        List<DensitySeries.Part> parts = parts(occupancy, terms, SpinTimeSeries::magnitude);
        if (parts.isEmpty()) {
            return fallback.timeSeries(occupancy, resolution);
        }
        SpinTimeSeries sum = new SpinTimeSeries(resolution.intervals());
        addUp(occupancy, parts, terms, sum::add);
        if (DensitySeries.rest(parts) > 0) {
            TimeResolution sameTimes = new TimeResolution(resolution.intervals(), resolution.intervals());
            sum.add(DensitySeries.rest(parts), fallback.timeSeries(occupancy, sameTimes));
        }
        return sum;
    }

    @Override
    public FringeHarmonics changeInDelay(Occupancy occupancy) {
        IntFunction<FringeHarmonics[]> terms = order -> changesByOrder.get(order, this::changes);
        List<DensitySeries.Part> parts = parts(occupancy, terms, FringeHarmonics::magnitude);
        FringeHarmonics sum = new FringeHarmonics(DELAY_HARMONICS);
        addUp(occupancy, parts, terms, sum::add);
        if (DensitySeries.rest(parts) > 0) {
            sum.add(DensitySeries.rest(parts), fallback.changeInDelay(occupancy));
        }
        return sum;
    }

    private double atomsWithinSeries() {
        return hamiltonian.atomsWithin(DensitySeries.MAX_RADIANS, pulses.darkSeconds() + pulses.delaySeconds());
    }

    private <T> List<DensitySeries.Part> parts(
            Occupancy occupancy, IntFunction<T[]> terms, ToDoubleFunction<T> magnitude) {
        boolean hasFallback = occupancy.maxSiteAtoms() <= fallback.siteLimit();
        if (hasFallback && (occupancy.maxSiteAtoms() <= FEW_ATOMS || occupancy.maxSiteAtoms() > atomsWithinSeries())) {
            return List.of();
        }
        return DensitySeries.parts(
                occupancy,
                hasFallback ? occupancy.maxSiteAtoms() / 8 : Integer.MAX_VALUE,
                hasFallback,
                order ->
                        Arrays.stream(terms.apply(order)).mapToDouble(magnitude).toArray());
    }

    private static <T> void addUp(
            Occupancy occupancy, List<DensitySeries.Part> parts, IntFunction<T[]> terms, WeightedSum<T> sum) {
        for (DensitySeries.Part part : parts) {
            double[] weights = BlockBasis.MOMENTS.weights(occupancy, part.order());
            T[] blocks = terms.apply(part.order());
            for (int k = 1; k < blocks.length; k++) {
                sum.add(part.fraction() * weights[k], blocks[k]);
            }
        }
    }

    private SpinTimeSeries[] follow(Sampling sampling) {
        BlockEquation equation = equation(sampling.order());
        SpinTimeSeries[] terms = new SpinTimeSeries[sampling.order() + 1];
        Arrays.setAll(terms, k -> new SpinTimeSeries(sampling.intervals()));
        equation.followInDark(
                pulses.darkSeconds(),
                sampling.intervals(),
                observable -> equation.expectations(observable, pulses.first()),
                k -> terms[k]);
        return terms;
    }

    private FringeHarmonics[] changes(int order) {
        BlockEquation equation = equation(order);
        ComplexVector change = equation.counts();
        equation.backThrough(0, 0, pulses.delaySeconds()).advance(change);
        change.add(-1, equation.counts());
        equation.backThrough(pulses.second().radians() / INSTANT_SECONDS, 0, INSTANT_SECONDS)
                .advance(change);
        equation.backThrough(0, 0, pulses.darkSeconds()).advance(change);
        StatePopulations[][] byPhase = new StatePopulations[order + 1][2 * DELAY_HARMONICS + 1];
        for (int i = 0; i < byPhase[0].length; i++) {
            ComplexVector turned = change.copy();
            equation.turnLaser(turned, FringeHarmonics.phase(i, byPhase[0].length));
            ComplexVector values = equation.expectations(turned, pulses.first());
            for (int k = 0; k <= order; k++) {
                byPhase[k][i] = new StatePopulations(values.re[k], values.im[k]);
            }
        }
        return Arrays.stream(byPhase).map(FringeHarmonics::through).toArray(FringeHarmonics[]::new);
    }

    private BlockEquation equation(int order) {
        return new BlockEquation(hamiltonian, new BlockEquation.Truncation(BlockBasis.MOMENTS, order));
    }
}
