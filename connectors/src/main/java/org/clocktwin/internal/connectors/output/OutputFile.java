package org.clocktwin.internal.connectors.output;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.zip.GZIPOutputStream;
import org.clocktwin.internal.text.InputException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A UTF-8 file that appears under its name only when it is whole, so that a failure leaves whatever was there before. A
 * name that ends in {@code .gz} is gzipped. A pipe or a device is written directly.
 */
public final class OutputFile implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(OutputFile.class);
    private static final int BUFFER_BYTES = 1 << 18;

    private final Path named;
    private final Path target;
    private final @Nullable Path partial;
    private final Writer writer;

    private OutputFile(Path named) throws IOException {
        this.named = named;
        boolean isSpecial = Files.exists(named) && !Files.isRegularFile(named);
        this.target = Files.isRegularFile(named) ? named.toRealPath() : named.toAbsolutePath();
        this.partial = isSpecial ? null : target.resolveSibling(".clocktwin-" + UUID.randomUUID() + ".partial");
        OutputStream bytes =
                new BufferedOutputStream(Files.newOutputStream(partial == null ? target : partial), BUFFER_BYTES);
        if (partial != null) {
            partial.toFile().deleteOnExit();
        }
        boolean isPacked = named.toString().toLowerCase(Locale.ROOT).endsWith(".gz");
        this.writer = new OutputStreamWriter(
                isPacked ? new GZIPOutputStream(bytes, BUFFER_BYTES) : bytes, StandardCharsets.UTF_8);
    }

    /** Starts the file; throws an {@link InputException} if it cannot be written, or is one of the inputs. */
    public static OutputFile create(Path file, List<Path> inputs) {
        refuseIfAmong(file, inputs);
        if (Files.isDirectory(file)) {
            throw new InputException(file + ": is a folder; name a file in it");
        }
        try {
            return new OutputFile(file);
        } catch (IOException failure) {
            throw InputException.ofFile(file, failure);
        }
    }

    /** Throws an {@link InputException} if writing this file would destroy an input, under whatever name or link. */
    public static void refuseIfAmong(Path file, List<Path> inputs) {
        try {
            for (Path input : Files.isRegularFile(file) ? inputs : List.<Path>of()) {
                if (Files.exists(input) && Files.isSameFile(file, input)) {
                    throw new InputException(
                            file + ": is an input, and is not written over; choose another name or folder");
                }
            }
        } catch (IOException failure) {
            throw InputException.ofFile(file, failure);
        }
    }

    public Writer writer() {
        return writer;
    }

    /** Throws an {@link UncheckedIOException} that names the file. */
    public void write(String text) {
        try {
            writer.write(text);
        } catch (IOException failure) {
            throw failed(failure);
        }
    }

    /** Puts the file in its place. */
    public void commit() {
        try {
            writer.close();
            if (partial != null) {
                try (FileChannel written = FileChannel.open(partial, StandardOpenOption.WRITE)) {
                    written.force(false);
                }
                Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
            }
        } catch (IOException failure) {
            throw failed(failure);
        }
    }

    /** A failure to write, under the name that the user gave. */
    public UncheckedIOException failed(IOException failure) {
        return new UncheckedIOException(named + ": could not be written: " + failure.getMessage(), failure);
    }

    /** Discards the file unless it was committed. A failure here could only hide the one that led to it. */
    @Override
    public void close() {
        try {
            writer.close();
        } catch (IOException failure) {
            LOG.debug("could not close {}", named, failure);
        }
        if (partial != null && partial.toFile().exists() && !partial.toFile().delete()) {
            LOG.warn("could not remove {}", partial);
        }
    }
}
