package org.clocktwin.internal.physics.moderesolved;

import static org.clocktwin.internal.physics.numerics.BlochVectors.EXCITED;
import static org.clocktwin.internal.physics.numerics.BlochVectors.GROUND;
import static org.clocktwin.internal.physics.numerics.BlochVectors.IMAGINARY;
import static org.clocktwin.internal.physics.numerics.BlochVectors.REAL;
import static org.clocktwin.internal.physics.numerics.BlochVectors.WIDTH;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.clocktwin.internal.physics.dynamics.TimeResolution;
import org.clocktwin.internal.physics.lattice.SiteCouplings;
import org.clocktwin.internal.physics.numerics.LaneArithmetic;
import org.clocktwin.internal.physics.numerics.LaneRowPool;
import org.clocktwin.internal.physics.numerics.Phasor;
import org.clocktwin.internal.physics.numerics.RungeKutta;
import org.clocktwin.internal.physics.problem.Problem;

/** Classical trajectories of sites of one size, which advance together, a {@linkplain LaneArithmetic lane} each. For one thread. */
final class AtomTrajectories {
    private static final int MAX_STEPS = 1000;

    /**
     * A pulse gets finer steps: the atoms really turn at its rate, whereas the collisions' rate is only an upper bound.
     */
    private static final double PULSE_STEPS_PER_STEP = 1.5;

    /** The lanes share the steps that they need on average, and the fastest gets at least this fraction of its own. */
    private static final double MIN_FRACTION_OF_STEPS = 0.5;

    /** A trajectory has diverged once a component exceeds this. None starts beyond 1.4. */
    private static final double RUNAWAY = 4;

    private final List<SiteCouplings> sites;
    private final AtomEquations equations;
    private final double radiansPerStep;
    private final double[] maxRelativeRabi;
    private final boolean[] hasRunAway;
    private final Map<Double, Phasor[][]> instantPulses = new HashMap<>();
    private final double[][][] state;
    private final RungeKutta integrator;

    /** Every atom starts at a pole, with its kick as its coherence. */
    AtomTrajectories(Problem problem, List<TrajectoryStart> lanes, boolean excited, double radiansPerStep) {
        this.sites = lanes.stream().map(lane -> lane.couplings).toList();
        int atoms = sites.get(0).atoms();
        LaneRowPool rows = new LaneRowPool(rowsFor(problem, atoms), lanes.size());
        this.equations = new AtomEquations(problem, sites, rows);
        this.radiansPerStep = radiansPerStep;
        maxRelativeRabi = new double[lanes.size()];
        hasRunAway = new boolean[lanes.size()];
        state = rows.spins(atoms);
        integrator = new RungeKutta(() -> rows.spins(atoms));
        for (int lane = 0; lane < lanes.size(); lane++) {
            TrajectoryStart start = lanes.get(lane);
            for (int j = 0; j < state.length; j++) {
                state[j][excited ? EXCITED : GROUND][lane] = 1;
                state[j][REAL][lane] = start.realKicks[j];
                state[j][IMAGINARY][lane] = start.imaginaryKicks[j];
                maxRelativeRabi[lane] = Math.max(maxRelativeRabi[lane], Math.abs(start.couplings.rabi[j]));
            }
        }
    }

    /** How many numbers one trajectory holds: four states for the integrator, and the equations' own. */
    static int rowsFor(Problem problem, int atoms) {
        return 4 * WIDTH * atoms + AtomEquations.rowsFor(problem, atoms);
    }

    /**
     * Whether a trajectory has left the model. A kick can make a population negative, and two such atoms that overlap
     * strongly then feed each other without bound.
     */
    boolean hasRunAway(int lane) {
        return hasRunAway[lane];
    }

    double[][][] snapshot() {
        double[][][] snapshot = new LaneRowPool(WIDTH * state.length, sites.size()).spins(state.length);
        for (int j = 0; j < state.length; j++) {
            LaneArithmetic.copy(state[j], snapshot[j]);
        }
        return snapshot;
    }

    /** Goes back to a snapshot, with the phases advanced. */
    void resume(double[][][] snapshot, Phasor phase) {
        for (int j = 0; j < state.length; j++) {
            LaneArithmetic.copy(snapshot[j], state[j]);
            LaneArithmetic.combine(
                    state[j][REAL], phase.cos(), snapshot[j][REAL], -phase.sin(), snapshot[j][IMAGINARY]);
            LaneArithmetic.combine(
                    state[j][IMAGINARY], phase.cos(), snapshot[j][IMAGINARY], phase.sin(), snapshot[j][REAL]);
        }
    }

    /** A pulse of this mean area, instant if it takes no time. The detuning is in rad/s. */
    void pulse(double radians, double detuning, double seconds) {
        if (seconds == 0) {
            Phasor[][] areas = instantPulses.computeIfAbsent(radians, this::areas);
            for (int j = 0; j < state.length; j++) {
                rotate(state[j], areas[j]);
            }
        } else {
            evolve(radians / seconds, detuning, seconds);
        }
    }

    /** Evolves with the laser off, in the frame of the bare atoms. */
    void waitInDark(double seconds) {
        if (seconds != 0) {
            evolve(0, 0, seconds);
        }
    }

    /** The sums over the atoms of each site, by part of the spin and lane. */
    double[][] totals() {
        double[][] totals = LaneRowPool.unpooled(WIDTH, sites.size());
        for (double[][] atom : state) {
            for (int part = 0; part < WIDTH; part++) {
                LaneArithmetic.addScaled(totals[part], totals[part], 1, atom[part]);
            }
        }
        return totals;
    }

    /** Mirror images are neighbours, and share their sines and cosines. */
    private Phasor[][] areas(double meanRadians) {
        Phasor[][] areas = new Phasor[state.length][sites.size()];
        for (int lane = 0; lane < sites.size(); lane++) {
            double[] relativeRabi = sites.get(lane).rabi;
            for (int j = 0; j < relativeRabi.length; j++) {
                boolean isRepeated = lane > 0 && relativeRabi[j] == sites.get(lane - 1).rabi[j];
                areas[j][lane] = isRepeated ? areas[j][lane - 1] : Phasor.of(meanRadians * relativeRabi[j]);
            }
        }
        return areas;
    }

    private static void rotate(double[][] atom, Phasor[] areas) {
        double[] e = atom[EXCITED];
        double[] g = atom[GROUND];
        double[] re = atom[REAL];
        for (int lane = 0; lane < areas.length; lane++) {
            double half = (e[lane] + g[lane]) / 2;
            double before = (e[lane] - g[lane]) / 2;
            double after = before * areas[lane].cos() + re[lane] * areas[lane].sin();
            re[lane] = re[lane] * areas[lane].cos() - before * areas[lane].sin();
            e[lane] = half + after;
            g[lane] = half - after;
        }
    }

    private void evolve(double rabi, double detuning, double seconds) {
        integrator.advance(
                state,
                (at, reader) -> equations.derivative(at, rabi, detuning, reader),
                seconds,
                steps(rabi, detuning, seconds));
        emptyRunaways();
    }

    /** The steps lengthen as the sites empty. */
    private int steps(double rabi, double detuning, double seconds) {
        double[][] totals = totals();
        double mean = 0;
        double most = 0;
        for (int lane = 0; lane < sites.size(); lane++) {
            if (!hasRunAway[lane]) {
                double drive = rabi * maxRelativeRabi[lane];
                double present = Math.max(1, totals[EXCITED][lane] + totals[GROUND][lane]);
                double rate = PULSE_STEPS_PER_STEP * Math.sqrt(drive * drive + detuning * detuning)
                        + equations.rateBound(lane, present);
                mean += rate / sites.size();
                most = Math.max(most, rate);
            }
        }
        if (!(seconds * most / radiansPerStep < MAX_STEPS)) {
            throw TimeResolution.tooFast();
        }
        return (int) (seconds * Math.max(mean, MIN_FRACTION_OF_STEPS * most) / radiansPerStep) + 1;
    }

    private void emptyRunaways() {
        double[] largest = LaneRowPool.unpooled(1, sites.size())[0];
        for (double[][] atom : state) {
            for (double[] part : atom) {
                LaneArithmetic.keepLargest(largest, part);
            }
        }
        for (int lane = 0; lane < sites.size(); lane++) {
            if (!(largest[lane] < RUNAWAY)) {
                hasRunAway[lane] = true;
                for (double[][] atom : state) {
                    for (double[] part : atom) {
                        part[lane] = 0;
                    }
                }
            }
        }
    }
}
