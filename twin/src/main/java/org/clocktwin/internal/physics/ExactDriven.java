package org.clocktwin.internal.physics;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/** The collective master equation with the laser on. The work grows as the fourth power of the fullest site. */
final class ExactDriven implements DrivenSites {
    private static final int SITE_LIMIT = 96;
    private static final double TAIL = 3e-8;

    private record Column(int node, int mostAtoms) {}

    private final Rates rates;
    private final Timeline timeline;
    private final double delaySeconds;
    private final DetuningGrid grid;
    private final Progress progress;
    private final Workers<Column, Outcome[]> outcomes;

    ExactDriven(Problem problem, Progress progress) {
        this.rates = Rates.of(problem);
        this.timeline = Timeline.of(problem.sequence());
        this.delaySeconds = problem.detection().delaySeconds();
        this.grid = DetuningGrid.fine(timeline);
        this.progress = progress;
        this.outcomes = new Workers<>(Workers.ALL_CORES, this::solve, column -> column.mostAtoms() * Outcome.SIZE);
    }

    @Override
    public DetuningGrid grid() {
        return grid;
    }

    @Override
    public int siteLimit() {
        return SITE_LIMIT;
    }

    @Override
    public Occupancy worthSolving(Occupancy occupancy) {
        return occupancy.withoutTail(TAIL);
    }

    @Override
    public void prepare(int[] nodes, Occupancy occupancy) {
        int mostAtoms = occupancy.mostAtomsRoundedUp();
        outcomes.computeAll(
                IntStream.of(nodes)
                        .mapToObj(node -> new Column(node, mostAtoms))
                        .toList(),
                progress,
                "Master equation, up to " + mostAtoms + " atoms a site");
    }

    @Override
    public IntFunction<Outcome> outcomes(int node, Occupancy occupancy) {
        Outcome[] sites = outcomes.get(new Column(node, occupancy.mostAtomsRoundedUp()));
        return atoms -> sites[atoms];
    }

    private Outcome[] solve(Column column) {
        int mostAtoms = column.mostAtoms();
        double detuning = grid.radiansPerSecond(column.node());
        BlockOperators operators = new BlockOperators(rates, mostAtoms);
        boolean followed = timeline.isRabi() || column.node() == 0;
        Course[] courses = new Course[mostAtoms + 1];
        Arrays.setAll(courses, atoms -> followed ? new Course(Timeline.INTERVALS) : Outcome.UNFOLLOWED);
        ComplexVector counted;
        if (timeline.isRabi()) {
            ComplexVector atEnd = followRabiPulse(operators, detuning, courses);
            counted = delaySeconds == 0 ? atEnd : counted(operators, detuning, mostAtoms);
        } else {
            if (followed) {
                followDarkTime(operators, courses);
            }
            counted = counted(operators, detuning, mostAtoms);
        }
        Outcome[] sites = new Outcome[mostAtoms + 1];
        Arrays.setAll(sites, atoms -> {
            int start = start(operators, atoms);
            return new Outcome(courses[atoms], Harmonics.constant(new Counts(counted.re[start], counted.im[start])));
        });
        return sites;
    }

    /** The counts at the detection, carried back to the start. */
    private ComplexVector counted(BlockOperators operators, double detuning, int mostAtoms) {
        ComplexVector detected = JumpChain.counts(mostAtoms);
        JumpChain.of(rates, 0, mostAtoms).carryBack(detected, delaySeconds, steps(0, mostAtoms, delaySeconds, 1));
        ComplexVector counts = operators.diagonal(detected);
        if (timeline.hasSecondPulse()) {
            operators.carryBack(
                    counts, timeline.secondRadians() / timeline.pulseSeconds(), detuning, timeline.pulseSeconds());
        }
        operators.carryBackThroughDark(counts, detuning, timeline.darkSeconds());
        operators.carryBack(counts, firstRabiFrequency(), detuning, timeline.pulseSeconds());
        return counts;
    }

    private ComplexVector followRabiPulse(BlockOperators operators, double detuning, Course[] courses) {
        ComplexVector counts = operators.diagonal(JumpChain.counts(courses.length - 1));
        for (int sample = 0; sample <= Timeline.INTERVALS; sample++) {
            if (sample > 0) {
                operators.carryBack(
                        counts, firstRabiFrequency(), detuning, timeline.pulseSeconds() / Timeline.INTERVALS);
            }
            for (int n = 1; n < courses.length; n++) {
                courses[n].addPopulations(sample, counts.re[start(operators, n)], counts.im[start(operators, n)]);
            }
        }
        return counts;
    }

    private void followDarkTime(BlockOperators operators, Course[] courses) {
        int mostAtoms = courses.length - 1;
        followInDark(0, mostAtoms, (value, sample) -> {
            ComplexVector counts = beforeFirstPulse(operators, operators.diagonal(value));
            for (int n = 1; n <= mostAtoms; n++) {
                courses[n].addPopulations(sample, counts.re[start(operators, n)], counts.im[start(operators, n)]);
            }
        });
        followInDark(1, mostAtoms, (value, sample) -> {
            ComplexVector coherence = beforeFirstPulse(operators, operators.raising(value));
            for (int n = 1; n <= mostAtoms; n++) {
                courses[n].addCoherence(sample, coherence.re[start(operators, n)], coherence.im[start(operators, n)]);
            }
        });
    }

    private void followInDark(int order, int mostAtoms, ObjIntConsumer<ComplexVector> reader) {
        JumpChain chain = JumpChain.of(rates, order, mostAtoms);
        Pade pade = steps(order, mostAtoms, timeline.darkSeconds(), Timeline.INTERVALS);
        ComplexVector observable = order == 0 ? JumpChain.counts(mostAtoms) : chain.constant(1);
        chain.follow(observable, timeline.darkSeconds(), Timeline.INTERVALS, pade, reader);
    }

    /** Beside the pulses a jump chain costs nothing, so even the fullest site is exact. */
    private Pade steps(int order, int mostAtoms, double seconds, int intervals) {
        return JumpChain.steps(rates, order, Occupancy.oneSite(mostAtoms), seconds, intervals);
    }

    private ComplexVector beforeFirstPulse(BlockOperators operators, ComplexVector observable) {
        operators.carryBack(observable, firstRabiFrequency(), 0, timeline.pulseSeconds());
        return observable;
    }

    private double firstRabiFrequency() {
        return timeline.firstRadians() / timeline.pulseSeconds();
    }

    private int start(BlockOperators operators, int atoms) {
        int excited = timeline.startsExcited() ? atoms : 0;
        return operators.index(atoms, excited, excited);
    }
}
