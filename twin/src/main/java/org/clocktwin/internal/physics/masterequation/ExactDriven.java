package org.clocktwin.internal.physics.masterequation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.clocktwin.internal.compute.Memo;
import org.clocktwin.internal.compute.ParallelMemo;
import org.clocktwin.internal.compute.Progress;
import org.clocktwin.internal.physics.dynamics.DetuningGrid;
import org.clocktwin.internal.physics.dynamics.DetuningOutcome;
import org.clocktwin.internal.physics.dynamics.DrivenSiteSolver;
import org.clocktwin.internal.physics.dynamics.PulseTimeline;
import org.clocktwin.internal.physics.lattice.Occupancy;
import org.clocktwin.internal.physics.numerics.ChebyshevPropagator;
import org.clocktwin.internal.physics.numerics.ComplexVector;
import org.clocktwin.internal.physics.problem.CollectiveHamiltonian;
import org.clocktwin.internal.physics.problem.Problem;
import org.clocktwin.internal.physics.problem.StatePopulations;

/**
 * Takes the {@linkplain BlockEquation master equation} through a sequence of real pulses: as a {@linkplain
 * DensitySeries series in the density} where that converges, and else site by site. The work grows as the fourth power
 * of the series' order, or of the atoms on the fullest site.
 */
public final class ExactDriven implements DrivenSiteSolver {
    /** The most atoms on one site, where the series fails. */
    private static final int SITE_LIMIT = 96;

    /** Up to this many atoms on a site, pure states are quicker than any series. */
    private static final int FEW_LOSSLESS_ATOMS = 20;

    /**
     * A loading is quick up to this many atoms on the central site, plus the number whose collisions give a phase of
     * QUICK_RADIANS.
     */
    private static final double QUICK_ATOMS = 4;

    private static final double QUICK_RADIANS = 1.7;

    /** For one element of a block. */
    private static final double SECONDS_PER_PRODUCT = 2e-8;

    private record Column(int node, BlockEquation.Truncation truncation) {}

    private record Site(int node, int atoms) {}

    private record Part(BlockEquation.Truncation truncation, double fraction) {}

    private final CollectiveHamiltonian hamiltonian;
    private final PulseTimeline timeline;
    private final double delaySeconds;
    private final boolean isLossless;
    private final DetuningGrid grid;
    private final Progress progress;

    /** The centre of the line and the lock points, where the series is tested. */
    private final int[] testNodes;

    private final Memo<BlockEquation.Truncation, BlockEquation> equations = new Memo<>();
    private final Memo<Integer, double[]> magnitudesByOrder = new Memo<>();
    private final Memo<Site, DetuningOutcome> losslessSites = new Memo<>();
    private final ParallelMemo<Column, DetuningOutcome[]> blocks;

    public ExactDriven(Problem problem, Progress progress) {
        this.hamiltonian = CollectiveHamiltonian.of(problem);
        this.timeline = PulseTimeline.of(problem.sequence());
        this.delaySeconds = problem.detection().delaySeconds();
        this.isLossless = LosslessRabi.solves(hamiltonian, timeline);
        this.grid = DetuningGrid.fine(timeline);
        this.progress = progress;
        int lockNode = (int) Math.round(problem.sequence().lockHalfWidthHz() / grid.spacingHz());
        this.testNodes = new int[] {-lockNode, 0, lockNode};
        this.blocks = new ParallelMemo<>(ParallelMemo.ALL_CORES, this::solve);
    }

    @Override
    public DetuningGrid grid() {
        return grid;
    }

    @Override
    public int siteLimit() {
        return Occupancy.siteLimit(SITE_LIMIT, atomsWithin(DensitySeries.MAX_RADIANS));
    }

    @Override
    public double maxQuickPeakAtoms() {
        return QUICK_ATOMS + atomsWithin(QUICK_RADIANS);
    }

    @Override
    public double estimatedSeconds(Occupancy occupancy) {
        double top = occupancy.maxSiteAtoms();
        if (isLossless && top <= SITE_LIMIT) {
            return SECONDS_PER_PRODUCT * top * top * top * top / 4;
        }
        // The series needs about this order, as long as it converges.
        double reach = occupancy.peakAtoms() / atomsWithin(DensitySeries.MAX_RADIANS);
        top = reach < 0.5 || top > SITE_LIMIT ? Math.min(top, Math.min(32, 6 + 40 * reach)) : top;
        double collisions = (hamiltonian.precessionBound(top) / 2 + hamiltonian.lossBound(top))
                * (timeline.seconds() + delaySeconds);
        double products = top * (1.5 * timeline.pulseRadians() + collisions);
        return SECONDS_PER_PRODUCT * products * top * top * top / 3;
    }

    @Override
    public String fasterAlternative() {
        return "The twa model is far quicker than exact.";
    }

    @Override
    public Occupancy pruned(Occupancy occupancy) {
        return occupancy.withoutCostlyTail();
    }

    @Override
    public void prepare(int[] nodes, Occupancy occupancy) {
        parts(occupancy).forEach(part -> prepare(nodes, part.truncation()));
    }

    @Override
    public IntFunction<DetuningOutcome> outcomes(Occupancy occupancy, Occupancy fullest) {
        List<Part> parts = parts(fullest);
        List<double[]> weights =
                parts.stream().map(part -> part.truncation().weights(occupancy)).toList();
        return node -> {
            DetuningOutcome sum = blank(node);
            for (int i = 0; i < parts.size(); i++) {
                DetuningOutcome[] terms =
                        blocks.get(new Column(node, parts.get(i).truncation()));
                for (int n = 1; n < terms.length; n++) {
                    sum.add(parts.get(i).fraction() * weights.get(i)[n], terms[n]);
                }
            }
            return sum;
        };
    }

    private double atomsWithin(double radians) {
        return hamiltonian.atomsWithin(radians, timeline.seconds() + delaySeconds);
    }

    private List<Part> parts(Occupancy occupancy) {
        List<DensitySeries.Part> series = DensitySeries.parts(
                occupancy,
                isLossless && occupancy.maxSiteAtoms() <= FEW_LOSSLESS_ATOMS ? 0 : maxOrder(occupancy),
                occupancy.maxSiteAtoms() <= SITE_LIMIT,
                order -> magnitudesByOrder.get(order, this::magnitudes));
        // Rounded up, so that neighbouring loadings share a solution. Lossless sites are shared one by one.
        int top = isLossless ? occupancy.maxSiteAtoms() : Math.max(8, (occupancy.maxSiteAtoms() + 3) / 4 * 4);
        List<Part> parts = new ArrayList<>();
        series.forEach(part -> parts.add(new Part(moments(part.order()), part.fraction())));
        if (DensitySeries.rest(series) > 0) {
            parts.add(new Part(new BlockEquation.Truncation(BlockBasis.SITES, top), DensitySeries.rest(series)));
        }
        return parts;
    }

    /** An order costs about as much as a site of a few more atoms. */
    private static int maxOrder(Occupancy occupancy) {
        return occupancy.maxSiteAtoms() > SITE_LIMIT ? Integer.MAX_VALUE : 3 * occupancy.maxSiteAtoms() / 4;
    }

    private static BlockEquation.Truncation moments(int order) {
        return new BlockEquation.Truncation(BlockBasis.MOMENTS, order);
    }

    private double[] magnitudes(int order) {
        prepare(testNodes, moments(order));
        double[] magnitudes = new double[order + 1];
        for (int node : testNodes) {
            DetuningOutcome[] terms = blocks.get(new Column(node, moments(order)));
            Arrays.setAll(magnitudes, k -> Math.max(magnitudes[k], terms[k].magnitude()));
        }
        return magnitudes;
    }

    private void prepare(int[] nodes, BlockEquation.Truncation truncation) {
        blocks.computeAll(
                IntStream.of(nodes)
                        .mapToObj(node -> new Column(node, truncation))
                        .toList(),
                progress,
                "Master equation, up to " + truncation.top() + " atoms at a time");
    }

    /** The outcome of each block. */
    private DetuningOutcome[] solve(Column column) {
        int top = column.truncation().top();
        double detuning = grid.radiansPerSecond(column.node());
        DetuningOutcome[] outcomes = new DetuningOutcome[top + 1];
        if (isLossless && column.truncation().basis() == BlockBasis.SITES) {
            Arrays.setAll(outcomes, n -> n == 0 ? blank(column.node()) : losslessSite(column.node(), n));
            return outcomes;
        }
        Arrays.setAll(outcomes, n -> blank(column.node()));
        BlockEquation equation = equations.get(column.truncation(), key -> new BlockEquation(hamiltonian, key));
        ComplexVector counts = equation.counts();
        if (timeline.isRabi()) {
            ComplexVector[] samples =
                    firstPulse(equation, detuning).follow(counts, starts(equation), PulseTimeline.INTERVALS);
            for (int sample = 0; sample < samples.length; sample++) {
                for (int n = 1; n <= top; n++) {
                    outcomes[n].timeSeries().addPopulations(sample, samples[sample].re[n], samples[sample].im[n]);
                }
            }
        } else if (column.node() == 0) {
            equation.followInDark(
                    timeline.darkSeconds(),
                    PulseTimeline.INTERVALS,
                    observable -> beforeFirstPulse(equation, observable),
                    n -> outcomes[n].timeSeries());
        }
        boolean endsWithPulse = timeline.isRabi() && delaySeconds == 0;
        ComplexVector detected = (endsWithPulse ? counts : detected(equation, detuning)).select(starts(equation));
        for (int n = 1; n <= top; n++) {
            outcomes[n].counts().add(0, new StatePopulations(detected.re[n], detected.im[n]), StatePopulations.NONE);
        }
        return outcomes;
    }

    private DetuningOutcome losslessSite(int node, int atoms) {
        return losslessSites.get(
                new Site(node, atoms),
                site -> LosslessRabi.site(hamiltonian, timeline, atoms, grid.radiansPerSecond(node)));
    }

    /** The counts at the detection, carried back to the start. */
    private ComplexVector detected(BlockEquation equation, double detuning) {
        ComplexVector counts = equation.counts();
        if (delaySeconds > 0) {
            equation.backThrough(0, 0, delaySeconds).advance(counts);
        }
        if (timeline.hasSecondPulse()) {
            equation.backThrough(timeline.secondRadians() / timeline.pulseSeconds(), detuning, timeline.pulseSeconds())
                    .advance(counts);
        }
        if (!timeline.isRabi()) {
            equation.backThrough(0, 0, timeline.darkSeconds()).advance(counts);
            equation.turnLaser(counts, detuning * timeline.darkSeconds());
        }
        firstPulse(equation, detuning).advance(counts);
        return counts;
    }

    private ComplexVector beforeFirstPulse(BlockEquation equation, ComplexVector observable) {
        ComplexVector before = observable.copy();
        firstPulse(equation, 0).advance(before);
        return before.select(starts(equation));
    }

    private ChebyshevPropagator firstPulse(BlockEquation equation, double detuning) {
        return equation.backThrough(
                timeline.firstRadians() / timeline.pulseSeconds(), detuning, timeline.pulseSeconds());
    }

    /** For each block, the element of the initial state. */
    private int[] starts(BlockEquation equation) {
        int[] starts = new int[equation.top() + 1];
        Arrays.setAll(starts, n -> timeline.startsExcited() ? equation.index(n, n, n) : equation.index(n, 0, 0));
        return starts;
    }

    private DetuningOutcome blank(int node) {
        return DetuningOutcome.blank(timeline, node, 0);
    }
}
