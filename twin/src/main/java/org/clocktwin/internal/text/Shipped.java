package org.clocktwin.internal.text;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** The profiles and scenarios inside the jar, which are used when no file of that name exists. */
public final class Shipped {
    private Shipped() {}

    /**
     * The text of a file, or else of the shipped one with that name.
     *
     * @param folder where they lie within sim-profiles: empty, or a name that ends in a slash
     */
    public static String fileOrShipped(String fileOrName, String folder, List<String> names) {
        File file = new File(fileOrName);
        if (names.contains(fileOrName) && !file.isFile()) {
            return resource(Shipped.class, "/org/clocktwin/sim-profiles/" + folder + fileOrName + ".yaml");
        }
        if (!file.exists()) {
            throw new InputException(
                    fileOrName + " is neither a file nor a shipped name (" + String.join(", ", names) + ")");
        }
        return TextInput.readString(file.toPath());
    }

    /** The text of a resource that the jar must hold. */
    public static String resource(Class<?> owner, String path) {
        try (InputStream in = requireNonNull(owner.getResourceAsStream(path), path)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
