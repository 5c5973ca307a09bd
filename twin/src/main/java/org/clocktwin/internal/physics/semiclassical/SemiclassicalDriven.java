package org.clocktwin.internal.physics.semiclassical;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.clocktwin.internal.compute.ParallelMemo;
import org.clocktwin.internal.compute.Progress;
import org.clocktwin.internal.physics.dynamics.DetuningGrid;
import org.clocktwin.internal.physics.dynamics.DetuningOutcome;
import org.clocktwin.internal.physics.dynamics.DrivenSiteSolver;
import org.clocktwin.internal.physics.dynamics.FringeHarmonics;
import org.clocktwin.internal.physics.dynamics.PulseTimeline;
import org.clocktwin.internal.physics.dynamics.SpinTimeSeries;
import org.clocktwin.internal.physics.lattice.Occupancy;
import org.clocktwin.internal.physics.lattice.SiteSizeGrid;
import org.clocktwin.internal.physics.numerics.Phasor;
import org.clocktwin.internal.physics.numerics.WeightedSum;
import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;
import org.clocktwin.internal.physics.problem.Problem;

/** Classical spins with the laser on. */
public final class SemiclassicalDriven implements DrivenSiteSolver {
    /** The most atoms on one site, however strongly they interact. */
    private static final int SITE_LIMIT = 256;

    /**
     * A Rabi pulse rotates part of the projection noise out of the twisting axis. This fraction of the phase winding
     * remains.
     */
    private static final double RABI_WINDING = 0.6;

    /**
     * The loss terms have a kink where a population passes zero, which needs quadrature nodes too. A Rabi pulse soon
     * moves a full site away from it, so there the weight is divided by the atoms.
     */
    private static final double KINK_WEIGHT = 60;

    // Typical values, to estimate the work.
    private static final double RADIANS_PER_STEP = 0.15;
    private static final double SECONDS_PER_STEP = 4e-8;

    /** A node of the detuning grid, and one of the grid of sizes. */
    private record Site(int node, int size) {}

    private final CollectiveHamiltonian hamiltonian;
    private final OperatorOrdering ordering;
    private final PulseTimeline timeline;
    private final double delaySeconds;
    private final DetuningGrid grid;
    private final SiteSizeGrid sizes;
    private final Progress progress;
    private final ParallelMemo<Site, DetuningOutcome> outcomes;

    public SemiclassicalDriven(Problem problem, OperatorOrdering ordering, Progress progress) {
        this.hamiltonian = CollectiveHamiltonian.of(problem);
        this.ordering = ordering;
        this.timeline = PulseTimeline.of(problem.sequence());
        this.delaySeconds = problem.detection().delaySeconds();
        this.grid = ordering == OperatorOrdering.WIGNER ? DetuningGrid.coarse(timeline) : DetuningGrid.fine(timeline);
        this.sizes = new SiteSizeGrid(hamiltonian, timeline.seconds() + delaySeconds, SITE_LIMIT);
        this.progress = progress;
        this.outcomes = new ParallelMemo<>(ParallelMemo.ALL_CORES, this::solve);
    }

    @Override
    public DetuningGrid grid() {
        return grid;
    }

    @Override
    public int siteLimit() {
        return sizes.siteLimit();
    }

    @Override
    public double estimatedSeconds(Occupancy occupancy) {
        double[] weights = sizes.weights(occupancy);
        double steps = 0;
        for (int size = 1; size < weights.length; size++) {
            if (weights[size] != 0) {
                double atoms = sizes.atoms(size);
                double collisions =
                        (hamiltonian.precessionBound(atoms) / 2 + hamiltonian.lossBound(atoms)) * timeline.seconds();
                steps += kicks(size).size() * (timeline.pulseRadians() + collisions) / RADIANS_PER_STEP;
            }
        }
        return SECONDS_PER_STEP * steps;
    }

    @Override
    public String fasterAlternative() {
        return "Check the atom number and the units of the interactions. Of all models, mean-field is the quickest.";
    }

    @Override
    public Occupancy pruned(Occupancy occupancy) {
        return occupancy.withoutCostlyTail();
    }

    @Override
    public void prepare(int[] nodes, Occupancy occupancy) {
        double[] weights = sizes.weights(occupancy);
        List<Site> sites = new ArrayList<>();
        for (int node : nodes) {
            for (int size = 1; size < weights.length; size++) {
                if (weights[size] != 0) {
                    sites.add(new Site(node, size));
                }
            }
        }
        outcomes.computeAll(sites, progress, "Classical trajectories");
    }

    @Override
    public IntFunction<DetuningOutcome> outcomes(Occupancy occupancy, Occupancy fullest) {
        double[] weights = sizes.weights(occupancy);
        return node -> {
            DetuningOutcome sum = DetuningOutcome.blank(timeline, node, 0);
            WeightedSum<DetuningOutcome> adder = sum::add;
            adder.addAll(weights, size -> outcomes.get(new Site(node, size)));
            return sum;
        };
    }

    private List<WignerQuadrature.Kick> kicks(int size) {
        double atoms = sizes.atoms(size);
        // A lone atom's equations are linear, so its noise averages out.
        if (ordering == OperatorOrdering.MEAN_FIELD || atoms == 1) {
            return WignerQuadrature.NO_NOISE;
        }
        double winding = hamiltonian.twistingRate(atoms) * timeline.seconds();
        double kinks = KINK_WEIGHT * hamiltonian.pairLossBound() * (timeline.seconds() + delaySeconds);
        return WignerQuadrature.DRIVEN.fewestKicks(
                winding,
                timeline.isRabi() ? Math.max(RABI_WINDING * winding, kinks / atoms) : Math.max(winding, kinks));
    }

    private DetuningOutcome solve(Site site) {
        double detuning = grid.radiansPerSecond(site.node());
        double pulseSeconds = timeline.pulseSeconds();
        SpinTrajectories spins =
                new SpinTrajectories(hamiltonian, ordering, sizes.atoms(site.size()), kicks(site.size()));
        if (timeline.startsExcited()) {
            spins.rotate(new Phasor(-1, 0));
        }
        SpinTimeSeries timeSeries = new SpinTimeSeries(0);
        if (timeline.isRabi()) {
            timeSeries = spins.followPulse(timeline.firstRadians() / pulseSeconds, detuning, pulseSeconds);
        } else {
            spins.drive(timeline.firstRadians() / pulseSeconds, detuning, pulseSeconds);
            if (site.node() == 0) {
                timeSeries = spins.copy().followInDark(timeline.darkSeconds(), PulseTimeline.INTERVALS);
            }
            spins.evolveInDark(timeline.darkSeconds());
            spins.precess(-detuning * timeline.darkSeconds());
        }
        if (timeline.hasSecondPulse()) {
            spins.drive(timeline.secondRadians() / pulseSeconds, detuning, pulseSeconds);
        }
        spins.awaitDetection(delaySeconds);
        return new DetuningOutcome(timeSeries, FringeHarmonics.constant(spins.counts()));
    }
}
