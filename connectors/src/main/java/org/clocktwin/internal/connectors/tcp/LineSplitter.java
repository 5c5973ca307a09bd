package org.clocktwin.internal.connectors.tcp;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.clocktwin.internal.connectors.decode.Raw;
import org.clocktwin.internal.text.TextInput;

/** Cuts a connection's bytes into lines. Unlike Netty's own, it gives a last line without an end, and the end itself. */
final class LineSplitter extends ByteToMessageDecoder {
    static final int MOST_BYTES = Raw.MOST_CHARACTERS;
    private static final int KEPT_BYTES_OF_LONG_LINE = 256;

    private long number;
    private int searched;
    private boolean skipping;

    /**
     * One line without its end.
     *
     * @param tooLong whether the text is only its start
     */
    record Line(long number, String text, boolean tooLong) {
        static final Line END = new Line(0, "", false);
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
        int newline = in.indexOf(in.readerIndex() + searched, in.writerIndex(), (byte) '\n');
        int length = (newline < 0 ? in.writerIndex() : newline) - in.readerIndex();
        if (!skipping && length > MOST_BYTES) {
            out.add(line(in, KEPT_BYTES_OF_LONG_LINE, true));
            skipping = true;
        }
        if (newline >= 0) {
            if (!skipping) {
                out.add(line(in, length, false));
            }
            in.skipBytes(length + 1);
            skipping = false;
        } else if (skipping) {
            in.skipBytes(length);
        }
        searched = newline < 0 ? in.readableBytes() : 0;
    }

    @Override
    protected void decodeLast(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
        if (in.isReadable()) {
            out.add(line(in, in.readableBytes(), false));
            in.skipBytes(in.readableBytes());
            searched = 0;
        }
        out.add(Line.END);
    }

    private Line line(ByteBuf in, int length, boolean tooLong) {
        String text = ByteBufUtil.isText(in, in.readerIndex(), length, StandardCharsets.UTF_8)
                ? in.toString(in.readerIndex(), length, StandardCharsets.UTF_8)
                : TextInput.decode(ByteBufUtil.getBytes(in, in.readerIndex(), length), null);
        return new Line(++number, text, tooLong);
    }
}
