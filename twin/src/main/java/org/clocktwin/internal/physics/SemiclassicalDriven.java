package org.clocktwin.internal.physics;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** Classical spins with the laser on. */
final class SemiclassicalDriven implements DrivenSites {
    private record Site(int node, int atoms) {}

    private final Rates rates;
    private final Ordering ordering;
    private final Timeline timeline;
    private final double delaySeconds;
    private final DetuningGrid grid;
    private final Workers<Site, Outcome> outcomes;

    SemiclassicalDriven(Problem problem, Ordering ordering) {
        this.rates = Rates.of(problem);
        this.ordering = ordering;
        this.timeline = Timeline.of(problem.sequence());
        this.delaySeconds = problem.detection().delaySeconds();
        this.grid = ordering == Ordering.WIGNER ? DetuningGrid.coarse(timeline) : DetuningGrid.fine(timeline);
        this.outcomes = new Workers<>(Workers.ALL_CORES, this::solve, site -> Outcome.SIZE);
    }

    @Override
    public DetuningGrid grid() {
        return grid;
    }

    @Override
    public int siteLimit() {
        return 256;
    }

    @Override
    public Occupancy worthSolving(Occupancy occupancy) {
        return occupancy;
    }

    @Override
    public void prepare(int[] nodes, Occupancy occupancy) {
        List<Site> sites = new ArrayList<>();
        for (int node : nodes) {
            occupancy.siteSizes().forEach(atoms -> sites.add(new Site(node, atoms)));
        }
        outcomes.computeAll(sites, Progress.SILENT, "");
    }

    @Override
    public IntFunction<Outcome> outcomes(int node, Occupancy occupancy) {
        return atoms -> outcomes.get(new Site(node, atoms));
    }

    private Outcome solve(Site site) {
        double detuning = grid.radiansPerSecond(site.node());
        double pulseSeconds = timeline.pulseSeconds();
        Spins spins = new Spins(rates, ordering, site.atoms(), Quadrature.DRIVEN, timeline.seconds());
        if (timeline.startsExcited()) {
            spins.rotate(new Turn(-1, 0));
        }
        Course course = Outcome.UNFOLLOWED;
        if (timeline.isRabi()) {
            course = spins.followPulse(timeline.firstRadians() / pulseSeconds, detuning, pulseSeconds);
        } else {
            spins.drive(timeline.firstRadians() / pulseSeconds, detuning, pulseSeconds);
            if (site.node() == 0) {
                course = spins.copy().followInDark(timeline.darkSeconds(), Timeline.INTERVALS);
            }
            spins.evolveInDark(timeline.darkSeconds());
            spins.precess(-detuning * timeline.darkSeconds());
        }
        if (timeline.hasSecondPulse()) {
            spins.drive(timeline.secondRadians() / pulseSeconds, detuning, pulseSeconds);
        }
        spins.awaitDetection(delaySeconds);
        return new Outcome(course, Harmonics.constant(spins.counts()));
    }
}
