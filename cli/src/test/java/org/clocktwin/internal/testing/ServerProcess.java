package org.clocktwin.internal.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** A server with a temporary folder of its own, which outlives a stop and goes on close. */
final class ServerProcess implements AutoCloseable {
    private final Path folder;
    private final Thread reaper = new Thread(this::stop);
    private volatile Process process;

    ServerProcess(String name) {
        try {
            folder = Files.createTempDirectory("clocktwin-" + name);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        Runtime.getRuntime().addShutdownHook(reaper);
    }

    static int freePort() {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    Path folder() {
        return folder;
    }

    /** Runs the command with a configuration file as its last argument, and returns once it is ready. */
    void start(String configuration, BooleanSupplier isReady, String... command) {
        Path log = folder.resolve("log");
        try {
            List<String> words = new ArrayList<>(List.of(command));
            words.add(Files.writeString(folder.resolve("configuration"), configuration)
                    .toString());
            process = new ProcessBuilder(words)
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start();
            Await.until(command[0] + " is ready", () -> !process.isAlive() || isReady.getAsBoolean());
            if (!process.isAlive()) {
                throw new IllegalStateException(command[0] + " ended at once: " + Files.readString(log));
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    void stop() {
        if (process != null && process.isAlive()) {
            signal("CONT");
            process.destroy();
            process.onExit().completeOnTimeout(process, 10, TimeUnit.SECONDS).join();
            kill();
        }
    }

    void kill() {
        process.destroyForcibly().onExit().join();
    }

    void signal(String name) {
        try {
            new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                    .start()
                    .onExit()
                    .join();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    @Override
    public void close() {
        if (process != null) {
            kill();
        }
        Runtime.getRuntime().removeShutdownHook(reaper);
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
