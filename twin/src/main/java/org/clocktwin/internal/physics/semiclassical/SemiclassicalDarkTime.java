package org.clocktwin.internal.physics.semiclassical;

import java.util.List;
import org.clocktwin.internal.compute.Memo;
import org.clocktwin.internal.physics.dynamics.DarkTimeSolver;
import org.clocktwin.internal.physics.dynamics.FringeHarmonics;
import org.clocktwin.internal.physics.dynamics.IdealPulses;
import org.clocktwin.internal.physics.dynamics.SpinTimeSeries;
import org.clocktwin.internal.physics.dynamics.TimeResolution;
import org.clocktwin.internal.physics.lattice.Occupancy;
import org.clocktwin.internal.physics.lattice.SiteSizeGrid;
import org.clocktwin.internal.physics.numerics.WeightedSum;
import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;
import org.clocktwin.internal.physics.problem.StatePopulations;

/** Classical spins between ideal pulses: one for the mean field, and a quadrature over the noise for the TWA. */
public final class SemiclassicalDarkTime implements DarkTimeSolver {
    private record Site(int size, int intervals) {}

    private final CollectiveHamiltonian hamiltonian;
    private final IdealPulses pulses;
    private final OperatorOrdering ordering;
    private final SiteSizeGrid sizes;
    private final Memo<Site, SpinTimeSeries> timeSeriesMemo = new Memo<>();
    private final Memo<Integer, FringeHarmonics> changesBySize = new Memo<>();

    public SemiclassicalDarkTime(CollectiveHamiltonian hamiltonian, IdealPulses pulses, OperatorOrdering ordering) {
        this.hamiltonian = hamiltonian;
        this.pulses = pulses;
        this.ordering = ordering;
        this.sizes = new SiteSizeGrid(hamiltonian, pulses.darkSeconds() + pulses.delaySeconds(), SITE_LIMIT);
    }

    @Override
    public int siteLimit() {
        return sizes.siteLimit();
    }

    @Override
    public SpinTimeSeries timeSeries(Occupancy occupancy, TimeResolution resolution) {
        int intervals = resolution.intervals();
        SpinTimeSeries sum = new SpinTimeSeries(intervals);
        WeightedSum<SpinTimeSeries> adder = sum::add;
        adder.addAll(sizes.weights(occupancy), size -> timeSeriesMemo.get(new Site(size, intervals), this::follow));
        return sum;
    }

    @Override
    public FringeHarmonics changeInDelay(Occupancy occupancy) {
        FringeHarmonics sum = new FringeHarmonics(DELAY_HARMONICS);
        WeightedSum<FringeHarmonics> adder = sum::add;
        adder.addAll(sizes.weights(occupancy), size -> changesBySize.get(size, this::change));
        return sum;
    }

    private SpinTimeSeries follow(Site site) {
        return afterFirstPulse(site.size(), WignerQuadrature.DARK_TIME)
                .followInDark(pulses.darkSeconds(), site.intervals());
    }

    private FringeHarmonics change(int size) {
        SpinTrajectories spins = afterFirstPulse(size, WignerQuadrature.DELAY);
        spins.evolveInDark(pulses.darkSeconds());
        StatePopulations[] changes = new StatePopulations[2 * DELAY_HARMONICS + 1];
        for (int i = 0; i < changes.length; i++) {
            SpinTrajectories probed = spins.copy();
            probed.precess(-FringeHarmonics.phase(i, changes.length));
            probed.rotate(pulses.second());
            StatePopulations before = probed.counts();
            probed.awaitDetection(pulses.delaySeconds());
            changes[i] = probed.counts().plus(-1, before);
        }
        return FringeHarmonics.through(changes);
    }

    private SpinTrajectories afterFirstPulse(int size, WignerQuadrature noise) {
        double atoms = sizes.atoms(size);
        List<WignerQuadrature.Kick> kicks = ordering == OperatorOrdering.WIGNER && atoms > 1
                ? noise.kicks(hamiltonian.twistingRate(atoms) * pulses.darkSeconds())
                : WignerQuadrature.NO_NOISE;
        SpinTrajectories spins = new SpinTrajectories(hamiltonian, ordering, atoms, kicks);
        spins.rotate(pulses.first());
        return spins;
    }
}
