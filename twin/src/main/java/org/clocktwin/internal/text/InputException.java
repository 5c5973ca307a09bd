package org.clocktwin.internal.text;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;

/** The user's input or usage is wrong. The message names the place, the cause and, where there is one, the remedy. */
public class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public InputException(String message) {
        super(message);
    }

    public InputException(String message, Throwable cause) {
        super(message, cause);
    }

    /** A file that could not be opened, with the cause in plain words. */
    public static InputException ofFile(Object file, IOException failure) {
        String cause = failure instanceof NoSuchFileException
                ? "no such file or folder"
                : failure instanceof AccessDeniedException ? "permission denied" : String.valueOf(failure.getMessage());
        return new InputException(file + ": " + cause, failure);
    }
}
