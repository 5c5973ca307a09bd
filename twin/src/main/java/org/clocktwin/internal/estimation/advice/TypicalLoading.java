package org.clocktwin.internal.estimation.advice;

import org.clocktwin.internal.cycle.Conditions;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.estimation.correction.Readouts;
import org.clocktwin.internal.physics.Model;
import org.clocktwin.internal.physics.dynamics.PulseTimeline;
import org.clocktwin.internal.physics.problem.Problem;
import org.clocktwin.internal.profile.FitRecord;
import org.clocktwin.internal.profile.FittedRanges;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.values.Detector;
import org.clocktwin.internal.profile.values.Parameter;
import org.clocktwin.internal.text.Figures;

/** Atom numbers that suit a clock of a profile's kind, for wherever the user has named none. */
public final class TypicalLoading {
    private static final double DEEP_LATTICE_ATOMS = 1000;
    private static final double CROSSED_LATTICE_ATOMS = 10_000;
    private static final double LINEAR_ATOMS = 10_000;
    private static final double LINEAR_SIGNAL = 1000;

    /** A clock is run with so few atoms that collisions turn those of the central site by less, in radians. */
    private static final double MAX_COLLISION_PHASE = 2;

    /** Beyond about this many on the central site of a deep lattice, contrast falls and more atoms help little. */
    private static final double MAX_CENTRAL_SITE_ATOMS = 10.6;

    private TypicalLoading() {}

    /** Where such a clock is run. */
    public static double atoms(Profile profile) {
        if (profile.model() == Model.LINEAR) {
            return linearSignal(profile) * profile.detector().atomsPerCount();
        }
        if (profile.value(Parameter.SECOND_CLOUD_SIGMA) > 0) {
            return CROSSED_LATTICE_ATOMS;
        }
        return profile.hasDepth() ? atomsAt(profile, profile.value(Parameter.DEPTH)) : DEEP_LATTICE_ATOMS;
    }

    /** For a many-body profile with a depth law. A small, deep trap takes far fewer atoms than a wide, shallow one. */
    public static double atomsAt(Profile profile, double depthEr) {
        Problem problem = profile.problem(Conditions.AS_PROFILE.withLatticeDepthEr(depthEr), Cycle.Kind.CLOCK);
        double pairHz = Math.abs(problem.interactions().chiHz())
                + Math.abs(problem.interactions().cHz());
        double radiansPerAtom = 2
                * Math.PI
                * pairHz
                * PulseTimeline.of(problem.sequence()).seconds()
                / problem.trap().approximateSites();
        double stated = profile.value(Parameter.CLOUD_SIZE_AT_ATOMS);
        return stated * radiansPerAtom <= MAX_COLLISION_PHASE
                ? stated
                : Figures.rounded(MAX_COLLISION_PHASE / radiansPerAtom, 1);
    }

    /** The signal may be in any unit. Failing a fit and a calibration, only the slope tells its size. */
    private static double linearSignal(Profile profile) {
        FittedRanges ranges = profile.fit().map(FitRecord::ranges).orElse(null);
        if (ranges != null) {
            return Figures.rounded(ranges.density().max(), 2);
        }
        if (profile.detector().isCalibrated()) {
            return LINEAR_ATOMS / profile.detector().atomsPerCount();
        }
        double signalPerHalfWidth = Readouts.halfWidthHz(profile, Conditions.AS_PROFILE)
                / profile.shiftModel().scaleOf(Parameter.SLOPE);
        return Math.min(LINEAR_SIGNAL, Math.pow(10, Math.floor(Math.log10(signalPerHalfWidth))));
    }

    /** The highest reading that a clock which now reads {@code count} can probably reach. */
    static double highestCount(Profile profile, double count) {
        Detector detector = profile.detector();
        if (profile.model() == Model.LINEAR) {
            return detector.countOf(3 * detector.atomsOf(count));
        }
        double atoms = profile.hasDepth() || profile.value(Parameter.SECOND_CLOUD_SIGMA) > 0
                ? 2 * atoms(profile)
                : MAX_CENTRAL_SITE_ATOMS
                        * profile.problem(Conditions.AS_PROFILE, Cycle.Kind.CLOCK)
                                .trap()
                                .approximateSites();
        return Math.max(count, detector.countOf(atoms));
    }
}
