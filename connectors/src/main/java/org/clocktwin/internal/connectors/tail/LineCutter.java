package org.clocktwin.internal.connectors.tail;

import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.Consumer;
import org.clocktwin.internal.connectors.decode.record.Raw;
import org.clocktwin.internal.text.TextInput;

/** Cuts bytes into lines, whatever their encoding and their line ends, and holds back one that has not ended. */
final class LineCutter {

    /** Enough for any encoding to show that a line is too long. */
    private static final int MAX_BYTES = 4 * (Raw.MAX_CHARACTERS + 1);

    private final Charset charset;
    private final byte[] feed;
    private final byte[] carriageReturn;
    private final byte[] zero;
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();
    private boolean isAfterReturn;
    private boolean hasGuessed;

    LineCutter(Charset charset) {
        this.charset = charset;
        // The width of a line feed is taken as a difference, since some encodings add a byte-order mark.
        int width = "\n\n".getBytes(charset).length - "\n".getBytes(charset).length;
        feed = lastBytes("\n", width);
        carriageReturn = lastBytes("\r", width);
        zero = new byte[width];
    }

    /** Passes on the lines that end within these bytes, and gives the index up to which it took them. */
    int cut(byte[] bytes, int from, int to, Consumer<String> lines) {
        int at = from;
        int start = from;
        for (; at + feed.length <= to; at += feed.length) {
            boolean isReturn = is(carriageReturn, bytes, at);
            if (isReturn || is(feed, bytes, at)) {
                keep(bytes, start, at);
                if (isReturn || !isAfterReturn) {
                    String text = line.toString(charset);
                    boolean isSound = text.indexOf('\uFFFD') < 0;
                    hasGuessed |= !isSound && charset.equals(StandardCharsets.UTF_8);
                    lines.accept(isSound ? text : unended());
                    line.reset();
                }
                start = at + feed.length;
            } else if (start == at && line.size() == 0 && is(zero, bytes, at)) {
                // A program that writes on into a truncated file leaves a hole of zeros before its next line.
                start = at + feed.length;
            }
            isAfterReturn = isReturn;
        }
        keep(bytes, start, at);
        return at;
    }

    /** What has come of the line that has not ended. */
    String unended() {
        return TextInput.decode(line.toByteArray(), charset);
    }

    /** Whether a line has had bytes that are not UTF-8, and was read as Windows-1252. */
    boolean hasGuessed() {
        return hasGuessed;
    }

    private void keep(byte[] bytes, int from, int to) {
        line.write(bytes, from, Math.min(to - from, MAX_BYTES - line.size()));
    }

    private static boolean is(byte[] unit, byte[] bytes, int at) {
        return bytes[at] == unit[0] && Arrays.equals(bytes, at, at + unit.length, unit, 0, unit.length);
    }

    private byte[] lastBytes(String character, int width) {
        byte[] encoded = character.getBytes(charset);
        return Arrays.copyOfRange(encoded, encoded.length - width, encoded.length);
    }
}
