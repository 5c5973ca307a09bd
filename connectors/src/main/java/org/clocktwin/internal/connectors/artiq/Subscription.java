package org.clocktwin.internal.connectors.artiq;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import jdk.net.ExtendedSocketOptions;
import org.clocktwin.internal.connectors.source.SourceUri;
import org.clocktwin.internal.text.Heap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A connection to the {@code datasets} of a sync_struct publisher, which sends one PYON value a line. */
final class Subscription implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(Subscription.class);
    /** ARTIQ's own subscribers take 100 MiB. Parsing needs many times a line's size. */
    private static final long MAX_LINE_BYTES = Heap.limit(100 << 20, 16);

    private static final int CONNECT_MILLIS = 5000;
    private static final int KEEP_ALIVE_SECONDS = 10;

    private final Socket socket = new Socket();
    private final byte[] buffer = new byte[1 << 16];
    private ByteArrayOutputStream line = new ByteArrayOutputStream();
    private int position;
    private int limit;

    Subscription(SourceUri.Server server) throws IOException {
        try {
            socket.connect(new InetSocketAddress(server.host(), server.port()), CONNECT_MILLIS);
            // The protocol has no heartbeat, and a master that lost power would look like one at rest.
            socket.setKeepAlive(true);
            if (socket.supportedOptions().contains(ExtendedSocketOptions.TCP_KEEPIDLE)) {
                socket.setOption(ExtendedSocketOptions.TCP_KEEPIDLE, KEEP_ALIVE_SECONDS);
                socket.setOption(ExtendedSocketOptions.TCP_KEEPINTERVAL, KEEP_ALIVE_SECONDS);
            }
            socket.getOutputStream().write("ARTIQ sync_struct\ndatasets\n".getBytes(StandardCharsets.US_ASCII));
        } catch (IOException failure) {
            close();
            String cause = failure instanceof UnknownHostException ? "no such host" : failure.getMessage();
            String remedy = failure instanceof ConnectException
                    ? "; a master on another machine must be started with --bind"
                    : "";
            throw new IOException(
                    "no ARTIQ master answers at " + server.address() + " (" + cause + ")" + remedy, failure);
        }
    }

    /** The next message; empty if nothing at all came for this long. */
    Optional<Map<?, ?>> next(int timeoutMillis) throws IOException {
        while (true) {
            int start = position;
            while (position < limit && buffer[position] != '\n') {
                position++;
            }
            line.write(buffer, start, position - start);
            if (line.size() > MAX_LINE_BYTES) {
                throw new ProtocolException("a message is longer than " + (MAX_LINE_BYTES >> 20)
                        + " MiB; do not broadcast datasets this large");
            }
            if (position < limit) {
                position++;
                return Optional.of(takeMessage());
            }
            if (!fill(timeoutMillis)) {
                return Optional.empty();
            }
        }
    }

    /** Whether a message has begun to arrive. */
    boolean isInMessage() {
        return line.size() > 0;
    }

    @Override
    public void close() {
        try {
            socket.close();
        } catch (IOException goneAlready) {
            LOG.debug("the connection did not close", goneAlready);
        }
    }

    private Map<?, ?> takeMessage() throws ProtocolException {
        String text = line.toString(StandardCharsets.UTF_8);
        line = new ByteArrayOutputStream();
        if (Pyon.parse(text) instanceof Map<?, ?> message) {
            return message;
        }
        throw new ProtocolException("it does not speak sync_struct; is this the master's notify port, usually 3250?");
    }

    private boolean fill(int timeoutMillis) throws IOException {
        socket.setSoTimeout(timeoutMillis);
        try {
            int read = socket.getInputStream().read(buffer);
            if (read < 0) {
                throw new EOFException("the master has closed the connection");
            }
            position = 0;
            limit = read;
            return true;
        } catch (SocketTimeoutException quiet) {
            return false;
        }
    }
}
