package org.clocktwin.internal.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** Keeps tokens and passwords out of messages, also where a user has put one in the wrong place. */
public final class Secrets {
    private static final String MASK = "***";
    private static final int MAX_FILE_BYTES = 1 << 20;

    /** Matches one slash too, since a URL that was parsed as a path has lost the second. */
    private static final Pattern PASSWORD_IN_URL = Pattern.compile("(:/{1,2}[^\\s/:@]{0,200}:)\\S{1,1024}@");

    private static final Pattern ASSIGNED = Pattern.compile("(?i)((?:token|password|passwd|secret|[?&]p)=)[^\\s&'\"]+");
    private static final Pattern OPTION = Pattern.compile("(?i)--?[\\w-]*(?:token|password|passwd|secret)");

    private Secrets() {}

    /**
     * The text of a file that holds a secret. No message repeats the file's name, which may be the secret itself.
     *
     * @param what how messages refer to the file
     */
    public static String read(Path file, String what) {
        try (InputStream in = Files.newInputStream(file)) {
            String secret =
                    TextInput.decode(in.readNBytes(MAX_FILE_BYTES), null).strip();
            if (secret.isEmpty()) {
                throw new InputException(what + " is empty");
            }
            return secret;
        } catch (IOException failure) {
            String cause =
                    failure instanceof FileSystemException && !Files.exists(file) ? "does not exist" : "cannot be read";
            throw new InputException(what + " " + cause + "; its name is not repeated here, in case it is the secret");
        }
    }

    /** The text without the passwords of its URLs, and without what follows {@code token=} and the like. */
    public static String masked(String text) {
        return ASSIGNED.matcher(PASSWORD_IN_URL.matcher(text).replaceAll("$1" + MASK + "@"))
                .replaceAll("$1" + MASK);
    }

    /** The same for a message about a command line, in which a secret may follow an option such as {@code --token}. */
    public static String masked(String text, List<String> arguments) {
        String result = text;
        for (int i = 1; i < arguments.size(); i++) {
            if (OPTION.matcher(arguments.get(i - 1)).matches()) {
                result = result.replace("'" + arguments.get(i) + "'", "'" + MASK + "'");
            }
        }
        return masked(result);
    }
}
