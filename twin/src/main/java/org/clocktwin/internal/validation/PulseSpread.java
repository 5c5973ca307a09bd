package org.clocktwin.internal.validation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.clocktwin.internal.physics.lattice.SiteCouplings;
import org.clocktwin.internal.physics.moderesolved.QuantumNoise;
import org.clocktwin.internal.physics.problem.Loading;
import org.clocktwin.internal.physics.problem.Losses;
import org.clocktwin.internal.physics.problem.Problem;
import org.clocktwin.internal.physics.reference.SchroedingerSite;
import org.clocktwin.internal.physics.reference.UnevenPulses;
import org.clocktwin.internal.physics.spectroscopy.LineShape;
import org.clocktwin.internal.physics.spectroscopy.Prediction;

/** Collective collisions between pulses that differ from atom to atom. */
final class PulseSpread {
    private static final double SPREAD = 0.25;
    private static final double WEAK_SECONDS = 0.04;
    private static final int ATOMS = 30;
    private static final List<Integer> SIZES = List.of(2, 6, 12);
    private static final List<Double> SECOND_AREAS = List.of(0.25, 0.5, 0.75);
    private static final List<Double> AREAS = Curve.evenly(0.1, 0.8, 15);

    private final double sampleFraction;

    PulseSpread(double sampleFraction) {
        this.sampleFraction = sampleFraction;
    }

    Findings findings() {
        Curve analytic = shifts(
                "analytic",
                problem -> UnevenPulses.fringe(problem, ATOMS, SPREAD).shiftHz());
        Curve even = shifts(
                "even pulses", problem -> UnevenPulses.fringe(problem, ATOMS, 0).shiftHz());
        Curve twa = shifts("TWA", problem -> sampled(QuantumNoise.OWN, problem).shiftHz());
        Curve meanField = shifts(
                "mean field", problem -> sampled(QuantumNoise.NONE, problem).shiftHz());
        Curve analyticDecay = decay(
                "analytic",
                problem -> UnevenPulses.fringe(problem, ATOMS, SPREAD).peakToPeak());
        Curve twaDecay = decay("TWA", problem -> peakToPeak(QuantumNoise.OWN, problem));
        Curve meanFieldDecay = decay("mean field", problem -> peakToPeak(QuantumNoise.NONE, problem));
        Curve schroedinger = Curve.of(
                "",
                AREAS,
                Cases::excitationAfter,
                area -> 2
                        * Math.PI
                        * new SchroedingerSite(scaled(6, -1.2, area, 0.25), evenlySpread(6))
                                .fringe()
                                .shiftHz());
        return new Findings(
                "Rabi frequencies spread evenly, by 0.25 of their mean. For 2, 6 and 12 atoms, χ(N − 1) = 1 and"
                        + " JN = 0 or −1.2; the spread and the short dark time are our choice there. For 30 atoms,"
                        + " both pulses are equal, the shift is taken at χτ = 0.04, and J = −χ/2 is our choice.",
                List.of(
                        secondPulse("Second pulse, J = 0", 0),
                        secondPulse("Second pulse, JN = −1.2", -1.2),
                        new Chart(
                                "Shift of 30 atoms",
                                "nominal excitation",
                                "shift (χ)",
                                List.of(analytic, twa.points(), meanField.dashed(), even.dashed()),
                                "The analytic solution is of second order in the spread of the areas, which grows with the area."),
                        new Chart(
                                "Fringe of 30 atoms",
                                "χτ (rad)",
                                "peak to peak",
                                List.of(analyticDecay, twaDecay.points(), meanFieldDecay.dashed()),
                                "Both pulses are π/2.")),
                List.of(
                        Check.atMost(
                                "6 and 12 atoms behave alike, and 2 atoms do not.",
                                "largest gap from 6 to 12 atoms over that from 2 to 12, at J = 0",
                                shift(6, 0, 0.25).gapTo(shift(12, 0, 0.25))
                                        / shift(2, 0, 0.25).gapTo(shift(12, 0, 0.25)),
                                1.0 / 3),
                        Check.atMost(
                                "At J = 0 and a first pulse of π/2, the second pulse matters only for 2 atoms.",
                                "its effect on 12 atoms over that on 2",
                                effectOfSecondPulse(12) / effectOfSecondPulse(2),
                                0.2),
                        Check.atMost(
                                "The analytic solution (as we corrected it) solves the Schrödinger equation.",
                                "largest error for 6 atoms, as a fraction of the shift's range",
                                shift(6, -1.2, 0.25).gapTo(schroedinger) / schroedinger.range(),
                                0.05),
                        Check.atMost(
                                "The TWA and the mean field both capture the shift.",
                                "largest gap of either to the analytic shift, as a fraction of its range",
                                Math.max(twa.gapTo(analytic), meanField.gapTo(analytic)) / analytic.range(),
                                0.1),
                        Check.atMost(
                                "The TWA and the analytic solution agree on the fringe's decay.",
                                "largest gap",
                                twaDecay.gapTo(analyticDecay),
                                0.05),
                        Check.atMost(
                                "The mean field misses that decay.",
                                "its loss of fringe over the TWA's",
                                (meanFieldDecay.first() - meanFieldDecay.last()) / (twaDecay.first() - twaDecay.last()),
                                0.2)));
    }

    private static Chart secondPulse(String title, double exchangeTimesAtoms) {
        List<Curve> curves = new ArrayList<>();
        for (int atoms : SIZES) {
            curves.add(shift(atoms, exchangeTimesAtoms, SECOND_AREAS.get(0)));
            curves.add(shift(atoms, exchangeTimesAtoms, SECOND_AREAS.get(1)).dashed());
            curves.add(shift(atoms, exchangeTimesAtoms, SECOND_AREAS.get(2)).points());
        }
        return new Chart(
                title,
                "nominal excitation",
                "shift (χ(N − 1))",
                curves,
                "Second pulse: π/4 lines, π/2 dashes, 3π/4 points.");
    }

    private static double effectOfSecondPulse(int atoms) {
        return Math.abs(shift(atoms, 0, 0.25).at(0.5) - shift(atoms, 0, 0.75).at(0.5));
    }

    private static Curve shift(int atoms, double exchangeTimesAtoms, double secondPi) {
        return Curve.of(
                atoms + " atoms",
                AREAS,
                Cases::excitationAfter,
                area -> 2
                        * Math.PI
                        * UnevenPulses.fringe(scaled(atoms, exchangeTimesAtoms, area, secondPi), atoms, SPREAD)
                                .shiftHz());
    }

    private static Problem scaled(int atoms, double exchangeTimesAtoms, double firstPi, double secondPi) {
        return Cases.twisting(
                Cases.UNIT_HZ / (atoms - 1),
                2 * exchangeTimesAtoms / atoms * Cases.UNIT_HZ,
                0,
                Losses.NONE,
                Cases.ramsey(firstPi, secondPi, WEAK_SECONDS));
    }

    private static Curve shifts(String label, ToDoubleFunction<Problem> shiftHz) {
        return Curve.of(
                label,
                AREAS,
                Cases::excitationAfter,
                area -> shiftHz.applyAsDouble(thirty(area, WEAK_SECONDS)) / Cases.UNIT_HZ);
    }

    private static Curve decay(String label, ToDoubleFunction<Problem> peakToPeak) {
        return Curve.of(label, Curve.evenly(0, 0.3, 11), seconds -> peakToPeak.applyAsDouble(thirty(0.5, seconds)));
    }

    private static Problem thirty(double areaPi, double seconds) {
        return Cases.twisting(Cases.UNIT_HZ, -Cases.UNIT_HZ, 0, Losses.NONE, Cases.ramsey(areaPi, areaPi, seconds));
    }

    private double peakToPeak(QuantumNoise noise, Problem problem) {
        LineShape line = sampled(noise, problem).line();
        double halfPeriodHz = 2 * problem.sequence().lockHalfWidthHz();
        return Math.abs(line.excitationAt(0).orElseThrow()
                - line.excitationAt(halfPeriodHz).orElseThrow());
    }

    private Prediction sampled(QuantumNoise noise, Problem problem) {
        return Cases.sampler(
                        (atoms, quantile) -> evenlySpread(atoms),
                        noise,
                        noise == QuantumNoise.NONE ? 1 : 60_000,
                        sampleFraction)
                .respond(problem)
                .at(new Loading.Site(ATOMS));
    }

    private static SiteCouplings evenlySpread(int atoms) {
        double step = atoms == 1 ? 0 : SPREAD * Math.sqrt(12.0 / (atoms * atoms - 1));
        return SiteCouplings.collective(IntStream.range(0, atoms)
                .mapToDouble(j -> 1 + step * (j - (atoms - 1) / 2.0))
                .toArray());
    }
}
