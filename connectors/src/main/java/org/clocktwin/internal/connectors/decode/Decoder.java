package org.clocktwin.internal.connectors.decode;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.clocktwin.internal.connectors.decode.mapping.ColumnChoice;
import org.clocktwin.internal.connectors.decode.mapping.Mapping;
import org.clocktwin.internal.connectors.decode.mapping.ProfileHints;
import org.clocktwin.internal.connectors.decode.mapping.ServedProfiles;
import org.clocktwin.internal.connectors.decode.record.Column;
import org.clocktwin.internal.connectors.decode.record.Notes;
import org.clocktwin.internal.connectors.decode.record.Raw;
import org.clocktwin.internal.connectors.decode.record.RawReader;
import org.clocktwin.internal.connectors.decode.record.RawRecord;
import org.clocktwin.internal.cycle.BadFieldException;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.Field;
import org.clocktwin.internal.cycle.Labels;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.cycle.Refusal;
import org.clocktwin.internal.cycle.Side;
import org.clocktwin.internal.cycle.Timing;
import org.clocktwin.internal.text.InputException;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/**
 * Turns one source's raw records into cycles or refusals. It remembers how the source writes numbers and times, so each
 * file, connection or request gets its own, for one thread at a time.
 */
public final class Decoder {
    private static final int PREVIEW_RECORDS = 1000;
    private static final int PREVIEW_CHARACTERS = 4 << 20;

    /** Plans are forgotten after this much of changing names, so that no sender can fill the memory with them. */
    private static final int MAX_PLANNED_CHARACTERS = 1 << 17;

    private final String source;
    private final Notes notes;
    private final DecoderState state;
    private final Function<@Nullable String, CycleTimeAssigner> timesOfClock;
    private final Map<List<Column>, Map<ProfileHints, ColumnPlan>> plans = new HashMap<>();
    private List<Column> lastColumns = List.of();
    private Map<ProfileHints, ColumnPlan> plansOfLastColumns = new HashMap<>();
    private @Nullable ColumnPlan lastPlan;
    private @Nullable String lastClock;
    private BooleanSupplier isLastPlanStale = () -> false;
    private long plannedCharacters;
    private @Nullable BadFieldException sourceFault;

    private record TextOf(Raw raw) implements Supplier<String> {
        @Override
        public String get() {
            return raw.text();
        }
    }

    /** @param source its name in {@link Received.Origin} and in errors */
    public Decoder(String source, Mapping mapping, Notes notes) {
        this(source, mapping, notes, new CycleTimeAssigner(mapping));
    }

    /** For one of several files whose cycles are counted as one run. */
    public Decoder(String source, Mapping mapping, Notes notes, CycleTimeAssigner times) {
        this(source, mapping, notes, clock -> times);
    }

    /** For one of several senders that share each clock's count of cycles. */
    public Decoder(
            String source, Mapping mapping, Notes notes, Function<@Nullable String, CycleTimeAssigner> timesOfClock) {
        this.source = source;
        this.notes = notes;
        this.state = new DecoderState(mapping, notes);
        this.timesOfClock = timesOfClock;
    }

    /** About how many characters a record that some decoder gave keeps in memory, so that buffers can be bounded. */
    public static int sizeOf(Received record) {
        return record.origin().text() instanceof TextOf text ? text.raw().size() : 0;
    }

    /** One cycle or refusal; two for a row that holds the left and the right probe. */
    public List<Received> decode(Raw raw) {
        Received.Origin origin = new Received.Origin(source, raw.line(), new TextOf(raw), null);
        if (raw instanceof Raw.Unreadable unreadable) {
            if (lastPlan != null && lastPlan.fault() == null && lastPlan.isPair()) {
                timesOfClock.apply(lastClock).tick();
            }
            return refuse(origin, new Refusal(unreadable.code(), unreadable.cause(), null, raw.line(), null));
        }
        RawRecord record = (RawRecord) raw;
        ColumnPlan plan = planOf(record);
        ColumnPlan.Fault fault = faultOf(record, plan);
        if (fault != null) {
            return refuse(origin, new Refusal(fault.code(), fault.message(), idOf(record), raw.line(), fault.field()));
        }

        if (!plan.isPair()) {
            return List.of(cycleOf(record, plan, null, origin));
        }
        return List.of(cycleOf(record, plan, Side.LEFT, origin), cycleOf(record, plan, Side.RIGHT, origin));
    }

    /** A record's place on the time axis, even if it lacks the rest of a cycle, as an unfinished shot does. */
    public Optional<Instant> timeOf(Raw raw) {
        if (!(raw instanceof RawRecord record)) {
            return Optional.empty();
        }
        RecordFields fields = new RecordFields(record, planOf(record), null, state);
        try {
            Timing timing = new Timing(fields.time(Field.TIME), fields.number(Field.ELAPSED_S), false);
            return timing.isKnown() ? Optional.of(timing.axis()) : Optional.empty();
        } catch (BadFieldException refusedWhenDecoded) {
            return Optional.empty();
        }
    }

    /**
     * Learns from a source's first records before any is decoded: the decimal mark, the time format, and whether the
     * excitation may be in percent. Without this, each record is judged by those before it.
     *
     * @throws InputException if they are a table's rows and none of them can be read without more being said
     */
    public void preview(List<? extends Raw> first) {
        List<Preview.Planned> planned = new ArrayList<>();
        boolean isTable = false;
        for (Raw raw : first) {
            if (raw instanceof RawRecord record) {
                isTable = record.isRow();
                ColumnPlan plan = planOf(record);
                ColumnPlan.Fault fault = faultOf(record, plan);
                if (fault == null) {
                    planned.add(new Preview.Planned(record, plan));
                } else if (isTable) {
                    String message = source + ": " + fault.message();
                    throw fault.code() == Refusal.Code.MISSING_FIELD
                            ? new UnreadableInputException(message)
                            : new InputException(message);
                }
            }
        }
        Preview preview = new Preview(planned, state);
        preview.studyCells();
        try {
            preview.studyTimes();
        } catch (BadFieldException unclear) {
            sourceFault = isTable ? unclear : null;
        }
        sourceFault = preview.faultIfInPercent(Field.EXCITATION_FRACTION)
                .or(() -> preview.faultIfInPercent(Field.MEAN_EXCITATION))
                .orElse(sourceFault);
        if (sourceFault != null && isTable) {
            throw new InputException(source + ": " + sourceFault.getMessage(), sourceFault);
        }
    }

    /**
     * Decodes a whole input after a {@link #preview} of its start, reading on the subscriber's thread as it asks. A
     * failure to read ends it with an {@link InputException}.
     */
    public Flux<Received> decodeAll(RawReader reader) {
        Deque<Raw> ahead = new ArrayDeque<>();
        Deque<Received> ready = new ArrayDeque<>();
        return Flux.generate(() -> readAhead(reader, ahead), (hasEnded, sink) -> {
            if (ready.isEmpty()) {
                Raw raw = ahead.isEmpty() && !hasEnded ? next(reader) : ahead.poll();
                if (raw == null) {
                    sink.complete();
                    return true;
                }
                ready.addAll(decode(raw));
            }
            sink.next(ready.remove());
            return hasEnded;
        });
    }

    /** Returns whether the input has ended. */
    private boolean readAhead(RawReader reader, Deque<Raw> ahead) {
        long characters = 0;
        Raw raw;
        do {
            raw = next(reader);
            if (raw != null) {
                ahead.add(raw);
                characters += raw.size();
            }
        } while (raw != null && ahead.size() < PREVIEW_RECORDS && characters < PREVIEW_CHARACTERS);
        preview(List.copyOf(ahead));
        return raw == null;
    }

    private @Nullable Raw next(RawReader reader) {
        try {
            return reader.next();
        } catch (IOException failure) {
            throw new UnreadableInputException(source, failure);
        }
    }

    private Received cycleOf(RawRecord record, ColumnPlan plan, @Nullable Side side, Received.Origin origin) {
        CycleTimeAssigner times = timesOfClock.apply(lastClock);
        long index = times.tick();
        if (sourceFault != null) {
            return new Received.Refused(origin, Refusal.of(sourceFault, idOf(record), record.line()));
        }
        try {
            Cycle cycle = Cycle.readFrom(new RecordFields(record, plan, side, state));
            String id = cycle.id();
            if (id != null && id.length() > Labels.MAX_CHARACTERS) {
                throw new BadFieldException(Field.ID, "is longer than " + Labels.MAX_CHARACTERS + " characters");
            }
            Timing timing = times.complete(cycle.timing(), index);
            return new Received.Decoded(
                    origin,
                    timing.equals(cycle.timing()) ? cycle : cycle.withTiming(timing),
                    timing.isKnown() && !cycle.timing().isKnown(),
                    isLastPlanStale);
        } catch (BadFieldException fault) {
            return new Received.Refused(origin, Refusal.of(fault, idOf(record), record.line()));
        }
    }

    private List<Received> refuse(Received.Origin origin, Refusal refusal) {
        timesOfClock.apply(lastClock).tick();
        return List.of(new Received.Refused(origin, refusal));
    }

    private ColumnPlan.@Nullable Fault faultOf(RawRecord record, ColumnPlan plan) {
        ColumnPlan.Fault fault = plan.fault();
        boolean isSpared = fault != null
                && fault.sparesEmptyCycles()
                && new RecordFields(record, plan, null, state).isEmptyCycle();
        return isSpared ? null : fault;
    }

    /** By the profile that is now in force for the record's clock. */
    private ColumnPlan planOf(RawRecord record) {
        if (lastPlan == null || !lastColumns.equals(record.columns())) {
            plannedCharacters += record.columns().stream()
                    .mapToLong(column -> column.path().length() + 1)
                    .sum();
            if (plannedCharacters > MAX_PLANNED_CHARACTERS) {
                plans.clear();
                plannedCharacters = 0;
            }
            lastColumns = record.columns();
            plansOfLastColumns = plans.computeIfAbsent(lastColumns, any -> new HashMap<>());
        }
        ServedProfiles profiles = state.mapping().profiles();
        ProfileHints agreed = profiles.hints();
        ColumnPlan ofAnyClock = planFor(agreed, record);
        String clock = new RecordFields(record, ofAnyClock, null, state).readableText(Field.CLOCK);
        lastClock = clock;
        ProfileHints hints = clock == null ? agreed : profiles.hintsOf(clock);
        isLastPlanStale = () -> !hints.equals(clock == null ? profiles.hints() : profiles.hintsOf(clock));
        lastPlan = clock == null ? ofAnyClock : planFor(hints, record);
        return lastPlan;
    }

    private ColumnPlan planFor(ProfileHints hints, RawRecord record) {
        return plansOfLastColumns.computeIfAbsent(
                hints, any -> ColumnPlanner.plan(state.mapping(), hints, record, notes));
    }

    /** The id of a record that could not be decoded, so that its sender can tell which one was refused. */
    private @Nullable String idOf(RawRecord record) {
        ColumnChoice choice = state.mapping().columns().get(Field.ID);
        int column = choice == null
                ? record.columns().indexOf(Column.named(Field.ID.label()))
                : ColumnChoice.find(choice.theirs(), record.columns()).stream()
                        .findFirst()
                        .orElse(-1);
        String id = column < 0 ? "" : record.cell(column);
        return id.isEmpty() || id.length() > Labels.MAX_CHARACTERS ? null : id;
    }
}
