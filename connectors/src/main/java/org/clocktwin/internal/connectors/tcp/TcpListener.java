package org.clocktwin.internal.connectors.tcp;

import io.netty.channel.ChannelOption;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.ssl.SslContext;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.clocktwin.internal.connectors.listen.Access;
import org.clocktwin.internal.connectors.listen.Intake;
import org.clocktwin.internal.connectors.listen.Port;
import org.clocktwin.internal.connectors.tcp.LineSplitter.Line;
import org.clocktwin.internal.cycle.Refusal;
import org.clocktwin.internal.pipeline.port.Reply;
import reactor.core.publisher.Flux;
import reactor.netty.Connection;
import reactor.netty.tcp.TcpServer;

/** Listens for senders of JSON lines. */
public final class TcpListener {
    private static final Duration READER_TIMEOUT = Duration.ofSeconds(5);

    private final Port port;
    private final Access access;
    private final Intake intake;

    private TcpListener(Port port, Access access, Intake intake) {
        this.port = port;
        this.access = access;
        this.intake = intake;
    }

    /** Closing the port stops the reading, and sends the replies that are still owed. */
    public static Port open(InetSocketAddress address, Access access, Intake intake) {
        Port port = new Port(address, access);
        TcpListener listener = new TcpListener(port, access, intake);
        TcpServer server = TcpServer.create()
                // A sender may close its half and then read, or vanish with cycles still on their way to us.
                .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
                .childOption(ChannelOption.AUTO_CLOSE, false)
                .doOnConnection(listener::serve);
        SslContext tls = access.tls();
        port.open(tls == null ? server : server.secure(spec -> spec.sslContext(tls)), "--tcp");
        return port;
    }

    /** Subscribes by itself: a handler's stream would be cancelled with the connection, and its last cycles lost. */
    private void serve(Connection connection) {
        connection.addHandlerLast(new LineSplitter());
        ReplyWriter writer = new ReplyWriter((DuplexChannel) connection.channel(), READER_TIMEOUT);
        SocketAddress sender = connection.channel().remoteAddress();
        AtomicLong lastLine = new AtomicLong();
        Flux<Line> lines = connection
                .inbound()
                .receiveObject()
                .cast(Line.class)
                .takeWhile(line -> !line.equals(Line.END))
                .doOnNext(line -> lastLine.set(line.number()))
                .doOnEach(signal -> {
                    if (signal.isOnError() || (signal.isOnComplete() && writer.isBroken())) {
                        noteBreak(sender, lastLine.get());
                    }
                })
                .onErrorComplete()
                .takeUntilOther(port.closing());
        Flux<Reply> replies = port.isCrowded()
                ? Flux.just(new Reply.Failed(new Refusal(Refusal.Code.UNAVAILABLE, Port.CROWDED, null, 1, null)))
                : new Conversation(intake, access)
                        .answer(lines, connection.channel().eventLoop());

        port.finishing(writer.finished()).subscribe(connection.disposeSubscriber());
        replies.subscribe(writer);
    }

    /** A sender that closes with replies unread resets the connection, and its system drops what it has not sent yet. */
    private void noteBreak(SocketAddress sender, long lastLine) {
        if (lastLine > 0) {
            intake.notes()
                    .sayAlways("the connection from " + sender + " broke after line " + lastLine
                            + ", and any later line is lost; a sender must read its replies before it closes");
        }
    }
}
