package org.clocktwin.internal.connectors.archive;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.clocktwin.internal.text.InputException;
import org.clocktwin.internal.text.Sha256;

/** Hashes files by what they hold, so that a run that is moved or copied keeps its name. */
public final class Fingerprints {
    private Fingerprints() {}

    /** Empty if there are none, or one is a pipe, which can be read only once. */
    static Optional<String> ofContents(List<Path> files) {
        if (files.isEmpty() || !files.stream().allMatch(Files::isRegularFile)) {
            return Optional.empty();
        }
        MessageDigest digest = Sha256.start();
        for (Path file : files) {
            try {
                Files.copy(file, new DigestOutputStream(OutputStream.nullOutputStream(), digest));
            } catch (IOException failure) {
                throw InputException.ofFile(file, failure);
            }
        }
        return Optional.of(HexFormat.of().formatHex(digest.digest()));
    }

    public static String ofText(String text) {
        return HexFormat.of().formatHex(Sha256.start().digest(text.getBytes(StandardCharsets.UTF_8)));
    }
}
