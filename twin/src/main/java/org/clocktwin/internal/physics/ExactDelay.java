package org.clocktwin.internal.physics;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The atoms lost between an ideal second pulse and the detection, by the master equation.
 *
 * <p>The loss is a function of the state after the pulse. Turned back through the pulse it has coherences of every
 * order, and each is carried back through the dark time by its own jump chain. Order k is the fringe's harmonic k.
 */
final class ExactDelay {
    private static final int ORDERS = DarkTime.DELAY_HARMONICS + 1;
    private static final BoundedCache<Setting, ExactDelay> SHARED =
            new BoundedCache<>(Memo.sharedNumbers(1_000_000), delay -> 4L * ORDERS * delay.excited[0].size());

    /** Everything but the first pulse. */
    private record Setting(Rates rates, Turn second, double darkSeconds, double delaySeconds, int mostAtoms) {}

    private final ComplexVector[] excited = new ComplexVector[ORDERS];
    private final ComplexVector[] ground = new ComplexVector[ORDERS];

    private ExactDelay(Setting setting) {
        int mostAtoms = setting.mostAtoms();
        JumpChain[] chains = new JumpChain[ORDERS];
        Arrays.setAll(chains, order -> new JumpChain(setting.rates(), order, mostAtoms));
        Arrays.setAll(excited, order -> chains[order].observable());
        Arrays.setAll(ground, order -> chains[order].observable());
        ComplexVector change = chains[0].after(ExactDarkTime.counts(mostAtoms), setting.delaySeconds());
        change.add(-1, ExactDarkTime.counts(mostAtoms));
        Turn half = Turn.of(
                StrictMath.atan2(setting.second().sin(), setting.second().cos()) / 2);
        double[][] rotation = {{1}};
        for (int atoms = 1; atoms <= mostAtoms; atoms++) {
            rotation = withOneMoreAtom(rotation, half);
            turnBack(change, rotation);
        }
        Arrays.setAll(excited, order -> chains[order].after(excited[order], setting.darkSeconds()));
        Arrays.setAll(ground, order -> chains[order].after(ground[order], setting.darkSeconds()));
    }

    /** The change of the counts for each site, by the atoms that it starts with. */
    static Harmonics[] changes(Rates rates, IdealPulses pulses, int mostAtoms) {
        Setting setting = new Setting(rates, pulses.second(), pulses.darkSeconds(), pulses.delaySeconds(), mostAtoms);
        ExactDelay delay = SHARED.get(setting, ExactDelay::new);
        Binomials start = new Binomials(pulses.excitation(), mostAtoms);
        Harmonics[] changes = new Harmonics[mostAtoms + 1];
        Arrays.setAll(changes, atoms -> delay.change(start, pulses.first().sin() / 2, atoms));
        return changes;
    }

    private Harmonics change(Binomials start, double coherence, int atoms) {
        Harmonics change = new Harmonics(DarkTime.DELAY_HARMONICS);
        double tagged = 1;
        for (int order = 0; order < ORDERS && order <= atoms; order++) {
            int others = atoms - order;
            double weight = order == 0 ? 1 : 2 * tagged;
            change.add(
                    order,
                    new Counts(
                            weight * start.mean(excited[order].re, others),
                            weight * start.mean(ground[order].re, others)),
                    new Counts(
                            weight * start.mean(excited[order].im, others),
                            weight * start.mean(ground[order].im, others)));
            tagged *= others * coherence;
        }
        return change;
    }

    /** Fills in the bands of Uᵀ·change·U for one atom number. The change comes as e + ig. */
    private void turnBack(ComplexVector change, double[][] rotation) {
        int atoms = rotation.length - 1;
        int row = JumpChain.index(0, atoms);
        for (int e = 0; e <= atoms; e++) {
            double ladder = 1;
            for (int order = 0; order < ORDERS && e + order <= atoms; order++) {
                int state = JumpChain.index(e, atoms - order - e);
                for (int after = 0; after <= atoms; after++) {
                    double element = rotation[e + order][after] * rotation[e][after] / ladder;
                    excited[order].re[state] += element * change.re[row + after];
                    ground[order].re[state] += element * change.im[row + after];
                }
                ladder *= Math.sqrt((e + order + 1.0) * (atoms - e - order));
            }
        }
    }

    /** Wigner's matrix, by excited atoms before and after, from that of one atom fewer (Risbo's recursion). */
    private static double[][] withOneMoreAtom(double[][] fewer, Turn half) {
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
