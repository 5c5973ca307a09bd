package org.clocktwin.internal.compute;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.clocktwin.internal.text.Sha256;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps slow results between runs, one small file each. A missing, damaged or unwritable file only costs time. */
public final class DiskCache {
    /** Part of every key: raise it whenever a change to the solvers changes a cached number. */
    private static final int SOLVER_VERSION = 6;

    private static final int DIGEST_BYTES = 32;
    private static final int MAX_BYTES = 1 << 16;
    private static final Logger LOG = LoggerFactory.getLogger(DiskCache.class);
    private static final Set<Path> WARNED_DIRECTORIES = ConcurrentHashMap.newKeySet();

    private final @Nullable Path directory;

    /** With no directory, nothing is kept. */
    public DiskCache(@Nullable Path directory) {
        this.directory = directory == null ? null : directory.resolve("differences");
    }

    /** The values for a key that names everything they depend on. */
    public double[] get(String key, Supplier<double[]> compute) {
        if (directory == null) {
            return compute.get();
        }
        byte[] name = digest((SOLVER_VERSION + " " + key).getBytes(StandardCharsets.UTF_8), new byte[0]);
        Path file = directory.resolve(HexFormat.of().formatHex(name));
        return read(file, name).orElseGet(() -> {
            double[] values = compute.get();
            write(directory, file, name, values);
            return values;
        });
    }

    private static Optional<double[]> read(Path file, byte[] name) {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] checksum = in.readNBytes(DIGEST_BYTES);
            byte[] body = in.readNBytes(MAX_BYTES);
            if (!Arrays.equals(checksum, digest(name, body))) {
                return Optional.empty();
            }
            DoubleBuffer stored = ByteBuffer.wrap(body).asDoubleBuffer();
            double[] values = new double[stored.remaining()];
            stored.get(values);
            return Optional.of(values);
        } catch (IOException absent) {
            return Optional.empty();
        }
    }

    /** Needs no lock: two writers write the same bytes, and a reader rejects a half-written file by its checksum. */
    private static void write(Path directory, Path file, byte[] name, double[] values) {
        ByteBuffer body = ByteBuffer.allocate(Double.BYTES * values.length);
        Arrays.stream(values).forEach(body::putDouble);
        byte[] content = ByteBuffer.allocate(DIGEST_BYTES + body.capacity())
                .put(digest(name, body.array()))
                .put(body.array())
                .array();
        try {
            Files.createDirectories(directory);
            Files.write(file, content);
        } catch (IOException e) {
            if (WARNED_DIRECTORIES.add(directory)) {
                LOG.warn("Cannot write to {}, so the next start samples the atoms again: {}", directory, e.toString());
            }
        }
    }

    private static byte[] digest(byte[] first, byte[] second) {
        MessageDigest digest = Sha256.start();
        digest.update(first);
        return digest.digest(second);
    }
}
