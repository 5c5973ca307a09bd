package org.clocktwin.internal.physics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.clocktwin.internal.physics.Problems.seeded;
import static org.clocktwin.internal.physics.Problems.ytterbium;

import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The stated sampling error is the scatter between seeds, for every seed and not only on average. */
class SamplingErrorTest {
    private static final Problem YB = ytterbium(InitialState.GROUND, 0.25, 0);
    private static final Loading THIN = new Loading.Lattice(500);
    private static final int SEEDS = 40;

    @Test
    void inAThinLatticeWherePairsMakeAllOfIt() {
        assertHonest(seed -> Problems.solve(Model.MODE_TWA, seeded(YB, seed), THIN));
    }

    @Test
    void inAFullerOneWithFewSamplesAndShortPulses() {
        AtomByAtom sparse = AtomByAtom.of(new ThermalCloud(YB.species(), YB.trap()), Noise.OWN, 600);
        assertHonest(seed -> sparse.respond(seeded(ytterbium(InitialState.GROUND, 0.25, 0.003), seed))
                .at(new Loading.Lattice(2500)));
    }

    @Test
    void inATableThatExtrapolatesFromItsLandmarks() {
        Problem colder = Knob.set(YB, knob -> knob == Knob.RADIAL_TEMPERATURE ? 5 : knob.of(YB));
        assertThat(Landmarks.of(colder, YB).values()).anyMatch(weight -> weight < -2);
        assertHonest(seed -> Model.MODE_TWA
                .tableSolver(seeded(YB, seed), Workbench.BARE)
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
        Rates rates = Rates.of(Knob.set(YB, knob -> knob == Knob.LOSS_EE ? lossPerSecond : knob.of(YB)));
        IdealPulses pulses = IdealPulses.of(Problems.ramsey(areaPi, 0.08), Detection.IDEAL);
        DarkTime darkTime = new SemiclassicalDarkTime(rates, pulses, Ordering.WIGNER);
        Occupancy all = Occupancy.of(YB.trap(), new Loading.Lattice(atoms), 160);
        Occupancy fewer = all.on(new SizeLadder(0.08 * rates.precessionPerAtom(160), 160));
        Resolution resolution = Resolution.of(all, rates, 0.08);
        Course expected = darkTime.course(all, resolution);
        Course actual = darkTime.course(fewer, resolution);
        assertThat(fewer.siteSizes().count()).isLessThan(all.siteSizes().count() * 3 / 4);
        assertThat(actual.finalAtoms()).isCloseTo(expected.finalAtoms(), within(1e-4));
        assertThat(actual.finalContrast()).isCloseTo(expected.finalContrast(), within(2e-4));
        assertThat(Math.sin(actual.phaseGained() - expected.phaseGained()) * expected.finalContrast())
                .isCloseTo(0, within(2e-4));
    }
}
