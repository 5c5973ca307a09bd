package org.clocktwin.internal.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;

/**
 * Reads UTF-8, and takes each byte that is not UTF-8 for Windows-1252. Deciding byte by byte needs no look ahead, so it
 * works on a stream whose first "µ" comes after a million lines.
 */
final class ForgivingUtf8Reader extends Reader {
    private static final int BUFFER_SIZE = 8192;
    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

    private final InputStream in;
    private final Runnable onWindowsByte;
    private final CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();
    private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER_SIZE).flip();
    private final CharBuffer chars = CharBuffer.allocate(BUFFER_SIZE).flip();
    private boolean ended;

    ForgivingUtf8Reader(InputStream in, Runnable onWindowsByte) {
        this.in = in;
        this.onWindowsByte = onWindowsByte;
    }

    @Override
    public int read(char[] target, int offset, int length) throws IOException {
        while (!chars.hasRemaining()) {
            if (ended) {
                return -1;
            }
            fill();
            decode();
        }
        int count = Math.min(length, chars.remaining());
        chars.get(target, offset, count);
        return count;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    private void fill() throws IOException {
        bytes.compact();
        byte[] chunk = new byte[bytes.remaining()];
        int read = in.read(chunk);
        ended = read < 0;
        bytes.put(chunk, 0, Math.max(read, 0)).flip();
    }

    /** No byte gives more than one char, so the chars always fit. */
    private void decode() {
        chars.clear();
        for (CoderResult result = utf8.decode(bytes, chars, ended);
                result.isError();
                result = utf8.decode(bytes, chars, ended)) {
            onWindowsByte.run();
            chars.put(new String(new byte[] {bytes.get()}, WINDOWS_1252));
        }
        chars.flip();
    }
}
