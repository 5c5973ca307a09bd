package org.clocktwin.internal.physics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Draws sites and takes them through a sequence, atom by atom.
 *
 * <p>Between Ramsey pulses the detuning only turns the phase. So the first pulse and the dark time are solved once, and
 * the second pulse for a few phases; a grid of detunings then needs to follow only the slow change within the pulses.
 */
final class Sampler {
    /** Each draw runs with both signs of its real and of its imaginary kicks, which cancels most of their scatter. */
    static final int MIRROR_IMAGES = 4;

    private static final double RADIANS_PER_STEP = 0.8;
    private static final double MOST_RUNAWAYS = 0.03;

    private final Problem problem;
    private final Ensemble ensemble;
    private final Noise noise;
    private final Timeline timeline;
    private final int copies;
    private final Turn[] phases;

    Sampler(Problem problem, Ensemble ensemble, Noise noise) {
        this.problem = problem;
        this.ensemble = ensemble;
        this.noise = noise;
        this.copies = noise == Noise.NONE ? 1 : MIRROR_IMAGES;
        this.timeline = Timeline.of(problem.sequence());
        phases = new Turn[2 * highestHarmonic() + 1];
        Arrays.setAll(phases, i -> Turn.of(-Harmonics.phase(i, phases.length)));
    }

    DetuningGrid grid() {
        if (timeline.isRabi()) {
            return DetuningGrid.of(0.9, timeline.pulseSeconds(), 8);
        }
        return timeline.pulseSeconds() == 0 ? DetuningGrid.SINGLE : DetuningGrid.of(0.25, timeline.pulseSeconds(), 3);
    }

    boolean followsCourseAt(int node) {
        return timeline.isRabi() || node == 0;
    }

    /**
     * The mean over one batch of draws, less the rare one that runs away.
     *
     * @param batch names the random numbers
     */
    Outcome mean(int atoms, double detuning, int batch, int draws) {
        Strata strata = new Strata(problem.seed(), atoms, batch, draws, Ensemble.QUANTILES_PER_ATOM * atoms + 2);
        List<Outcome> kept = new ArrayList<>();
        for (int draw = 0; draw < draws; draw++) {
            kept.addAll(follow(atoms, detuning, strata, draw));
        }
        int runaways = draws - kept.size() / copies;
        if (kept.isEmpty() || runaways > 1 + MOST_RUNAWAYS * draws) {
            throw new BeyondModelException("The losses are too strong, over so long a sequence, for noise on single"
                    + " atoms: its trajectories run away. Use the mode-mean-field model, or a collective one.");
        }
        Outcome mean = kept.get(0).blank();
        kept.forEach(outcome -> mean.add(1.0 / kept.size(), outcome));
        return mean;
    }

    /** One outcome for each mirror image, or none. */
    private List<Outcome> follow(int atoms, double detuning, Strata strata, int draw) {
        int modes = Ensemble.QUANTILES_PER_ATOM * atoms;
        Atoms site = new Atoms(
                problem, ensemble.draw(atoms, dimension -> strata.quantile(draw, dimension)), RADIANS_PER_STEP);
        // The mirror images cover the lower half of the quantiles.
        double[] realKicks = noise.kicks(atoms, (1 + strata.quantile(draw, modes)) / 2, strata);
        double[] imaginaryKicks = noise.kicks(atoms, (1 + strata.quantile(draw, modes + 1)) / 2, strata);
        List<Outcome> outcomes = new ArrayList<>(copies);
        for (int copy = 0; copy < copies; copy++) {
            site.start(timeline.startsExcited(), copy % 2 == 0 ? 1 : -1, copy < 2 ? 1 : -1, realKicks, imaginaryKicks);
            outcomes.add(new Outcome(firstPart(site, detuning), readOut(site, detuning)));
            if (site.hasRunAway()) {
                return List.of();
            }
        }
        return outcomes;
    }

    /** A Rabi pulse, or the first Ramsey pulse and the dark time. */
    private Course firstPart(Atoms site, double detuning) {
        int intervals = Timeline.INTERVALS;
        Course course = new Course(intervals);
        if (!timeline.isRabi()) {
            site.pulse(timeline.firstRadians(), detuning, timeline.pulseSeconds());
        }
        site.addTo(course, 0);
        for (int sample = 1; sample <= intervals; sample++) {
            if (timeline.isRabi()) {
                site.pulse(timeline.firstRadians() / intervals, detuning, timeline.pulseSeconds() / intervals);
            } else {
                site.waitInDark(timeline.darkSeconds() / intervals);
            }
            site.addTo(course, sample);
        }
        return course;
    }

    private Harmonics readOut(Atoms site, double detuning) {
        double[] before = site.snapshot();
        Counts[] counts = new Counts[phases.length];
        for (int i = 0; i < phases.length; i++) {
            site.resume(before, phases[i]);
            if (timeline.hasSecondPulse()) {
                site.pulse(timeline.secondRadians(), detuning, timeline.pulseSeconds());
            }
            site.waitInDark(problem.detection().delaySeconds());
            counts[i] = site.counts();
        }
        return Harmonics.through(counts);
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
}
