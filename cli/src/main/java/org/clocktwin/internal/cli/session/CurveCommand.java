package org.clocktwin.internal.cli.session;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.clocktwin.internal.cli.model.PredictCommand;
import org.clocktwin.internal.cli.options.ConditionOptions;
import org.clocktwin.internal.cli.options.OptionValues;
import org.clocktwin.internal.cli.options.ProfileOptions;
import org.clocktwin.internal.cli.terminal.ExitStatus;
import org.clocktwin.internal.cli.terminal.Output;
import org.clocktwin.internal.cycle.BadFieldException;
import org.clocktwin.internal.cycle.Conditions;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.Field;
import org.clocktwin.internal.cycle.FieldValues;
import org.clocktwin.internal.estimation.Twin;
import org.clocktwin.internal.estimation.correction.Estimate;
import org.clocktwin.internal.estimation.table.Query;
import org.clocktwin.internal.estimation.table.ResponseTable;
import org.clocktwin.internal.physics.problem.BeyondModelException;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.values.AtomBasis;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Predicts many points at once. A point that is beyond the model gets a reason in place of its numbers. */
@Command(name = "curve")
final class CurveCommand implements Callable<Integer> {
    /** A warning that quotes a number differs from point to point. */
    private static final int MAX_WARNINGS = 5;

    private final TwinCache twins;
    private final Map<String, Integer> pointsByWarning = new LinkedHashMap<>();
    private final Map<Conditions, List<String>> caveats = new HashMap<>();

    @Mixin
    private final ProfileOptions profiles = new ProfileOptions();

    /** A JSON array of objects, each with an atom number and any conditions under the names of a cycle's fields. */
    @Option(names = "--points", required = true)
    private String points = "[]";

    /** Solves each point as predict does, in place of looking it up as a cycle would. */
    @Option(names = "--direct")
    private boolean isDirect;

    @Mixin
    private final Output output = new Output();

    CurveCommand(TwinCache twins) {
        this.twins = twins;
    }

    @Override
    public Integer call() throws IOException {
        Twin twin = twins.of(profiles.profile());
        JsonNode asked = new ObjectMapper().readTree(points);
        ArrayNode rows = Output.object().arrayNode();
        for (JsonNode point : asked) {
            output.progress().report("predicting", rows.size(), asked.size());
            try {
                rows.add(row(twin, query(twin.profile(), point)));
            } catch (BeyondModelException beyond) {
                rows.addObject().put(Field.REASON.label(), beyond.getMessage());
            }
        }
        pointsByWarning.entrySet().stream()
                .limit(MAX_WARNINGS)
                .forEach(warning -> output.warn(
                        "at " + warning.getValue() + " of " + rows.size() + " points: " + warning.getKey()));
        output.answer(rows, "");
        return ExitStatus.DONE;
    }

    private ObjectNode row(Twin twin, Query query) {
        Estimate estimate = isDirect ? twin.predict(query) : twin.lookUp(query);
        ObjectNode row = Output.object()
                .put(Field.SHIFT_HZ.label(), estimate.shiftHz())
                .put(Field.CORRECTION_HZ.label(), estimate.correctionHz())
                .put(Field.CORRECTION_SIGMA_HZ.label(), estimate.sigmaHz())
                .setAll((ObjectNode) PredictCommand.json(twin.profile(), estimate));
        Optional<String> extrapolation = twin.predictor().extrapolation(query, estimate.solution());
        if (twin.profile().fit().isPresent()) {
            row.put("extrapolated", extrapolation.isPresent());
        }
        extrapolation.ifPresent(this::count);
        if (estimate.solution().contrast() < ResponseTable.MIN_CONTRAST) {
            count("the contrast is below " + ResponseTable.MIN_CONTRAST + ", so the shift means little");
        }
        caveats.computeIfAbsent(
                        query.conditions(), conditions -> ConditionOptions.furtherCaveats(twin.profile(), query))
                .forEach(this::count);
        return row;
    }

    private void count(String warning) {
        pointsByWarning.merge(warning, 1, Integer::sum);
    }

    private static Query query(Profile profile, JsonNode point) {
        if (point.has(Field.LATTICE_DEPTH_ER.label()) && !profile.hasDepth()) {
            throw new BadFieldException(
                    Field.LATTICE_DEPTH_ER,
                    "needs a profile with lattice.depth_er, the depth at which its values hold");
        }
        FieldValues fields = new FieldValues();
        for (Field field : Field.values()) {
            JsonNode value = point.path(field.label());
            if (value.isNumber()) {
                fields.with(field, value.doubleValue());
            } else if (value.isTextual()) {
                fields.with(field, value.textValue());
            }
        }
        return new Query(
                atoms(profile, point),
                Conditions.readFrom(fields),
                fields.number(Field.MEAN_EXCITATION),
                Cycle.Kind.CLOCK);
    }

    private static Query.Atoms atoms(Profile profile, JsonNode point) {
        if (point.has("atoms")) {
            return new Query.Counted(positive(point, "atoms"), AtomBasis.DETECTED);
        }
        if (point.has("loaded_atoms")) {
            if (!profile.detector().isCalibrated()) {
                throw new BadFieldException(Field.LOADED_ATOMS, "needs a profile that knows detection.atoms_per_count");
            }
            return new Query.Loaded(positive(point, "loaded_atoms"));
        }
        if (point.has("site_atoms")) {
            return new Query.OnSite((int) positive(point, "site_atoms"));
        }
        return new Query.Counted(positive(point, "atom_number"), profile.setup().atomNumberMeans());
    }

    private static double positive(JsonNode point, String name) {
        return OptionValues.positive(name, point.path(name).doubleValue());
    }
}
