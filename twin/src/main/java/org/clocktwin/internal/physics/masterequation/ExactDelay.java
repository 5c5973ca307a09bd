package org.clocktwin.internal.physics.masterequation;

import com.github.benmanes.caffeine.cache.Cache;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.clocktwin.internal.compute.Caches;
import org.clocktwin.internal.compute.Memo;
import org.clocktwin.internal.physics.dynamics.DarkTimeSolver;
import org.clocktwin.internal.physics.dynamics.FringeHarmonics;
import org.clocktwin.internal.physics.dynamics.IdealPulses;
import org.clocktwin.internal.physics.lattice.Occupancy;
import org.clocktwin.internal.physics.numerics.ComplexVector;
import org.clocktwin.internal.physics.numerics.Phasor;
import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;
import org.clocktwin.internal.physics.problem.StatePopulations;

/**
 * The atoms lost between an ideal second pulse and the detection, by the master equation.
 *
 * <p>The loss is a function of the state after the pulse. Turned back through the pulse it has coherences of every
 * order, and each is carried back through the dark time by its own jump chain. Order k is the fringe's harmonic k.
 */
final class ExactDelay {
    private static final int ORDERS = DarkTimeSolver.DELAY_HARMONICS + 1;
    private static final Cache<Setting, Loss> SHARED =
            Caches.ofDoubles(4_000_000, loss -> 4 * ORDERS * loss.excited[0].size());

    /** Everything but the first pulse. The steps are those of the delay, and then of each order in the dark time. */
    private record Setting(
            CollectiveHamiltonian hamiltonian,
            Phasor second,
            double darkSeconds,
            double delaySeconds,
            int maxSiteAtoms,
            List<Pade> steps) {}

    /** The change of each count, by order, as an observable just after the first pulse. */
    private static final class Loss {
        final ComplexVector[] excited = new ComplexVector[ORDERS];
        final ComplexVector[] ground = new ComplexVector[ORDERS];
    }

    private final CollectiveHamiltonian hamiltonian;
    private final IdealPulses pulses;
    private final Memo<Setting, FringeHarmonics[]> solved = new Memo<>();

    ExactDelay(CollectiveHamiltonian hamiltonian, IdealPulses pulses) {
        this.hamiltonian = hamiltonian;
        this.pulses = pulses;
    }

    /** The change of the counts, for each loaded atom. */
    FringeHarmonics change(Occupancy occupancy) {
        List<Pade> steps = new ArrayList<>();
        steps.add(JumpChain.steps(hamiltonian, 0, occupancy, pulses.delaySeconds(), 1));
        for (int order = 0; order < ORDERS; order++) {
            steps.add(JumpChain.steps(hamiltonian, order, occupancy, pulses.darkSeconds(), 1));
        }
        int maxSiteAtoms = occupancy.maxSiteAtomsRoundedUp();
        Setting setting = new Setting(
                hamiltonian, pulses.second(), pulses.darkSeconds(), pulses.delaySeconds(), maxSiteAtoms, steps);
        FringeHarmonics[] sites = solved.get(setting, this::sites);
        FringeHarmonics sum = new FringeHarmonics(DarkTimeSolver.DELAY_HARMONICS);
        occupancy.addUp(atoms -> sites[atoms], sum::add);
        return sum;
    }

    private FringeHarmonics[] sites(Setting setting) {
        Loss loss = SHARED.get(setting, ExactDelay::solve);
        Binomials start = new Binomials(pulses.excitation(), setting.maxSiteAtoms());
        FringeHarmonics[] sites = new FringeHarmonics[setting.maxSiteAtoms() + 1];
        Arrays.setAll(sites, atoms -> site(loss, start, atoms));
        return sites;
    }

    private FringeHarmonics site(Loss loss, Binomials start, int atoms) {
        FringeHarmonics change = new FringeHarmonics(DarkTimeSolver.DELAY_HARMONICS);
        double tagged = 1;
        for (int order = 0; order < ORDERS && order <= atoms; order++) {
            int others = atoms - order;
            double weight = order == 0 ? 1 : 2 * tagged;
            change.add(
                    order,
                    new StatePopulations(
                            weight * start.mean(loss.excited[order].re, others),
                            weight * start.mean(loss.ground[order].re, others)),
                    new StatePopulations(
                            weight * start.mean(loss.excited[order].im, others),
                            weight * start.mean(loss.ground[order].im, others)));
            tagged *= others * pulses.first().sin() / 2;
        }
        return change;
    }

    private static Loss solve(Setting setting) {
        int maxSiteAtoms = setting.maxSiteAtoms();
        Loss loss = new Loss();
        Arrays.setAll(loss.excited, order -> new ComplexVector(JumpChain.index(0, maxSiteAtoms - order + 1)));
        Arrays.setAll(loss.ground, order -> new ComplexVector(loss.excited[order].size()));
        ComplexVector change = JumpChain.counts(maxSiteAtoms);
        JumpChain.of(setting.hamiltonian(), 0, maxSiteAtoms)
                .carryBack(change, setting.delaySeconds(), setting.steps().get(0));
        change.add(-1, JumpChain.counts(maxSiteAtoms));
        Phasor half = setting.second().half();
        double[][] rotation = {{1}};
        for (int atoms = 1; atoms <= maxSiteAtoms; atoms++) {
            rotation = withOneMoreAtom(rotation, half);
            turnBack(change, rotation, loss);
        }
        for (int order = 0; order < ORDERS; order++) {
            JumpChain chain = JumpChain.of(setting.hamiltonian(), order, maxSiteAtoms);
            Pade pade = setting.steps().get(order + 1);
            chain.carryBack(loss.excited[order], setting.darkSeconds(), pade);
            chain.carryBack(loss.ground[order], setting.darkSeconds(), pade);
        }
        return loss;
    }

    /** Fills in the bands of Uᵀ·change·U for one atom number. The change comes as e + ig. */
    private static void turnBack(ComplexVector change, double[][] rotation, Loss loss) {
        int atoms = rotation.length - 1;
        int row = JumpChain.index(0, atoms);
        for (int e = 0; e <= atoms; e++) {
            double ladder = 1;
            for (int order = 0; order < ORDERS && e + order <= atoms; order++) {
                int state = JumpChain.index(e, atoms - order - e);
                for (int after = 0; after <= atoms; after++) {
                    double element = rotation[e + order][after] * rotation[e][after] / ladder;
                    loss.excited[order].re[state] += element * change.re[row + after];
                    loss.ground[order].re[state] += element * change.im[row + after];
                }
                ladder *= Math.sqrt((e + order + 1.0) * (atoms - e - order));
            }
        }
    }

    /** Wigner's matrix, by excited atoms before and after, from that of one atom fewer (Risbo's recursion). */
    private static double[][] withOneMoreAtom(double[][] fewer, Phasor half) {
        int atoms = fewer.length;
        double[] root = IntStream.rangeClosed(0, atoms).mapToDouble(Math::sqrt).toArray();
        double[][] more = new double[atoms + 1][atoms + 1];
        for (int before = 0; before < atoms; before++) {
            for (int after = 0; after < atoms; after++) {
                double stays = fewer[before][after] / atoms * half.cos();
                double flips = fewer[before][after] / atoms * half.sin();
                more[before][after] += root[atoms - before] * root[atoms - after] * stays;
                more[before][after + 1] += root[atoms - before] * root[after + 1] * flips;
                more[before + 1][after] -= root[before + 1] * root[atoms - after] * flips;
                more[before + 1][after + 1] += root[before + 1] * root[after + 1] * stays;
            }
        }
        return more;
    }
}
