package org.clocktwin.internal.estimation;

import java.io.OutputStream;
import java.util.Arrays;

/** Collects bytes without the lock that {@code ByteArrayOutputStream} takes for every number. */
final class ByteSink extends OutputStream {
    private byte[] bytes = new byte[8192];
    private int length;

    @Override
    public void write(int value) {
        makeRoom(1);
        bytes[length++] = (byte) value;
    }

    @Override
    public void write(byte[] source, int offset, int count) {
        makeRoom(count);
        System.arraycopy(source, offset, bytes, length, count);
        length += count;
    }

    byte[] toByteArray() {
        return Arrays.copyOf(bytes, length);
    }

    private void makeRoom(int count) {
        if (length + count > bytes.length) {
            bytes = Arrays.copyOf(bytes, 2 * (length + count));
        }
    }
}
