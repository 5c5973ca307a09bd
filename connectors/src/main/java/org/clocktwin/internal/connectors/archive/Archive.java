package org.clocktwin.internal.connectors.archive;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.clocktwin.internal.compute.Progress;
import org.clocktwin.internal.connectors.decode.CycleTimeAssigner;
import org.clocktwin.internal.connectors.decode.mapping.Mapping;
import org.clocktwin.internal.connectors.decode.record.Notes;
import org.clocktwin.internal.connectors.sqlite.SqliteHistory;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.cycle.result.Result;
import org.clocktwin.internal.text.InputException;
import reactor.core.publisher.Flux;

/** The inputs of one command, read as one run. */
public final class Archive {
    private static final String TASK = "reading";
    private static final int RECORDS_BETWEEN_REPORTS = 64;

    private final List<Input> inputs;
    private final Mapping mapping;
    private final TimeRange range;
    private final Notes notes;

    public Archive(List<Input> inputs, Mapping mapping, TimeRange range, Notes notes) {
        this.range = range;
        this.inputs = List.copyOf(inputs);
        this.mapping = mapping;
        this.notes = notes;
        Set<Path> seen = new HashSet<>();
        for (Path file : files()) {
            if (!seen.add(file.toAbsolutePath().normalize())) {
                throw new InputException(file + ": is among the inputs twice, so its cycles would count twice");
            }
        }
    }

    /**
     * What one argument names: a file, a folder, a store, or {@code -} for standard input.
     *
     * @throws InputException if there is nothing to read there
     */
    public static List<Input> find(String argument, Mapping mapping, Notes notes) {
        if (argument.equals("-")) {
            return List.of(FileInput.standardInput());
        }
        Path path;
        try {
            path = Path.of(argument);
        } catch (InvalidPathException unnameable) {
            throw new InputException(
                    argument + ": is no file name that this system's locale can spell; try LC_ALL=C.UTF-8", unnameable);
        }
        if (argument.isEmpty() || !Files.exists(path)) {
            throw InputException.ofFile(argument, new NoSuchFileException(argument));
        }
        if (SqliteHistory.isStore(path)) {
            return List.of(new StoreInput(path));
        }
        return Files.isDirectory(path) ? Folders.inputsIn(path, mapping, notes) : List.of(FileInput.of(path));
    }

    /** The first input's own name, without the folders above it. */
    public String shortName() {
        Input first = inputs.get(0);
        String name = first.files().isEmpty()
                ? first.name()
                : Path.of(first.name()).toAbsolutePath().normalize().toString();
        return name.substring(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
    }

    /** Whether any of it is known to come from a virtual clock. */
    public boolean isSimulated() {
        return inputs.stream().anyMatch(input -> input instanceof StoreInput store && store.isSimulated());
    }

    public List<Input> inputs() {
        return inputs;
    }

    public List<Path> files() {
        return inputs.stream().flatMap(input -> input.files().stream()).toList();
    }

    /** The store, if that is all there is to read. */
    public Optional<StoreInput> store() {
        return inputs.size() == 1 && inputs.get(0) instanceof StoreInput store ? Optional.of(store) : Optional.empty();
    }

    /** Text that differs whenever the cycles do; empty if an input can be read only once. */
    public Optional<String> fingerprint() {
        List<Optional<String>> each = inputs.stream().map(Input::fingerprint).toList();
        return each.contains(Optional.<String>empty())
                ? Optional.empty()
                : Optional.of(each + " " + mapping + (range.isAll() ? "" : " " + range));
    }

    /** The results in the range that a service gave, as opposed to those that a replay of its store would give now. */
    public Flux<Result> recordedResults() {
        return store().orElseThrow().recordedResults(range);
    }

    /** False if any of it comes from a pipe or a server. */
    public boolean isSizeKnown() {
        return inputs.stream().allMatch(input -> input.size() >= 0);
    }

    public TimeRange range() {
        return range;
    }

    /** Every record in the range, in order. It is read on the thread that asks for it, which may block. */
    public Flux<Received> read(Progress progress) {
        return read(progress, record -> {});
    }

    /** The same, and shows every record that is read, in the range or not, on the reading thread. */
    public Flux<Received> read(Progress progress, Consumer<Received> onAnyRecord) {
        return Flux.defer(() -> {
            boolean isSizeKnown = isSizeKnown();
            long total = isSizeKnown ? inputs.stream().mapToLong(Input::size).sum() : -1;
            AtomicLong done = new AtomicLong();
            AtomicLong records = new AtomicLong();
            ReadContext reading =
                    new ReadContext(mapping, range, notes, new CycleTimeAssigner(mapping), done::addAndGet);
            Flux<Received> all = InputSequence.read(inputs, reading, progress)
                    .doOnNext(record -> {
                        if (records.incrementAndGet() % RECORDS_BETWEEN_REPORTS == 0) {
                            progress.report(TASK, isSizeKnown ? Math.min(done.get(), total - 1) : records.get(), total);
                        }
                    })
                    .doOnTerminate(() -> progress.report(TASK, 1, 1));
            return RangeFilter.apply(all.doOnNext(onAnyRecord), range, shortName(), notes);
        });
    }
}
