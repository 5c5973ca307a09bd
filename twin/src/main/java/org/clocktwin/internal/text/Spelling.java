package org.clocktwin.internal.text;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;

/** Finds what a mistyped name was meant to be. */
public final class Spelling {
    /** Bounds the edit-distance table, since the word may be a whole line of bad input. */
    private static final int MAX_COMPARED_CHARACTERS = 200;

    private Spelling() {}

    /** The first candidate that the word begins, as when a unit was left off; or else the one of the fewest edits. */
    public static Optional<String> nearest(String word, Collection<String> candidates) {
        String lower = word.substring(0, Math.min(word.length(), MAX_COMPARED_CHARACTERS))
                .toLowerCase(Locale.ROOT);
        return candidates.stream()
                .min(Comparator.comparingInt(candidate ->
                        candidate.startsWith(lower) ? 0 : distance(lower, candidate.toLowerCase(Locale.ROOT))));
    }

    /** Counts insertions, deletions, replacements and swaps of neighbours. */
    public static int distance(String from, String to) {
        int[][] edits = new int[from.length() + 1][to.length() + 1];
        for (int i = 0; i <= from.length(); i++) {
            for (int j = 0; j <= to.length(); j++) {
                if (i == 0 || j == 0) {
                    edits[i][j] = i + j;
                    continue;
                }
                int replacing = edits[i - 1][j - 1] + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
                edits[i][j] = Math.min(replacing, 1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
                if (i > 1
                        && j > 1
                        && from.charAt(i - 1) == to.charAt(j - 2)
                        && from.charAt(i - 2) == to.charAt(j - 1)) {
                    edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
                }
            }
        }
        return edits[from.length()][to.length()];
    }
}
