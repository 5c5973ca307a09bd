package org.clocktwin.internal.connectors.source;

import java.nio.ByteBuffer;
import org.clocktwin.internal.text.Sha256;

/** Recognises text that was seen before. Bookmarks hold these numbers, so they must never change. */
public final class Checksums {

    private Checksums() {}

    public static long of(String text) {
        return ByteBuffer.wrap(Sha256.of(text)).getLong();
    }
}
