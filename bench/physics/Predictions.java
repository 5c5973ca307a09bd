import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.List;
import org.clocktwin.internal.cycle.Conditions;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.physics.Loading;
import org.clocktwin.internal.physics.Prediction;
import org.clocktwin.internal.physics.Problem;
import org.clocktwin.internal.physics.Workbench;
import org.clocktwin.internal.profile.Parameter;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.Profiles;

/** Our side of the benchmark. Prints the processor seconds of one prediction, its shift and its sampling error. */
final class Predictions {
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
    private static final int ROUNDS = 9;
    private static final int PREDICTIONS_PER_ROUND = 1000;
    private static final int SEEDS = 8;

    public static void main(String[] arguments) {
        System.out.println(arguments[0].equals("mode-twa") ? sampled() : collective(arguments[0]));
    }

    /** The median round. Each prediction has its own χ and atom number, so that none finds anything cached. */
    private static String collective(String model) {
        Profile profile = Profiles.load("sr87-ramsey", List.of("model=" + model));
        double[] seconds = new double[ROUNDS];
        double shiftHz = 0;
        for (int round = 0; round < ROUNDS; round++) {
            int before = round * PREDICTIONS_PER_ROUND;
            Problem[] problems = new Problem[PREDICTIONS_PER_ROUND];
            Arrays.setAll(problems, i -> problem(profile.with(Parameter.CHI, 0.216 + 1e-14 * (before + i))));
            long start = threadNanos();
            for (int i = 0; i < problems.length; i++) {
                shiftHz = predict(profile, problems[i], 1000 + 1e-11 * (before + i)).shiftHz();
            }
            seconds[round] = 1e-9 * (threadNanos() - start) / problems.length;
        }
        Arrays.sort(seconds);
        return seconds[ROUNDS / 2] + " " + shiftHz + " 0";
    }

    /** Means over several seeds, after two to warm up. The time is that of all threads together. */
    private static String sampled() {
        double seconds = 0;
        double shiftHz = 0;
        double variance = 0;
        for (int seed = 1; seed <= SEEDS + 2; seed++) {
            Profile profile = Profiles.load(
                    "yb171-ramsey", List.of("sequence.pulse_time_s=0", "sequence.pulse_area_pi=0.25", "seed=" + seed));
            long start = threadNanos();
            Prediction prediction = predict(profile, problem(profile), 8000);
            if (seed > 2) {
                seconds += 1e-9 * (threadNanos() - start) / SEEDS;
                shiftHz += prediction.shiftHz() / SEEDS;
                variance += prediction.samplingErrorHz() * prediction.samplingErrorHz() / SEEDS;
            }
        }
        return seconds + " " + shiftHz + " " + Math.sqrt(variance);
    }

    private static Problem problem(Profile profile) {
        return profile.problem(Conditions.AS_PROFILE, Cycle.Kind.CLOCK);
    }

    private static Prediction predict(Profile profile, Problem problem, double loadedAtoms) {
        return profile.model().solver(Workbench.BARE).respond(problem).at(new Loading.Lattice(loadedAtoms));
    }

    /** Of every Java thread, which leaves out the JIT compiler's. */
    private static long threadNanos() {
        return Arrays.stream(THREADS.getAllThreadIds()).map(THREADS::getThreadCpuTime).sum();
    }
}
