package org.clocktwin.internal.text;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;

/** The profiles and scenarios inside the jar, which stand in wherever a file of that name is not found. */
public final class Shipped {
    private Shipped() {}

    /**
     * The text of a file, or else of the shipped one with that name.
     *
     * @param folder where they lie within sim-profiles: empty, or a name that ends in a slash
     */
    public static String fileOrShipped(String fileOrName, String folder, List<String> names) {
        try {
            Path file = Path.of(fileOrName);
            if (names.contains(fileOrName) && !Files.isRegularFile(file)) {
                try (InputStream shipped = requireNonNull(Shipped.class.getResourceAsStream(
                        "/org/clocktwin/sim-profiles/" + folder + fileOrName + ".yaml"))) {
                    return new String(shipped.readAllBytes(), StandardCharsets.UTF_8);
                }
            }
            return TextInput.readString(file);
        } catch (NoSuchFileException | InvalidPathException absent) {
            throw new InputException(
                    fileOrName + " is neither a file nor a shipped name (" + String.join(", ", names) + ")", absent);
        } catch (IOException failure) {
            throw InputException.ofFile(fileOrName, failure);
        }
    }
}
