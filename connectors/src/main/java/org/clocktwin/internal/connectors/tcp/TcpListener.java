package org.clocktwin.internal.connectors.tcp;

import io.netty.channel.ChannelOption;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.ssl.SslContext;
import java.net.InetSocketAddress;
import java.time.Duration;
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
    private static final Duration PATIENCE_WITH_READER = Duration.ofSeconds(5);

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
        Flux<Line> lines = connection
                .inbound()
                .receiveObject()
                .cast(Line.class)
                .takeWhile(line -> !line.equals(Line.END))
                .onErrorComplete()
                .takeUntilOther(port.closing());
        Flux<Reply> replies = port.isCrowded()
                ? Flux.just(new Reply.Failed(new Refusal(Refusal.Code.UNAVAILABLE, Port.CROWDED, null, 1, null)))
                : new Conversation(intake, access)
                        .answer(lines, connection.channel().eventLoop());
        ReplyWriter writer = new ReplyWriter((DuplexChannel) connection.channel(), PATIENCE_WITH_READER);
        port.finishing(writer.finished()).subscribe(connection.disposeSubscriber());
        replies.subscribe(writer);
    }
}
