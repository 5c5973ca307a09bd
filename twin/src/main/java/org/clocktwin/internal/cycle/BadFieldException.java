package org.clocktwin.internal.cycle;

import org.clocktwin.internal.text.InputException;

/** One field makes its record unusable. The message starts with the field's name. */
public final class BadFieldException extends InputException {
    private static final long serialVersionUID = 1L;

    private final String fieldName;

    public BadFieldException(Field field, String cause) {
        this(field.label(), cause);
    }

    public BadFieldException(String fieldName, String cause) {
        super(fieldName + " " + cause);
        this.fieldName = fieldName;
    }

    public String fieldName() {
        return fieldName;
    }
}
