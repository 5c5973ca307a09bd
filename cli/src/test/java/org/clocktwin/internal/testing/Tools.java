package org.clocktwin.internal.testing;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;

/** Finds the programs that {@code bin/tools} gets. */
public final class Tools {
    public static final Path ROOT = Path.of(System.getProperty("clocktwin.root"));

    private Tools() {}

    /** The command of this name. Without it the test is skipped, or fails where CI is true. */
    public static String command(String name) {
        Path command = ROOT.resolve(".tools/bin").resolve(name);
        if (!Files.isExecutable(command)) {
            String missing = name + " is missing; bin/tools gets it";
            if ("true".equals(System.getenv("CI"))) {
                throw new IllegalStateException(missing);
            }
            Assumptions.abort(missing);
        }
        return command.toString();
    }
}
