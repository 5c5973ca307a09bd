package org.clocktwin.internal.simulation;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.clocktwin.internal.compute.SolverContext;
import org.clocktwin.internal.cycle.Conditions;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.Field;
import org.clocktwin.internal.cycle.FieldValues;
import org.clocktwin.internal.cycle.Side;
import org.clocktwin.internal.estimation.correction.Readouts;
import org.clocktwin.internal.estimation.correction.Screening;
import org.clocktwin.internal.estimation.table.Solution;
import org.clocktwin.internal.physics.spectroscopy.LineShape;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.values.Parameter;
import org.clocktwin.internal.text.InputException;

/** A simulated clock with real servos on interleaved densities. The same seed gives the same run. */
public final class VirtualClock {
    private static final double SYNTHESISER_HZ = 80e6;
    private static final double FAILED_LOAD_FRACTION = 0.003;

    /** A cycle as the laboratory would log it, and the shift that its atoms truly had. */
    public record Tick(Cycle cycle, double trueShiftHz) {}

    private record Line(int lock, int state) {}

    private final Profile truth;
    private final Scenario scenario;
    private final Instant start;
    private final RandomDraws random;
    private final VirtualLaser laser;
    private final VirtualAtoms atoms;
    private final Map<Line, Servo> servos = new HashMap<>();
    private long cycles;
    private long probes;
    private long unlockedUntil;
    private double elapsedSeconds;

    /** The atoms follow {@link Scenario#truthFrom} the profile. */
    public VirtualClock(Profile profile, Scenario scenario, long seed, Instant start, SolverContext context) {
        this.truth = scenario.truthFrom(profile);
        if (scenario.depths().vary() && !truth.hasDepthLaw()) {
            throw new InputException(
                    "the scenario changes the lattice depth, which needs a profile of one lattice with lattice.depth_er");
        }
        this.scenario = scenario;
        this.start = start;
        this.random = new RandomDraws(seed);
        this.laser = new VirtualLaser(truth, scenario.laser(), random);
        this.atoms = new VirtualAtoms(truth, scenario, random, context);
    }

    /** The fields that its cycles can have, for the header of a table. */
    public List<Field> fields() {
        Set<Field> fields = EnumSet.of(Field.TIME, Field.LOCK, Field.ATOM_NUMBER, Field.EXCITATION_FRACTION);
        fields.addAll(logsProbes() ? List.of(Field.SIDE, Field.PROBE_HZ) : List.of(Field.LOCK_HZ));
        if (!scenario.states().isEmpty()) {
            fields.add(Field.STATE);
        }
        if (!scenario.pulseAreaFactors().isEmpty()) {
            fields.add(Field.PULSE_AREA_PI);
        }
        if (scenario.depths().vary()) {
            fields.add(Field.LATTICE_DEPTH_ER);
        }
        if (scenario.monitorEvery() > 0 || scenario.emptyEvery() > 0) {
            fields.add(Field.KIND);
        }
        return List.copyOf(fields);
    }

    public Tick next() {
        passTime();
        cycles++;
        FieldValues fields = new FieldValues().with(Field.TIME, start.plusMillis(Math.round(elapsedSeconds * 1e3)));
        if (scenario.emptyEvery() > 0 && cycles % scenario.emptyEvery() == 0) {
            fields.with(Field.KIND, Cycle.Kind.EMPTY.label())
                    .with(Field.ATOM_NUMBER, loggedCount(atoms.countNothing()));
            return new Tick(fields.toCycle(), 0);
        }
        boolean isMonitor = scenario.monitorEvery() > 0 && cycles % scenario.monitorEvery() == 0;
        int lock = (int) ((isMonitor ? cycles / scenario.monitorEvery() : probes)
                % scenario.locks().size());
        double loadedAtoms =
                scenario.locks().get(lock).loadedAtoms() * StrictMath.exp(random.normal(scenario.loadingSpread()));
        boolean hasFailed = random.onceIn(scenario.faults().failedLoadEvery());
        loadedAtoms *= hasFailed ? FAILED_LOAD_FRACTION : 1;
        Conditions conditions = conditions();
        Solution solution = atoms.respond(loadedAtoms, conditions, isMonitor ? Cycle.Kind.MONITOR : Cycle.Kind.CLOCK);

        fields.with(Field.LOCK, scenario.locks().get(lock).name());
        fields.number(Field.PULSE_AREA_PI, conditions.pulseAreaPi());
        fields.number(Field.LATTICE_DEPTH_ER, conditions.latticeDepthEr());
        VirtualAtoms.Counted counted;
        if (isMonitor) {
            fields.with(Field.KIND, Cycle.Kind.MONITOR.label());
            counted = atoms.count(loadedAtoms, solution, solution.readout());
        } else {
            counted = probe(lock, loadedAtoms, hasFailed, conditions, solution, fields);
        }
        fields.with(Field.ATOM_NUMBER, loggedCount(counted.atomNumber()))
                .with(Field.EXCITATION_FRACTION, rounded(counted.excitationFraction(), 1e6));
        return new Tick(fields.toCycle(), solution.shiftHz());
    }

    private void passTime() {
        Scenario.Faults faults = scenario.faults();
        if (cycles > 0) {
            double seconds = scenario.cycleSeconds() + (random.onceIn(faults.pauseEvery()) ? faults.pauseSeconds() : 0);
            elapsedSeconds += seconds;
            laser.advance(seconds);
            if (seconds > scenario.cycleSeconds() || cycles == unlockedUntil) {
                // After a pause or a lost lock, the servos start again on the line.
                servos.clear();
            }
            if (cycles == scenario.change().afterCycles()) {
                atoms.scaleInteractions(scenario.change().factor());
            }
        }
        if (random.onceIn(faults.jumpEvery())) {
            laser.jump(faults.jumpHz());
        }
        if (random.onceIn(faults.lostLockEvery())) {
            unlockedUntil = cycles + faults.lostLockCycles();
        }
    }

    private Conditions conditions() {
        Conditions conditions = Conditions.AS_PROFILE;
        if (!scenario.pulseAreaFactors().isEmpty()) {
            double factor = inTurn(scenario.pulseAreaFactors(), scenario.cyclesPerPulseArea());
            conditions = conditions.withPulseAreaPi(rounded(factor * truth.value(Parameter.PULSE_AREA), 1e6));
        }
        if (scenario.depths().vary()) {
            double jitter = StrictMath.exp(random.normal(scenario.depths().jitter()));
            conditions = conditions.withLatticeDepthEr(rounded(jitter * setDepthEr(), 1e3));
        }
        return conditions;
    }

    private double setDepthEr() {
        return rounded(
                inTurn(scenario.depths().factors(), scenario.depths().cyclesEach()) * truth.value(Parameter.DEPTH),
                100);
    }

    private double inTurn(List<Double> factors, long cyclesEach) {
        return factors.isEmpty() ? 1 : factors.get((int) (probes / cyclesEach % factors.size()));
    }

    /** The locks take turns fastest, then the sides, then the states. */
    private VirtualAtoms.Counted probe(
            int lock,
            double loadedAtoms,
            boolean hasFailed,
            Conditions conditions,
            Solution solution,
            FieldValues fields) {
        double lightShiftHz = scenario.depths().lightShiftHzPerEr() * setDepthEr();
        long turn = probes++ / scenario.locks().size();
        int side = turn % 2 == 0 ? -1 : 1;
        int state = (int) (turn / 2 % Math.max(1, scenario.states().size()));
        double lineHz = laser.lineHz() + solution.shiftHz() + lightShiftHz;
        if (!scenario.states().isEmpty()) {
            lineHz += scenario.states().get(state).offsetHz();
            fields.with(Field.STATE, scenario.states().get(state).name());
        }
        Servo servo = servos.computeIfAbsent(new Line(lock, state), startingAt(lineHz));
        double halfWidthHz = Readouts.halfWidthHz(truth, conditions);
        double centreHz = servo.centreHz();
        double probeHz = centreHz + side * halfWidthHz;
        LineShape line = solution.line();
        double excitation = cycles <= unlockedUntil
                ? random.uniform()
                : line.excitationAt(probeHz - lineHz).orElseGet(random::uniform);
        VirtualAtoms.Counted counted = atoms.count(loadedAtoms, solution, excitation);
        servo.take(side, hasFailed ? Double.NaN : counted.excitationFraction(), line.slopePerHzAt(halfWidthHz));

        double factor = truth.value(Parameter.FREQUENCY_FACTOR);
        if (logsProbes()) {
            fields.with(Field.SIDE, (side * factor < 0 ? Side.LEFT : Side.RIGHT).label())
                    .with(Field.PROBE_HZ, logged(probeHz / factor));
            return counted;
        }
        double measuredHz =
                probeHz - line.offsetHzOf(counted.excitationFraction(), side).orElse(side * halfWidthHz);
        fields.with(Field.LOCK_HZ, logged((scenario.logsServoOnly() ? centreHz : measuredHz) / factor));
        return Screening.meansDarkTime(truth)
                ? new VirtualAtoms.Counted(
                        counted.atomNumber(),
                        atoms.count(loadedAtoms, solution, solution.meanExcitation())
                                .excitationFraction())
                : counted;
    }

    private Function<Line, Servo> startingAt(double lineHz) {
        return line -> new Servo(lineHz, scenario.servoGain());
    }

    private boolean logsProbes() {
        return !scenario.logsServoOnly() && !Screening.meansDarkTime(truth);
    }

    /** To four decimals, or to a hundredth of an atom where that is finer. */
    private double loggedCount(double count) {
        double decimals =
                Math.max(4, 2 + Math.ceil(StrictMath.log10(truth.detector().atomsPerCount())));
        return rounded(count, StrictMath.pow(10, decimals));
    }

    private static BigDecimal logged(double hertz) {
        return BigDecimal.valueOf(Math.round((SYNTHESISER_HZ + hertz) * 1e6), 6);
    }

    private static double rounded(double value, double stepsPerUnit) {
        return Math.rint(value * stepsPerUnit) / stepsPerUnit;
    }
}
