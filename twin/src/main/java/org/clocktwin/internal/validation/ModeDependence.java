package org.clocktwin.internal.validation;

import java.util.List;
import org.clocktwin.internal.physics.lattice.ModeOverlaps;
import org.clocktwin.internal.physics.lattice.ThermalCloud;
import org.clocktwin.internal.physics.problem.Species;
import org.clocktwin.internal.physics.problem.Trap;

/** How the overlaps depend on the modes, and how little their thermal mean depends on the temperature. */
final class ModeDependence {
    private static final int MODE = 20;

    private ModeDependence() {}

    static Findings findings() {
        ModeOverlaps overlaps = new ModeOverlaps(4000);
        List<Double> others = Curve.evenly(0, 200, 201);
        Curve s = Curve.of("s × 100", others, other -> 100 * overlaps.s(MODE, (int) Math.round(other)));
        Curve p = Curve.of("p", others, other -> overlaps.p(MODE, (int) Math.round(other)));
        List<Double> temperatures = Curve.evenly(1, 10, 10);
        Curve frozen = Curve.of("⟨P⟩, lowest band", temperatures, uk -> meanP(Cases.flatTrap(uk)));
        Curve bands = Curve.of("⟨P⟩, thermal bands", temperatures, uk -> meanP(warmTrap(uk)))
                .dashed();
        Curve spread =
                Curve.of("Rabi spread", temperatures, uk -> ThermalCloud.rabiSpread(Species.YB171, warmTrap(uk)));
        return new Findings(
                "The overlaps of mode 20 with other modes along one axis; and thermal means in the ytterbium trap,"
                        + " with the laser misaligned by 5 mrad.",
                List.of(
                        new Chart(
                                "Overlaps with mode 20",
                                "other mode",
                                "overlap",
                                List.of(s, p),
                                "p vanishes within one mode."),
                        new Chart(
                                "Thermal means",
                                "temperature (µK)",
                                "⟨P⟩, or spread over mean",
                                List.of(frozen, bands, spread),
                                "The paper's ⟨P⟩ keeps the atoms in the lowest axial band. The dashed curve lets them"
                                        + " warm up along the axis too.")),
                List.of(
                        Check.near(
                                "For distant modes, p grows as the square root of the mode number.",
                                "exponent between modes 1000 and 4000",
                                Math.log(overlaps.p(MODE, 4000) / overlaps.p(MODE, 1000)) / Math.log(4),
                                0.5,
                                0.02),
                        Check.near(
                                "For distant modes, s falls as one over the square root of their distance.",
                                "exponent between modes 1000 and 4000",
                                Math.log(overlaps.s(MODE, 4000) / overlaps.s(MODE, 1000)) / Math.log(4),
                                -0.5,
                                0.02),
                        Check.atMost(
                                "⟨P⟩ hardly depends on the temperature.",
                                "range over 1 to 10 µK in the lowest band, as a fraction of the value",
                                frozen.range() / frozen.last(),
                                0.05),
                        Check.atLeast(
                                "The spread of the Rabi frequencies grows with the temperature.",
                                "spread at 10 µK over that at 1 µK",
                                spread.last() / spread.first(),
                                2)));
    }

    private static double meanP(Trap trap) {
        return new ThermalCloud(Species.YB171, trap).meanPWave();
    }

    /** Thermal along every axis, with the laser misaligned by 5 mrad. */
    private static Trap warmTrap(double microkelvin) {
        return Cases.ytterbiumTrap(microkelvin, microkelvin, 5);
    }
}
