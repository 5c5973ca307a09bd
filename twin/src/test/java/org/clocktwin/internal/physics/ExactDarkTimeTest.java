package org.clocktwin.internal.physics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.clocktwin.internal.physics.TestProblems.ramsey;
import static org.clocktwin.internal.physics.TestProblems.solve;

import org.apache.commons.math3.complex.Complex;
import org.clocktwin.internal.physics.lattice.Occupancy;
import org.clocktwin.internal.physics.masterequation.Binomials;
import org.clocktwin.internal.physics.masterequation.JumpChain;
import org.clocktwin.internal.physics.masterequation.Pade;
import org.clocktwin.internal.physics.numerics.ComplexVector;
import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;
import org.clocktwin.internal.physics.problem.Detection;
import org.clocktwin.internal.physics.problem.Loading;
import org.clocktwin.internal.physics.problem.Losses;
import org.clocktwin.internal.physics.problem.Problem;
import org.clocktwin.internal.physics.spectroscopy.Prediction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The short cuts of the exact solver cost no accuracy. */
class ExactDarkTimeTest {
    @ParameterizedTest
    @CsvSource({"4, 0.15", "6, 0.7", "8, 1.6", "10, 2.8", "12, 4.3"})
    void thePolesGiveTheExponential(int degree, double radians) {
        Complex z = new Complex(0, radians);
        Complex product = Complex.ONE;
        for (double[] upper : new Pade(degree, 1).upperPoles()) {
            for (Complex pole : new Complex[] {new Complex(upper[0], upper[1]), new Complex(upper[0], -upper[1])}) {
                product = product.multiply(pole.add(z)).divide(pole.subtract(z));
            }
        }
        assertThat(product.subtract(z.exp()).abs()).isLessThan(5e-15);
    }

    @ParameterizedTest
    @CsvSource({"0.02, 30", "0.5, 1000", "0.98, 1000", "0.98, 1400", "0.8, 5000"})
    void theStepsThatALoadingChoosesGiveWhatFarMoreWould(double areaPi, double atoms) {
        CollectiveHamiltonian hamiltonian = CollectiveHamiltonian.of(
                TestProblems.of(TestProblems.SR, TestProblems.EVERY_LOSS, ramsey(areaPi, 0.08)));
        Occupancy occupancy = Occupancy.of(TestProblems.SR_TRAP, new Loading.Lattice(atoms), 448);
        Binomials start = new Binomials((1 - Math.cos(Math.PI * areaPi)) / 2, occupancy.maxSiteAtoms());
        for (int order = 0; order <= 1; order++) {
            JumpChain chain = JumpChain.of(hamiltonian, order, occupancy.maxSiteAtoms());
            ComplexVector error = order == 0 ? JumpChain.counts(occupancy.maxSiteAtoms()) : chain.constant(1);
            ComplexVector fine = error.copy();
            chain.carryBack(error, 0.08, JumpChain.steps(hamiltonian, order, occupancy, 0.08, 1));
            chain.carryBack(fine, 0.08, new Pade(12, 128));
            error.add(-1, fine);
            double sum = 0;
            for (int n = 1; n <= occupancy.maxSiteAtoms(); n++) {
                double ofSite = Math.hypot(start.mean(error.re, n - order), start.mean(error.im, n - order));
                sum += occupancy.sitesPerAtom(n) * (order == 0 ? 1 : n) * ofSite;
            }
            assertThat(sum).isLessThan(1e-11);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 0.5, 0.9})
    void populationsThatSeparateAreThoseOfTheWholeChain(double areaPi) {
        Prediction separate = solve(Model.EXACT, withMixedLoss(0, areaPi), 3000);
        Prediction whole = solve(Model.EXACT, withMixedLoss(1e-200, areaPi), 3000);
        assertThat(separate.meanAtoms()).isCloseTo(whole.meanAtoms(), within(3000 * 1e-12));
        assertThat(separate.finalExcitation()).isCloseTo(whole.finalExcitation(), within(1e-12));
    }

    @Test
    void aDelayTooShortToMatterIsNone() {
        Problem problem = withMixedLoss(0.3, 0.4);
        assertThat(solve(Model.EXACT, TestProblems.detected(problem, new Detection(1e-200, 1, 1)), 1000)
                        .shiftHz())
                .isCloseTo(solve(Model.EXACT, problem, 1000).shiftHz(), within(1e-11));
    }

    private static Problem withMixedLoss(double perSecond, double areaPi) {
        return TestProblems.of(TestProblems.SR, new Losses(0.628, perSecond, 0, 0.3, 0.7, 0), ramsey(areaPi, 0.08));
    }
}
