package org.clocktwin.internal.physics.moderesolved;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.clocktwin.internal.physics.TestProblems.seeded;
import static org.clocktwin.internal.physics.TestProblems.ytterbium;

import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.clocktwin.internal.compute.SolverContext;
import org.clocktwin.internal.physics.Model;
import org.clocktwin.internal.physics.TestProblems;
import org.clocktwin.internal.physics.dynamics.DarkTimeSolver;
import org.clocktwin.internal.physics.dynamics.IdealPulses;
import org.clocktwin.internal.physics.dynamics.SpinTimeSeries;
import org.clocktwin.internal.physics.dynamics.TimeResolution;
import org.clocktwin.internal.physics.lattice.Occupancy;
import org.clocktwin.internal.physics.lattice.SiteSizeSubsampling;
import org.clocktwin.internal.physics.lattice.ThermalCloud;
import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;
import org.clocktwin.internal.physics.problem.Detection;
import org.clocktwin.internal.physics.problem.InitialState;
import org.clocktwin.internal.physics.problem.Loading;
import org.clocktwin.internal.physics.problem.Problem;
import org.clocktwin.internal.physics.semiclassical.OperatorOrdering;
import org.clocktwin.internal.physics.semiclassical.SemiclassicalDarkTime;
import org.clocktwin.internal.physics.spectroscopy.Prediction;
import org.clocktwin.internal.physics.surrogate.SurrogateNodes;
import org.clocktwin.internal.physics.surrogate.SurrogateParameter;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The stated sampling error is the scatter between seeds, for every seed and not only on average. */
@Tag("slow")
class SamplingErrorTest {
    private static final Problem YB = ytterbium(InitialState.GROUND, 0.25, 0);
    private static final Loading THIN = new Loading.Lattice(500);
    private static final int SEEDS = 40;

    @Test
    void inAThinLatticeWherePairsMakeAllOfIt() {
        assertHonest(seed -> TestProblems.solve(Model.MODE_TWA, seeded(YB, seed), THIN));
    }

    @Test
    void inAFullerOneWithFewSamplesAndShortPulses() {
        ModeResolvedSolver sparse =
                ModeResolvedSolver.of(new ThermalCloud(YB.species(), YB.trap()), QuantumNoise.OWN, 600);
        assertHonest(seed -> sparse.respond(seeded(ytterbium(InitialState.GROUND, 0.25, 0.003), seed))
                .at(new Loading.Lattice(2500)));
    }

    @Test
    void inATableThatExtrapolatesFromItsLandmarks() {
        Problem colder =
                SurrogateParameter.set(YB, knob -> knob == SurrogateParameter.RADIAL_TEMPERATURE ? 5 : knob.of(YB));
        assertThat(SurrogateNodes.of(colder, YB).values()).anyMatch(weight -> weight < -2);
        assertHonest(seed -> Model.MODE_TWA
                .tableSolver(seeded(YB, seed), SolverContext.BARE)
                .respond(seeded(colder, seed))
                .at(THIN));
    }

    private static void assertHonest(LongFunction<Prediction> bySeed) {
        List<Prediction> runs =
                LongStream.rangeClosed(1, SEEDS).mapToObj(bySeed).toList();
        DescriptiveStatistics shifts = new DescriptiveStatistics(
                runs.stream().mapToDouble(Prediction::shiftHz).toArray());
        DescriptiveStatistics stated = new DescriptiveStatistics(
                runs.stream().mapToDouble(Prediction::samplingErrorHz).toArray());
        // Forty seeds tell a scatter to 11 %.
        assertThat(shifts.getStandardDeviation() / stated.getQuadraticMean()).isBetween(0.7, 1.35);
        assertThat(stated.getMin()).isGreaterThan(0.7 * stated.getQuadraticMean());
    }

    /** The sizes that a ladder leaves out add an error that no scatter shows, so it has to be far smaller. */
    @ParameterizedTest
    @CsvSource({"0.05, 0, 26000", "0.05, 0, 60000", "0.28, 3.52, 26000", "0.5, 3.52, 60000", "0.9, 0, 20000"})
    void fewerSizesOfSiteSumToTheSame(double areaPi, double lossPerSecond, double atoms) {
        CollectiveHamiltonian hamiltonian = CollectiveHamiltonian.of(
                SurrogateParameter.set(YB, knob -> knob == SurrogateParameter.LOSS_EE ? lossPerSecond : knob.of(YB)));
        IdealPulses pulses = IdealPulses.of(TestProblems.ramsey(areaPi, 0.08), Detection.IDEAL);
        DarkTimeSolver darkTime = new SemiclassicalDarkTime(hamiltonian, pulses, OperatorOrdering.WIGNER);
        Occupancy all = Occupancy.of(YB.trap(), new Loading.Lattice(atoms), 160);
        Occupancy fewer = all.subsampled(new SiteSizeSubsampling(0.08 * hamiltonian.precessionPerAtom(160), 160));
        TimeResolution resolution = TimeResolution.of(all, hamiltonian, 0.08);
        SpinTimeSeries expected = darkTime.timeSeries(all, resolution);
        SpinTimeSeries actual = darkTime.timeSeries(fewer, resolution);
        assertThat(fewer.siteSizes().count()).isLessThan(all.siteSizes().count() * 3 / 4);
        assertThat(actual.finalAtoms()).isCloseTo(expected.finalAtoms(), within(1e-4));
        assertThat(actual.finalContrast()).isCloseTo(expected.finalContrast(), within(2e-4));
        assertThat(Math.sin(actual.phaseGained() - expected.phaseGained()) * expected.finalContrast())
                .isCloseTo(0, within(2e-4));
    }
}
