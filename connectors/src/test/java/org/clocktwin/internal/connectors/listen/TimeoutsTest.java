package org.clocktwin.internal.connectors.listen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadFactory;
import org.clocktwin.internal.connectors.http.Api;
import org.clocktwin.internal.connectors.http.HttpListener;
import org.clocktwin.internal.connectors.metrics.ServiceParts;
import org.clocktwin.internal.connectors.metrics.ThreadFailures;
import org.clocktwin.internal.connectors.tcp.TcpListener;
import org.clocktwin.internal.pipeline.live.Cycles;
import org.clocktwin.internal.pipeline.port.Pages;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import reactor.test.scheduler.VirtualTimeScheduler;

/** How long the listeners wait. The sockets are real, and the timers' clock moves only when a test moves it. */
@Timeout(120)
@Tag("slow")
class TimeoutsTest {
    /** More than any socket's buffers hold. */
    private static final int LARGE_PAGE_BYTES = 32 << 20;

    private final VirtualTimeScheduler timers = VirtualTimeScheduler.create();
    private Schedulers.Snapshot usualSchedulers;
    private LiveFixture twin;
    private Port tcp;
    private Port http;

    @BeforeEach
    void start(@TempDir Path store) {
        twin = new LiveFixture(store);
        usualSchedulers = Schedulers.setFactoryWithSnapshot(new Schedulers.Factory() {
            @Override
            public Scheduler newParallel(int parallelism, ThreadFactory threads) {
                return timers;
            }
        });
        Pages pages = (path, query) -> Optional.of(Pages.Page.ofText("text/plain", "x".repeat(LARGE_PAGE_BYTES)));
        ServiceParts parts =
                new ServiceParts(twin.live, false, store, List.of(), Optional.empty(), new ThreadFailures(), List::of);
        tcp = TcpListener.open(LiveFixture.ANY_PORT, LiveFixture.GUARDED, twin.intake);
        http = HttpListener.open(
                LiveFixture.ANY_PORT,
                Access.OPEN,
                new Api(twin.intake, twin.journal, parts, clock -> Optional.empty(), pages));
    }

    @AfterEach
    void stop() {
        Schedulers.resetFrom(usualSchedulers);
        tcp.close();
        http.close();
        twin.close();
    }

    @Test
    void theTokenIsAwaitedForTenSecondsAndCyclesForEver() throws Exception {
        try (Socket slow = connect(tcp);
                Socket silent = connect(tcp)) {
            write(silent, "\n{\"tok");
            passOnceSet(2, Duration.ofMillis(9999));
            write(slow, "{\"token\": \"" + LiveFixture.SECRET + "\"}\n" + Cycles.json(0) + "\n");
            assertThat(firstLine(slow)).contains("correction_hz");

            timers.advanceTimeBy(Duration.ofMillis(1));
            assertThat(firstLine(silent)).contains("unauthorized");

            timers.advanceTimeBy(Duration.ofDays(30));
            write(slow, Cycles.json(1) + "\n");
            assertThat(firstLine(slow)).contains("correction_hz");
            assertThat(silent.getInputStream().read()).isEqualTo(-1);
        }
        releaseConnections();
    }

    @Test
    void aBodyIsAwaitedForAMinuteAndNothingOfALateOneIsStored() throws Exception {
        try (Socket slow = connect(http);
                Socket stalled = connect(http)) {
            write(slow, postWithoutItsLastByte(Cycles.json(0)));
            write(stalled, postWithoutItsLastByte(Cycles.json(1)));
            passOnceSet(2, Duration.ofMillis(59_999));
            write(slow, "\n");
            assertThat(firstLine(slow)).contains("200");

            timers.advanceTimeBy(Duration.ofMillis(1));

            assertThat(firstLine(stalled)).contains("408");
            assertThat(twin.journal.lastCycleNumber()).isOne();
        }
    }

    @Test
    void aClientThatReadsNothingForAMinuteIsDropped() throws Exception {
        try (Socket deaf = connect(http)) {
            write(deaf, "GET / HTTP/1.1\r\nHost: localhost\r\n\r\n");
            assertThat(firstLine(deaf)).contains("200");

            // Reading would be progress, so a write must find that the connection is gone.
            assertThatIOException().isThrownBy(() -> {
                while (true) {
                    passOnceSet(1, Duration.ofSeconds(60));
                    write(deaf, "\n");
                    Thread.sleep(10);
                }
            });
        }
    }

    /** A TCP connection lingers on a timer before it closes. */
    private void releaseConnections() throws InterruptedException {
        Thread closing = new Thread(tcp::close);
        closing.start();
        while (closing.isAlive()) {
            timers.advanceTimeBy(Duration.ofSeconds(1));
            closing.join(10);
        }
    }

    private void passOnceSet(int timerCount, Duration time) throws InterruptedException {
        while (timers.getScheduledTaskCount() < timerCount) {
            Thread.sleep(10);
        }
        timers.advanceTimeBy(time);
    }

    private static String postWithoutItsLastByte(String cycle) {
        return "POST /api/v1/cycles HTTP/1.1\r\nHost: localhost\r\nContent-Length: " + (cycle.length() + 1) + "\r\n\r\n"
                + cycle;
    }

    private static Socket connect(Port port) throws IOException {
        Socket socket = new Socket(port.address().getAddress(), port.address().getPort());
        socket.setSoTimeout(60_000);
        return socket;
    }

    private static void write(Socket socket, String text) throws IOException {
        socket.getOutputStream().write(text.getBytes(StandardCharsets.UTF_8));
    }

    private static String firstLine(Socket socket) throws IOException {
        return new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8)).readLine();
    }
}
