package org.clocktwin.internal.cli.service;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.clocktwin.internal.cli.terminal.ExitStatus;
import org.clocktwin.internal.cli.terminal.Output;
import org.clocktwin.internal.compute.SolverContext;
import org.clocktwin.internal.connectors.json.JsonOutput;
import org.clocktwin.internal.connectors.source.Feed;
import org.clocktwin.internal.connectors.source.Sampling;
import org.clocktwin.internal.cycle.Field;
import org.clocktwin.internal.cycle.FieldWriter;
import org.clocktwin.internal.cycle.Labels;
import org.clocktwin.internal.cycle.OtherField;
import org.clocktwin.internal.cycle.Refusal;
import org.clocktwin.internal.cycle.result.Result;
import org.clocktwin.internal.estimation.Twin;
import org.clocktwin.internal.estimation.advice.ImpliedShift;
import org.clocktwin.internal.physics.problem.BeyondModelException;
import org.clocktwin.internal.pipeline.port.ClockProfiles;
import org.clocktwin.internal.pipeline.port.Reply;
import org.clocktwin.internal.pipeline.replay.Replay;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.text.Figures;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/** What {@code config check} found, for people and for programs. */
final class CheckReport {

    /** Of a result's many fields, those that show whether the cycle was understood. */
    private static final Set<Field> COMPUTED_SHOWN =
            EnumSet.of(Field.STATUS, Field.REASON, Field.CORRECTION_HZ, Field.CORRECTION_SIGMA_HZ);

    private final ClockProfiles clocks;
    private final SolverContext solvers;
    private final ObjectNode json = Output.object();
    private final ArrayNode sources;
    private final StringBuilder text = new StringBuilder();
    private final Set<String> caveats = new TreeSet<>();
    private int exitStatus = ExitStatus.DONE;

    CheckReport(ClockProfiles clocks, SolverContext solvers) {
        this.clocks = clocks;
        this.solvers = solvers;
        ArrayNode listed = json.put("ok", true).putArray("clocks");
        sources = json.putArray("sources");
        clocks.names().forEach(name -> describe(clocks.profileOf(name), listed.addObject()));
    }

    void addUnopened(Feed feed) {
        begin(feed);
        caveats.add("no source was opened");
    }

    void add(Feed feed, Sampling sampling) {
        ObjectNode source = begin(feed).put("detail", sampling.detail());
        sampling.notes().forEach(source.putArray("notes")::add);
        sampling.notes().forEach(note -> line("  " + note));
        List<Reply> replies = new Replay(clocks, solvers)
                .run(Flux.fromIterable(sampling.records()).map(Replay.Arrived::new))
                .map(Replay.Outcome::reply)
                .toStream()
                .toList();
        ArrayNode cycles = source.putArray("cycles");
        for (Reply reply : replies) {
            cycles.addRawValue(new RawValue(JsonOutput.of(reply)));
            line("  "
                    + (reply instanceof Reply.Failed failed
                            ? refusal(failed.refusal())
                            : fields(((Reply.Done) reply).result())));
        }
        boolean isAllRefused = !replies.isEmpty() && replies.stream().allMatch(Reply.Failed.class::isInstance);
        int status = switch (sampling.ending()) {
            case UNREADABLE, NO_CYCLES -> ExitStatus.BAD_INPUT;
            case UNREACHABLE -> ExitStatus.FAILED;
            case ENOUGH, WAITED -> isAllRefused ? ExitStatus.BAD_INPUT : ExitStatus.DONE;
        };
        if (sampling.ending() == Sampling.Ending.WAITED) {
            line((replies.isEmpty() ? "  no cycle came: " : "  no more came: ") + sampling.detail());
        } else if (sampling.ending() != Sampling.Ending.ENOUGH) {
            line("  error: " + sampling.detail());
        } else if (!sampling.isHealthy()) {
            line("  warning: " + sampling.detail());
        }
        if (!replies.isEmpty() && !sampling.isHealthy()) {
            caveats.add("a source has a warning");
        }
        if (replies.isEmpty()) {
            caveats.add("not every source has shown a cycle");
        } else if (replies.stream().anyMatch(Reply.Failed.class::isInstance)) {
            caveats.add("some records were refused");
        }
        source.put("ok", status == ExitStatus.DONE);
        exitStatus = Math.max(exitStatus, status);
    }

    int exitStatus() {
        return exitStatus;
    }

    JsonNode json() {
        return json.put("ok", exitStatus == ExitStatus.DONE);
    }

    String text() {
        String good = caveats.isEmpty() ? "No fault found." : "It can run, but " + String.join(", and ", caveats) + ".";
        return text + "\n" + (exitStatus == ExitStatus.DONE ? good : "A source needs attention: see above.");
    }

    private void describe(Profile profile, ObjectNode clock) {
        String meaning = profile.setup().excitationMeans().label();
        clock.put("clock", profile.name())
                .put("species", profile.species().label())
                .put("model", profile.model().label())
                .put("excitation_means", meaning)
                .put("calibrated", profile.isCalibrated())
                .put("profile", profile.hash());
        profile.warnings().forEach(clock.putArray("warnings")::add);
        line("clock " + profile.name() + ": " + profile.species().label() + ", "
                + profile.setup().spectroscopy().label()
                + ", model " + profile.model().label() + ", excitation means " + meaning + ", "
                + (profile.isCalibrated() ? "calibrated" : "not calibrated") + ", profile " + profile.hash());
        describeShift(profile, clock);
        List<String> ignored = profile.ignoredKeys();
        ignored.forEach(clock.putArray("ignored_keys")::add);
        if (!ignored.isEmpty()) {
            line("  The model ignores: " + String.join(", ", ignored) + ".");
        }
    }

    private void describeShift(Profile profile, ObjectNode clock) {
        try {
            ImpliedShift shift = ImpliedShift.of(Twin.of(profile, solvers));
            clock.putObject("implied_shift")
                    .put("atom_number", shift.count())
                    .put("shift_hz", shift.shiftHz())
                    .put("shift_sigma_hz", shift.sigmaHz());
            line("  " + shift.sentence());
        } catch (BeyondModelException beyond) {
            clock.put("implied_shift_error", beyond.getMessage());
            line("  The model gives no shift at a typical loading: " + beyond.getMessage());
            caveats.add("a model gives no shift at a typical loading");
        }
    }

    private ObjectNode begin(Feed feed) {
        line("\nsource " + feed.name() + (feed.clock() == null ? "" : " of " + feed.clock()));
        ObjectNode source = sources.addObject().put("name", feed.name());
        return feed.clock() == null ? source : source.put("clock", feed.clock());
    }

    private void line(String line) {
        text.append(line).append('\n');
    }

    private static String refusal(Refusal refusal) {
        return "refused, record " + refusal.line() + ": " + refusal.message();
    }

    private static String fields(Result result) {
        Words words = new Words();
        result.writeTo(words);
        return String.join(" ", words.shown);
    }

    /** A result as {@code field=value} words, without the fields that are at their default. */
    private static final class Words implements FieldWriter {
        private static final Set<String> DEFAULTS = Set.of("kind=clock", "valid=true", "lock=" + Labels.DEFAULT_LOCK);

        final List<String> shown = new ArrayList<>();

        @Override
        public void text(Field field, @Nullable String value) {
            String word = field.label() + "=" + value;
            if (value != null && !DEFAULTS.contains(word) && (!field.isComputed() || COMPUTED_SHOWN.contains(field))) {
                shown.add(word);
            }
        }

        @Override
        public void number(Field field, @Nullable Double value) {
            text(field, value == null ? null : Figures.of(value, field.isComputed() ? 4 : 12));
        }

        @Override
        public void decimal(Field field, @Nullable BigDecimal value) {
            text(field, value == null ? null : value.toPlainString());
        }

        @Override
        public void flag(Field field, @Nullable Boolean value) {
            text(field, Objects.toString(value, null));
        }

        @Override
        public void time(Field field, @Nullable Instant value) {
            text(field, Objects.toString(value, null));
        }

        @Override
        public void other(OtherField listedInTheNotes) {}
    }
}
