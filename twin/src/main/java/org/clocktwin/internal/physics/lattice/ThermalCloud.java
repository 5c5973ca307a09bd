package org.clocktwin.internal.physics.lattice;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.clocktwin.internal.physics.problem.BeyondModelException;
import org.clocktwin.internal.physics.problem.Species;
import org.clocktwin.internal.physics.problem.Trap;

/**
 * Atoms in thermal modes of a harmonic site (Rey et al., sections II C and VII A). Two atoms overlap by Eqs. 4 and 5,
 * here with an axial term, and each has the Rabi frequency of Eq. 7:
 *
 * <pre>
 * S = s_x s_y s_z        P = s_z(s_x p_y + p_x s_y) + (ν_z/ν_r) s_x s_y p_z        Ω ∝ L_nx(η_x²) L_nz(η_z²)
 * </pre>
 */
public final class ThermalCloud implements CouplingDistribution {
    /** Past this the Lamb–Dicke expansion, and with it the mean Rabi frequency, means little. */
    private static final double MAX_RABI_SPREAD = 1;

    private final ThermalAxis radial;
    private final ThermalAxis axial;
    private final double aspect;
    private final double[] rabiOfX;
    private final double[] rabiOfZ;

    /** Throws {@link BeyondModelException} if the cloud is too cold or too warm for thermal modes. */
    public ThermalCloud(Species species, Trap trap) {
        radial = ThermalAxis.of(radialMode(trap));
        axial = ThermalAxis.of(axialMode(trap));
        aspect = trap.axialFrequencyHz() / trap.radialFrequencyHz();
        if (radialMode(trap) < 1) {
            throw new BeyondModelException("An atom-by-atom model needs a thermal cloud, and"
                    + " lattice.radial_temperature_uk leaves most atoms in the lowest radial mode.");
        }
        if (!(rabiSpread(species, trap) <= MAX_RABI_SPREAD)) {
            throw new BeyondModelException("The atoms' Rabi frequencies differ by more than their mean: check"
                    + " lattice.misalignment_mrad and the temperatures.");
        }
        rabiOfX = radial.relativeRabi(radialLambDickeSquared(species, trap));
        rabiOfZ = axial.relativeRabi(axialLambDickeSquared(species, trap));
    }

    /** The standard deviation of the atoms' Rabi frequencies over their mean. */
    public static double rabiSpread(Species species, Trap trap) {
        return Math.sqrt(meanSquareRelativeRabi(radialLambDickeSquared(species, trap), radialMode(trap))
                        * meanSquareRelativeRabi(axialLambDickeSquared(species, trap), axialMode(trap))
                - 1);
    }

    /** The thermal mean of the p-wave overlap, over the axial factor of the lowest band, as the paper counts it. */
    public double meanPWave() {
        return Math.sqrt(2 * Math.PI) * meanPOverlap();
    }

    private double meanPOverlap() {
        return radial.meanS() * (2 * axial.meanS() * radial.meanP() + aspect * radial.meanS() * axial.meanP());
    }

    @Override
    public SiteCouplings draw(int atoms, IntToDoubleFunction quantile) {
        int[] x = levels(atoms, quantile, 0);
        int[] y = levels(atoms, quantile, 1);
        int[] z = levels(atoms, quantile, 2);
        double perP = 1 / meanPOverlap();
        double perS = 1 / (radial.meanS() * radial.meanS() * axial.meanS());
        double[] rabi = new double[atoms];
        Arrays.setAll(rabi, j -> rabiOfX[x[j]] * rabiOfZ[z[j]]);
        return new SiteCouplings(
                (j, k) -> {
                    double sx = radial.s(x[j], x[k]);
                    double sy = radial.s(y[j], y[k]);
                    double inPlane = sx * radial.p(y[j], y[k]) + radial.p(x[j], x[k]) * sy;
                    return perP * (axial.s(z[j], z[k]) * inPlane + aspect * sx * sy * axial.p(z[j], z[k]));
                },
                (j, k) -> perS * radial.s(x[j], x[k]) * radial.s(y[j], y[k]) * axial.s(z[j], z[k]),
                rabi);
    }

    private static int[] levels(int atoms, IntToDoubleFunction quantile, int axis) {
        int[] levels = new int[atoms];
        Arrays.setAll(levels, j -> ThermalAxis.level(quantile.applyAsDouble(QUANTILES_PER_ATOM * j + axis)));
        return levels;
    }

    /** The thermal mean of Lₙ(η²)² over the square of that of Lₙ(η²): Bessel's I₀ of 2η²√(n̄(n̄+1)). */
    private static double meanSquareRelativeRabi(double lambDickeSquared, double meanMode) {
        double quarterSquare = lambDickeSquared * lambDickeSquared * meanMode * (meanMode + 1);
        double sum = 1;
        double term = 1;
        for (int k = 1; term > 1e-16 * sum; k++) {
            term *= quarterSquare / k / k;
            sum += term;
        }
        return sum;
    }

    private static double radialMode(Trap trap) {
        return ThermalAxis.meanMode(trap.radialTemperatureMicrokelvin(), trap.radialFrequencyHz());
    }

    private static double axialMode(Trap trap) {
        return ThermalAxis.meanMode(trap.axialTemperatureMicrokelvin(), trap.axialFrequencyHz());
    }

    private static double radialLambDickeSquared(Species species, Trap trap) {
        double across = StrictMath.sin(1e-3 * trap.misalignmentMilliradians());
        return across * across * species.recoilHz() / trap.radialFrequencyHz();
    }

    private static double axialLambDickeSquared(Species species, Trap trap) {
        return species.recoilHz() / trap.axialFrequencyHz();
    }
}
