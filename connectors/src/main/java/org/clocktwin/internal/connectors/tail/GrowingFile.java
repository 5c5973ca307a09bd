package org.clocktwin.internal.connectors.tail;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import org.clocktwin.internal.text.TextInput;
import org.jspecify.annotations.Nullable;

/**
 * The whole lines of one open file. Each read first checks that the last bytes read are still there, which detects a
 * file that was truncated and has grown back.
 */
final class GrowingFile implements AutoCloseable {

    private static final int CHUNK_BYTES = 1 << 16;
    private static final int REMEMBERED_BYTES = 4096;
    private static final int BYTES_THAT_TELL_THE_ENCODING = 4;

    private final Path path;
    private final @Nullable Charset declared;
    private final CRC32C checksum = new CRC32C();
    private FileChannel channel;
    private @Nullable LineCutter cutter;
    private byte[] first = new byte[0];
    private byte[] last = new byte[0];
    private long offset;
    private long lines;

    /** What has become of the name under which the file was opened. */
    enum PathState {
        /** It still names these lines. */
        KEPT,
        /** It names nothing, or an empty file. */
        VACANT,
        /** It names the start of these lines, as while a program writes all of them again. */
        SHORTENED,
        REPLACED
    }

    GrowingFile(Path path, @Nullable Charset declared) throws IOException {
        this.path = path;
        this.declared = declared;
        channel = FileChannel.open(path);
    }

    Path path() {
        return path;
    }

    /** The end of the last whole line. */
    FilePosition place() {
        return new FilePosition(String.valueOf(path.getFileName()), lines, checksum.getValue(), false);
    }

    boolean hasGuessedTheCodePage() {
        return cutter != null && cutter.hasGuessed();
    }

    String unended() {
        return cutter == null ? "" : cutter.unended();
    }

    /** Passes on each line of the next chunk, while {@link #place} is at its end. False if there is nothing new. */
    boolean read(Consumer<String> out) throws IOException {
        byte[] bytes = bytesAt(channel, offset - last.length, last.length + CHUNK_BYTES);
        if (!startsWith(bytes, last) || (cutter == null && bytes.length < BYTES_THAT_TELL_THE_ENCODING)) {
            return false;
        }
        int from = last.length;
        if (cutter == null) {
            TextInput.Encoding encoding = TextInput.detect(bytes, declared);
            cutter = new LineCutter(encoding.charset());
            from = encoding.markBytes();
        }
        int end = cutter.cut(bytes, from, bytes.length, line -> {
            lines++;
            checksum.update(line.getBytes(StandardCharsets.UTF_8));
            checksum.update('\n');
            out.accept(line);
        });
        int taken = end - last.length;
        if (offset == last.length) {
            first = Arrays.copyOf(bytes, Math.min(end, REMEMBERED_BYTES));
        }
        offset += taken;
        last = Arrays.copyOfRange(bytes, Math.max(0, end - REMEMBERED_BYTES), end);
        return taken > 0;
    }

    /**
     * Checks what the path names now. If a longer copy was moved over the file, as editors and rsync do, reading goes
     * on in the copy.
     */
    PathState checkName() throws IOException {
        try (FileChannel named = FileChannel.open(path)) {
            byte[] start = bytesAt(named, 0, REMEMBERED_BYTES);
            if (startsWith(start, first) && Arrays.equals(bytesAt(named, offset - last.length, last.length), last)) {
                if (named.size() > channel.size()
                        || !Arrays.equals(bytesAt(channel, offset - last.length, last.length), last)) {
                    FileChannel longer = FileChannel.open(path);
                    channel.close();
                    channel = longer;
                }
                return PathState.KEPT;
            }
            if (start.length == 0) {
                return PathState.VACANT;
            }
            return named.size() < offset && startsWith(first, start) ? PathState.SHORTENED : PathState.REPLACED;
        } catch (NoSuchFileException gone) {
            return PathState.VACANT;
        }
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }

    private static boolean startsWith(byte[] bytes, byte[] start) {
        return bytes.length >= start.length && Arrays.equals(bytes, 0, start.length, start, 0, start.length);
    }

    private static byte[] bytesAt(FileChannel file, long position, int most) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate((int) Math.max(0, Math.min(most, file.size() - position)));
        int read = 1;
        while (read > 0) {
            read = file.read(buffer, position + buffer.position());
        }
        return Arrays.copyOf(buffer.array(), buffer.position());
    }
}
