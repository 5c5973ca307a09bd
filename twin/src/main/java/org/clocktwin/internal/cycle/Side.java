package org.clocktwin.internal.cycle;

import java.util.Locale;

/** The flank of the line that a cycle probed, in the logged frequency's direction. */
public enum Side {
    LEFT("left", -1),
    RIGHT("right", 1);

    private final String label;
    private final int sign;

    Side(String label, int sign) {
        this.label = label;
        this.sign = sign;
    }

    public String label() {
        return label;
    }

    public int sign() {
        return sign;
    }

    static Side parse(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "left", "-1", "-1.0", "−1" -> LEFT;
            case "right", "1", "+1", "1.0", "+1.0" -> RIGHT;
            default -> throw new BadFieldException(Field.SIDE, "must be left, right, -1 or +1, not \"" + text + "\"");
        };
    }
}
