package org.clocktwin.internal.testing;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;

/** A real MQTT broker on loopback, open to anyone. Its port and its sessions stay the same through a stop. */
public final class MosquittoServer implements AutoCloseable {
    private final String command = Tools.command("mosquitto");
    private final ServerProcess process = new ServerProcess("mosquitto");
    private final int port = ServerProcess.freePort();
    private final String moreConfiguration;

    /** Starts it, with any further lines of mosquitto.conf. */
    public MosquittoServer(String... configuration) {
        moreConfiguration = String.join("\n", configuration);
        start();
    }

    public int port() {
        return port;
    }

    /** Starts it again after {@link #stop}. */
    public void start() {
        String configuration =
                """
                user %s
                listener %d 127.0.0.1
                allow_anonymous true
                max_queued_messages 0
                persistence true
                persistence_location %s/
                %s
                """.formatted(System.getProperty("user.name"), port, process.folder(), moreConfiguration);
        process.start(configuration, this::listens, command, "-c");
    }

    public void stop() {
        process.stop();
    }

    @Override
    public void close() {
        process.close();
    }

    private boolean listens() {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return socket.isConnected();
        } catch (IOException notYet) {
            return false;
        }
    }
}
