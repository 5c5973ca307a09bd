package org.clocktwin.internal.cli.model;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.clocktwin.internal.cli.options.ConditionOptions;
import org.clocktwin.internal.cli.options.OptionValues;
import org.clocktwin.internal.cli.options.ProfileOptions;
import org.clocktwin.internal.cli.terminal.ExitStatus;
import org.clocktwin.internal.cli.terminal.Output;
import org.clocktwin.internal.cli.terminal.TerminalProgress;
import org.clocktwin.internal.estimation.Twin;
import org.clocktwin.internal.estimation.correction.Estimate;
import org.clocktwin.internal.estimation.table.Query;
import org.clocktwin.internal.estimation.table.ResponseTable;
import org.clocktwin.internal.estimation.table.Solution;
import org.clocktwin.internal.physics.Model;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.values.AtomBasis;
import org.clocktwin.internal.profile.values.Detector;
import org.clocktwin.internal.text.Figures;
import org.clocktwin.internal.text.InputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "predict", description = "Predict the density shift for one cycle.", sortOptions = false)
public final class PredictCommand implements Callable<Integer> {
    @Mixin
    private final ProfileOptions profiles = new ProfileOptions();

    @Option(names = "--atoms", paramLabel = "N", description = "Atoms detected at the end, in the detector's units.")
    private @Nullable Double detectedCount;

    @Option(names = "--loaded", paramLabel = "N", description = "Atoms in the lattice at the start.")
    private @Nullable Double loadedAtoms;

    @Option(names = "--site-atoms", paramLabel = "N", description = "Atoms on a single site at the start.")
    private @Nullable Integer siteAtoms;

    @Mixin
    private final ConditionOptions conditions = new ConditionOptions();

    @Mixin
    private final Output output = new Output();

    @Override
    public Integer call() {
        Profile profile = profiles.profile();
        Query query = conditions.query(profile, atoms(profile));
        ConditionOptions.furtherCaveats(profile, query).forEach(output::warn);
        Estimate estimate;
        try (TerminalProgress progress = output.progress()) {
            Twin twin = Twin.of(profile, ProfileOptions.context(progress));
            estimate = twin.predict(query);
            twin.predictor().extrapolation(query, estimate.solution()).ifPresent(output::warn);
        }
        if (estimate.solution().contrast() < ResponseTable.MIN_CONTRAST) {
            output.warn("the contrast is below " + ResponseTable.MIN_CONTRAST
                    + ", so the shift means little, and such a cycle would get no correction");
        }
        AtomBasis basis = profile.setup().atomNumberMeans();
        if (detectedCount != null && basis != AtomBasis.DETECTED) {
            output.warn("--atoms are those detected, but this profile takes a cycle's atom_number as " + basis.label()
                    + "; 'advise --atoms' takes it as a cycle would");
        }
        output.answer(json(profile, estimate), text(profile, query, estimate));
        return ExitStatus.DONE;
    }

    private Query.Atoms atoms(Profile profile) {
        if (Stream.of(detectedCount, loadedAtoms, siteAtoms)
                        .filter(Objects::nonNull)
                        .count()
                != 1) {
            throw new InputException("give exactly one of --atoms (detected), --loaded and --site-atoms");
        }
        if (siteAtoms != null) {
            return new Query.OnSite((int) OptionValues.positive("--site-atoms", siteAtoms));
        }
        return loadedAtoms != null
                ? ConditionOptions.loaded(profile, loadedAtoms)
                : new Query.Counted(
                        OptionValues.positive("--atoms", requireNonNull(detectedCount)), AtomBasis.DETECTED);
    }

    public static JsonNode json(Profile profile, Estimate estimate) {
        Solution solution = estimate.solution();
        ObjectNode json =
                Output.object().put("model", profile.model().label()).put("pulse_area_pi", solution.pulseAreaPi());
        if (profile.detector().isCalibrated()) {
            json.put("loaded_atoms", solution.loadedAtoms())
                    .put("detected_atoms", solution.detectedAtoms())
                    .put("mean_atoms", solution.meanAtoms());
        }
        return json.put("shift_hz", solution.shiftHz())
                .put("shift_fractional", solution.shiftHz() / profile.species().transitionHz())
                .put("shift_sigma_hz", estimate.sigmaHz())
                .put(
                        "shift_sigma_fractional",
                        estimate.sigmaHz() / profile.species().transitionHz())
                .put("sampling_error_hz", solution.samplingErrorHz())
                .put("contrast", solution.contrast())
                .put("mean_excitation", solution.meanExcitation())
                .put("final_excitation", solution.finalExcitation())
                .put("lock_excitation", solution.readout())
                .put("profile", profile.hash())
                .put("engine", Twin.ENGINE)
                .put("calibrated", profile.isCalibrated());
    }

    private static String atomsLine(Profile profile, Solution solution) {
        Detector detector = profile.detector();
        if (profile.model() == Model.LINEAR) {
            return "signal       " + detector.describe(detector.countOf(solution.detectedAtoms()));
        }
        return "atoms        " + Figures.of(solution.loadedAtoms(), 5) + " loaded, "
                + Figures.of(solution.meanAtoms(), 5) + " mean, " + Figures.of(solution.detectedAtoms(), 5)
                + " detected"
                + (detector.unit().equals("atoms")
                        ? ""
                        : ", which read " + Figures.of(detector.countOf(solution.detectedAtoms()), 5) + " "
                                + detector.unit());
    }

    private static String text(Profile profile, Query query, Estimate estimate) {
        Solution solution = estimate.solution();
        return String.join(
                "\n",
                "shift        " + Figures.hertz(solution.shiftHz(), 6) + "  ("
                        + Figures.of(solution.shiftHz() / profile.species().transitionHz(), 4) + ")",
                "uncertainty  " + Figures.hertz(estimate.sigmaHz(), 2) + "  ("
                        + Figures.of(estimate.sigmaHz() / profile.species().transitionHz(), 2) + ")"
                        + (profile.isCalibrated() ? "" : "  (the profile is not calibrated: see 'clocktwin fit')"),
                atomsLine(profile, solution)
                        + (profile.hasDepth()
                                ? "\ndepth        " + Figures.of(profile.depthEr(query.conditions()), 4) + " Er"
                                : ""),
                "pulse area   " + Figures.of(solution.pulseAreaPi(), 4) + " π",
                "excitation   " + Figures.of(solution.meanExcitation(), 4) + " mean, "
                        + Figures.of(solution.finalExcitation(), 4) + " final, " + Figures.of(solution.readout(), 4)
                        + " at the lock points",
                "contrast     " + Figures.of(solution.contrast(), 4),
                "model        " + profile.model().label() + ", profile " + profile.name() + " (" + profile.hash()
                        + ")");
    }
}
