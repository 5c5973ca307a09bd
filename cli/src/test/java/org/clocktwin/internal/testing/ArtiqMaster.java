package org.clocktwin.internal.testing;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Stands in for an ARTIQ master on loopback, with datasets that are lists. It speaks PYON 1. */
public final class ArtiqMaster implements AutoCloseable {

    private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final Map<String, List<Number>> lists = new LinkedHashMap<>();
    private final List<Socket> subscribers = new ArrayList<>();

    public ArtiqMaster(String... datasets) throws IOException {
        Stream.of(datasets).forEach(name -> lists.put(name, new ArrayList<>()));
        Thread acceptor = new Thread(this::accept);
        acceptor.setDaemon(true);
        acceptor.start();
    }

    public int port() {
        return server.getLocalPort();
    }

    public synchronized void append(String dataset, Number value) {
        lists.get(dataset).add(value);
        subscribers.removeIf(subscriber -> !send(
                subscriber, "{\"action\": \"append\", \"path\": [\"" + dataset + "\", 1], \"x\": " + value + "}"));
    }

    /** Broadcasts a single value, which later subscribers do not get. */
    public synchronized void set(String dataset, Number value) {
        String message = "{\"action\": \"setitem\", \"path\": [], \"key\": \"%s\", \"value\": (false, %s, {})}";
        subscribers.removeIf(subscriber -> !send(subscriber, message.formatted(dataset, value)));
    }

    public synchronized void disconnectAll() throws IOException {
        for (Socket subscriber : subscribers) {
            subscriber.close();
        }
        subscribers.clear();
    }

    @Override
    public void close() throws IOException {
        server.close();
        disconnectAll();
    }

    private void accept() {
        byte[] greeting = "ARTIQ sync_struct\ndatasets\n".getBytes(StandardCharsets.US_ASCII);
        while (!server.isClosed()) {
            try {
                Socket subscriber = server.accept();
                if (Arrays.equals(subscriber.getInputStream().readNBytes(greeting.length), greeting)) {
                    welcome(subscriber);
                }
            } catch (IOException closedOrGone) {
                // The loop ends if it was the server that closed.
            }
        }
    }

    private synchronized void welcome(Socket subscriber) {
        String struct = lists.entrySet().stream()
                .map(list -> "\"" + list.getKey() + "\": (false, " + list.getValue() + ", {})")
                .collect(Collectors.joining(", "));
        if (send(subscriber, "{\"action\": \"init\", \"struct\": {" + struct + "}}")) {
            subscribers.add(subscriber);
        }
    }

    private static boolean send(Socket subscriber, String message) {
        try {
            subscriber.getOutputStream().write((message + "\n").getBytes(StandardCharsets.US_ASCII));
            return true;
        } catch (IOException gone) {
            return false;
        }
    }
}
