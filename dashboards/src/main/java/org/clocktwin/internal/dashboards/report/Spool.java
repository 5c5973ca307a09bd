package org.clocktwin.internal.dashboards.report;

import static java.util.Objects.requireNonNull;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.clocktwin.internal.dashboards.survey.Samples;
import org.clocktwin.internal.trend.Quantity;
import org.clocktwin.internal.trend.Sample;

/** Samples in a temporary file, so that a run of any length can be gone through several times in little memory. */
final class Spool implements Samples, AutoCloseable {
    /** The line's centre lies far from 0 and needs a double. For the rest, seven digits are more than a plot shows. */
    private static final Quantity EXACT = Quantity.CORRECTED_LINE;

    private static final int SAMPLE_BYTES = Integer.BYTES + 2 * Double.BYTES + (Quantity.ALL.size() - 1) * Float.BYTES;

    private final Path file;
    private final OutputStream out;
    private final List<Sample.Tags> tags = new ArrayList<>();
    private final Map<Sample.Tags, Integer> tagNumbers = new HashMap<>();
    private final ByteBuffer buffer = ByteBuffer.allocate(SAMPLE_BYTES);

    Spool() {
        try {
            file = Files.createTempFile("clocktwin-report", ".bin");
            file.toFile().deleteOnExit();
            out = new BufferedOutputStream(Files.newOutputStream(file));
        } catch (IOException failure) {
            throw unusable(failure);
        }
    }

    void add(Sample sample) {
        if (tagNumbers.putIfAbsent(sample.tags(), tags.size()) == null) {
            tags.add(sample.tags());
        }
        buffer.clear().putInt(requireNonNull(tagNumbers.get(sample.tags()))).putDouble(sample.seconds());
        for (Quantity quantity : Quantity.ALL) {
            if (quantity == EXACT) {
                buffer.putDouble(sample.get(quantity));
            } else {
                buffer.putFloat((float) sample.get(quantity));
            }
        }
        try {
            out.write(buffer.array());
        } catch (IOException failure) {
            throw unusable(failure);
        }
    }

    @Override
    public void forEach(Consumer<Sample> action) {
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
            out.flush();
            ByteBuffer read = ByteBuffer.allocate(SAMPLE_BYTES);
            while (in.readNBytes(read.array(), 0, SAMPLE_BYTES) == SAMPLE_BYTES) {
                Sample.Tags words = tags.get(read.rewind().getInt());
                double seconds = read.getDouble();
                action.accept(new Sample(
                        words, seconds, seconds, quantity -> quantity == EXACT ? read.getDouble() : read.getFloat()));
            }
        } catch (IOException failure) {
            throw unusable(failure);
        }
    }

    @Override
    public void close() {
        try (out) {
            out.flush();
        } catch (IOException alreadyReported) {
            // What could not be written is about to be deleted.
        } finally {
            file.toFile().delete();
        }
    }

    private static UncheckedIOException unusable(IOException failure) {
        return new UncheckedIOException(
                "the report needs a temporary file of " + SAMPLE_BYTES + " bytes a cycle in "
                        + System.getProperty("java.io.tmpdir") + ": " + failure.getMessage(),
                failure);
    }
}
