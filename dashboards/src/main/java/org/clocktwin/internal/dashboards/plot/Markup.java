package org.clocktwin.internal.dashboards.plot;

import java.util.Locale;
import java.util.regex.Pattern;

/** Keeps text from becoming markup. */
public final class Markup {
    private static final Pattern NOT_IN_XML =
            Pattern.compile("[\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F\\p{Cs}\\uFFFE\\uFFFF]");

    private Markup() {}

    /** Safe inside an element or a quoted attribute, of HTML or XML. */
    public static String escape(String text) {
        return NOT_IN_XML
                .matcher(text)
                .replaceAll("\uFFFD")
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;");
    }

    /** Fills a template, whatever the locale. The caller escapes the text. */
    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency for one method.
    static String fill(String template, Object... values) {
        return String.format(Locale.ROOT, template, values) + "\n";
    }
}
