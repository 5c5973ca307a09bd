package org.clocktwin.internal.connectors.archive;

import java.math.BigDecimal;

/** Orders names as people count: shot 2 comes before shot 10. */
public final class NaturalOrder {
    private NaturalOrder() {}

    /** Zero only for equal names. */
    public static int compare(String one, String other) {
        int i = 0;
        int j = 0;
        while (i < one.length() && j < other.length()) {
            boolean areNumbers = isDigit(one, i) && isDigit(other, j);
            int oneEnd = areNumbers ? endOfNumber(one, i) : i + 1;
            int otherEnd = areNumbers ? endOfNumber(other, j) : j + 1;
            int order = areNumbers
                    ? new BigDecimal(one.substring(i, oneEnd)).compareTo(new BigDecimal(other.substring(j, otherEnd)))
                    : Character.compare(one.charAt(i), other.charAt(j));
            if (order != 0) {
                return order;
            }
            i = oneEnd;
            j = otherEnd;
        }
        int order = Integer.compare(one.length() - i, other.length() - j);
        return order == 0 ? one.compareTo(other) : order;
    }

    private static int endOfNumber(String name, int start) {
        int end = start;
        while (end < name.length() && isDigit(name, end)) {
            end++;
        }
        return end;
    }

    private static boolean isDigit(String name, int at) {
        return name.charAt(at) >= '0' && name.charAt(at) <= '9';
    }
}
