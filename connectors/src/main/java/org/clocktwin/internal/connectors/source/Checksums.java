package org.clocktwin.internal.connectors.source;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** Recognises text that was seen before. Bookmarks hold these numbers, so they must never change. */
public final class Checksums {

    private Checksums() {}

    public static long of(String text) {
        return ByteBuffer.wrap(sha256(text)).getLong();
    }

    public static byte[] sha256(String text) {
        try {
            return MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8));
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException("every Java platform has SHA-256", impossible);
        }
    }
}
