package org.clocktwin.internal.connectors.decode;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.Map;
import org.clocktwin.internal.cycle.Labels;

/** One string for each label that a source repeats. Every later stage compares labels, and the same string is quickest. */
final class LabelPool {
    private static final int MAX_LABELS = 64;

    private final Map<String, String> known = new HashMap<>();

    /** In Unicode's composed form, so that labels which look alike are equal. */
    String normalised(String text) {
        String label = known.get(text);
        if (label == null) {
            label = Normalizer.normalize(text, Normalizer.Form.NFC);
            if (known.size() < MAX_LABELS && text.length() <= Labels.MAX_CHARACTERS) {
                known.put(text, label);
            }
        }
        return label;
    }
}
