package org.clocktwin.internal.physics.moderesolved;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clocktwin.internal.physics.dynamics.DetuningGrid;
import org.clocktwin.internal.physics.dynamics.DetuningOutcome;
import org.clocktwin.internal.physics.dynamics.FringeHarmonics;
import org.clocktwin.internal.physics.dynamics.PulseTimeline;
import org.clocktwin.internal.physics.dynamics.SpinTimeSeries;
import org.clocktwin.internal.physics.lattice.CouplingDistribution;
import org.clocktwin.internal.physics.numerics.BlochVectors;
import org.clocktwin.internal.physics.numerics.LatinHypercube;
import org.clocktwin.internal.physics.numerics.Phasor;
import org.clocktwin.internal.physics.problem.BeyondModelException;
import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;
import org.clocktwin.internal.physics.problem.Problem;
import org.clocktwin.internal.physics.problem.StatePopulations;

/**
 * Draws sites and takes them through a sequence, atom by atom.
 *
 * <p>Between Ramsey pulses the detuning only turns the phase. So the first pulse and the dark time are solved once, and
 * the second pulse for a few phases; a grid of detunings then needs to follow only the slow change within the pulses.
 */
final class TrajectorySampler {
    /**
     * Antithetic sampling: each draw runs with its kicks and with their opposites, which cancels most of their scatter.
     * A batch has two sets of draws: in one the real and the imaginary kicks have the same sign, and in the other
     * opposite signs.
     */
    static final int TRAJECTORIES_PER_DRAW = 4;

    private static final double RADIANS_PER_STEP = 0.8;
    private static final double MAX_RUNAWAYS = 0.03;
    private static final int RUNAWAYS_BY_CHANCE = 2;
    private static final double SECONDS_PER_PAIR_AND_STEP = 2e-9;
    private static final int MIN_LANES = 128;
    private static final int MAX_LANES = 512;
    private static final int CACHED_NUMBERS = 100_000;

    private final Problem problem;
    private final CouplingDistribution ensemble;
    private final QuantumNoise noise;
    private final PulseTimeline timeline;
    private final int copies;
    private final int sets;
    private final Phasor[] phases;

    TrajectorySampler(Problem problem, CouplingDistribution ensemble, QuantumNoise noise) {
        this.problem = problem;
        this.ensemble = ensemble;
        this.noise = noise;
        this.copies = noise == QuantumNoise.NONE ? 1 : 2;
        this.sets = copies;
        this.timeline = PulseTimeline.of(problem.sequence());
        phases = new Phasor[2 * highestHarmonic() + 1];
        Arrays.setAll(phases, i -> Phasor.of(-FringeHarmonics.phase(i, phases.length)));
    }

    DetuningGrid grid() {
        if (timeline.isRabi()) {
            return DetuningGrid.of(0.9, timeline.pulseSeconds(), 8);
        }
        return timeline.pulseSeconds() == 0 ? DetuningGrid.SINGLE : DetuningGrid.of(0.25, timeline.pulseSeconds(), 3);
    }

    /** Zero, with room for the time series where it is asked for. */
    DetuningOutcome blankAt(int node) {
        return DetuningOutcome.blank(timeline, node, highestHarmonic());
    }

    /**
     * The mean over each of several batches of draws, less the rare draw that runs away.
     *
     * @param firstBatch selects the random numbers; the further batches count on from it
     */
    List<DetuningOutcome> means(int atoms, double detuning, int firstBatch, int batches, int draws) {
        int dimensions = CouplingDistribution.QUANTILES_PER_ATOM * atoms + 2;
        List<LatinHypercube> hypercube = IntStream.range(sets * firstBatch, sets * (firstBatch + batches))
                .mapToObj(set -> new LatinHypercube(problem.seed(), atoms, set, draws, dimensions))
                .toList();
        List<Tally> tallies = Stream.generate(Tally::new).limit(batches).toList();
        int all = hypercube.size() * draws;
        int groups = (all * copies - 1) / maxLanes(atoms) + 1;
        for (int group = 0; group < groups; group++) {
            int from = (int) ((long) all * group / groups);
            int to = (int) ((long) all * (group + 1) / groups);
            List<TrajectoryStart> lanes = new ArrayList<>();
            for (int i = from; i < to; i++) {
                lanes.addAll(mirrorImages(atoms, hypercube.get(i / draws), i % draws, i / draws % sets == 0 ? 1 : -1));
            }
            AtomTrajectories sites = new AtomTrajectories(problem, lanes, timeline.startsExcited(), RADIANS_PER_STEP);
            List<double[][]> totals = firstPart(sites, detuning);
            totals.addAll(readOut(sites, detuning));
            for (int i = from; i < to; i++) {
                tallies.get(i / draws / sets).add(sites, totals, (i - from) * copies);
            }
        }
        int runaways = all - tallies.stream().mapToInt(tally -> tally.kept).sum();
        if (runaways > RUNAWAYS_BY_CHANCE + MAX_RUNAWAYS * all
                || tallies.stream().anyMatch(tally -> tally.kept == 0)) {
            throw new BeyondModelException("The losses are too strong, over so long a sequence, for noise on single"
                    + " atoms: its trajectories run away. Use the mode-mean-field model, or a collective one.");
        }
        return tallies.stream().map(Tally::mean).toList();
    }

    /** A step costs each atom a fixed part, and one for each of the others. */
    double estimatedSecondsPerDraw(int atoms) {
        CollectiveHamiltonian hamiltonian = CollectiveHamiltonian.of(problem);
        double collisions = (hamiltonian.precessionBound(atoms) + hamiltonian.lossBound(atoms)) * timeline.seconds();
        double steps =
                PulseTimeline.INTERVALS + (phases.length * timeline.pulseRadians() + collisions) / RADIANS_PER_STEP;
        return sets * copies * steps * atoms * (atoms + 15) * SECONDS_PER_PAIR_AND_STEP;
    }

    /** Long rows keep the vector units busy, as long as they all fit the processor's cache. */
    private int maxLanes(int atoms) {
        int rows = AtomTrajectories.rowsFor(problem, atoms);
        return Math.max(MIN_LANES, Math.min(MAX_LANES, CACHED_NUMBERS / rows));
    }

    private List<TrajectoryStart> mirrorImages(int atoms, LatinHypercube hypercube, int draw, int imaginarySign) {
        int modes = CouplingDistribution.QUANTILES_PER_ATOM * atoms;
        // The signs cover the lower half of the quantiles.
        TrajectoryStart first = new TrajectoryStart(
                ensemble.draw(atoms, dimension -> hypercube.quantile(draw, dimension)),
                noise.kicks(atoms, (1 + hypercube.quantile(draw, modes)) / 2, hypercube),
                noise.kicks(atoms, (1 + hypercube.quantile(draw, modes + 1)) / 2, hypercube));
        return copies == 1
                ? List.of(first)
                : List.of(first.mirrored(1, imaginarySign), first.mirrored(-1, -imaginarySign));
    }

    /** The totals at each time of a Rabi pulse, or of the dark time after the first Ramsey pulse. */
    private List<double[][]> firstPart(AtomTrajectories sites, double detuning) {
        int intervals = PulseTimeline.INTERVALS;
        List<double[][]> totals = new ArrayList<>();
        if (!timeline.isRabi()) {
            sites.pulse(timeline.firstRadians(), detuning, timeline.pulseSeconds());
        }
        totals.add(sites.totals());
        for (int sample = 1; sample <= intervals; sample++) {
            if (timeline.isRabi()) {
                sites.pulse(timeline.firstRadians() / intervals, detuning, timeline.pulseSeconds() / intervals);
            } else {
                sites.waitInDark(timeline.darkSeconds() / intervals);
            }
            totals.add(sites.totals());
        }
        return totals;
    }

    /** The totals at the detection, for each phase. */
    private List<double[][]> readOut(AtomTrajectories sites, double detuning) {
        double[][][] before = sites.snapshot();
        List<double[][]> totals = new ArrayList<>();
        for (Phasor phase : phases) {
            sites.resume(before, phase);
            if (timeline.hasSecondPulse()) {
                sites.pulse(timeline.secondRadians(), detuning, timeline.pulseSeconds());
            }
            sites.waitInDark(problem.detection().delaySeconds());
            totals.add(sites.totals());
        }
        return totals;
    }

    /** An instant pulse makes a pure cosine. Collisions in and after the second pulse add harmonics. */
    private int highestHarmonic() {
        if (!timeline.hasSecondPulse()) {
            return 0;
        }
        double lateSeconds = timeline.pulseSeconds() + problem.detection().delaySeconds();
        if (lateSeconds == 0) {
            return 1;
        }
        return lateSeconds <= timeline.darkSeconds() / 10 ? 2 : 3;
    }

    /** The sums over the draws of one batch: at each time of the series, and then for each phase. */
    private final class Tally {
        private static final int TIMES = PulseTimeline.INTERVALS + 1;

        private final double[][] sums = new double[TIMES + phases.length][BlochVectors.WIDTH];
        private int kept;

        /** Adds all mirror images of a draw, or none. */
        void add(AtomTrajectories sites, List<double[][]> totals, int firstLane) {
            for (int lane = firstLane; lane < firstLane + copies; lane++) {
                if (sites.hasRunAway(lane)) {
                    return;
                }
            }
            kept++;
            for (int i = 0; i < sums.length; i++) {
                double[][] parts = totals.get(i);
                for (int part = 0; part < BlochVectors.WIDTH; part++) {
                    for (int lane = firstLane; lane < firstLane + copies; lane++) {
                        sums[i][part] += parts[part][lane];
                    }
                }
            }
        }

        DetuningOutcome mean() {
            double fraction = 1.0 / (kept * copies);
            SpinTimeSeries timeSeries = new SpinTimeSeries(PulseTimeline.INTERVALS);
            for (int i = 0; i < TIMES; i++) {
                timeSeries.addPopulations(
                        i, fraction * sums[i][BlochVectors.EXCITED], fraction * sums[i][BlochVectors.GROUND]);
                timeSeries.addCoherence(
                        i, fraction * sums[i][BlochVectors.REAL], fraction * sums[i][BlochVectors.IMAGINARY]);
            }
            StatePopulations[] counts = Arrays.stream(sums, TIMES, sums.length)
                    .map(sum -> new StatePopulations(
                            fraction * sum[BlochVectors.EXCITED], fraction * sum[BlochVectors.GROUND]))
                    .toArray(StatePopulations[]::new);
            return new DetuningOutcome(timeSeries, FringeHarmonics.through(counts));
        }
    }
}
