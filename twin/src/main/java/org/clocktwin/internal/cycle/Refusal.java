package org.clocktwin.internal.cycle;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Why a record got no result.
 *
 * @param message the cause, in a sentence that names the field
 * @param id the record's, if it could be read
 * @param line counted from 1
 */
public record Refusal(
        Code code,
        String message,
        @Nullable String id,
        long line,
        @Nullable String field) {

    /** The kind of fault, for programs. */
    public enum Code {
        /** Not JSON, or not a row of this table. */
        MALFORMED(false),
        MISSING_FIELD(false),
        /** A name that nearly matches a field's. */
        UNKNOWN_FIELD(false),
        BAD_VALUE(false),
        UNKNOWN_CLOCK(false),
        /** The same id with other content. */
        ID_CONFLICT(false),
        /** Beyond a stated limit. */
        LIMIT(false),
        UNAUTHORIZED(false),
        /** The record is good, but cannot be stored now. */
        UNAVAILABLE(true);

        private final boolean retry;

        Code(boolean retry) {
            this.retry = retry;
        }

        /** Whether sending the same record again can succeed. */
        public boolean retry() {
            return retry;
        }

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public static Refusal of(BadFieldException fault, @Nullable String id, long line) {
        return new Refusal(Code.BAD_VALUE, String.valueOf(fault.getMessage()), id, line, fault.fieldName());
    }
}
