package org.clocktwin.internal.connectors.xlsx;

import java.io.IOException;

/** Scans a sheet's bytes for a huge row, number or column address, on which its parser would run out of memory or time. */
final class SheetSizeCheck {
    private static final int MAX_ROW_BYTES = 2 << 20;
    private static final int MAX_DIGITS = 1000;

    /** The last column that a spreadsheet can have is XFD. */
    private static final int MAX_COLUMN_LETTERS = 3;

    private static final int ROW = ascii("<row");
    private static final int PREFIXED_ROW = ascii(":row");
    private static final int END_OF_ROWS = ascii("ata>");
    private static final int ADDRESS = ascii(" r=\"");
    private static final int SINGLE_QUOTED_ADDRESS = ascii(" r='");

    private int lastFourBytes;
    private int digits;

    /** Negative outside the rows, where nothing is held in memory. */
    private int rowBytes = -1;

    /** Negative outside an address. */
    private int columnLetters = -1;

    void measure(byte[] bytes, int count) throws IOException {
        for (int i = 0; i < count; i++) {
            byte next = bytes[i];
            lastFourBytes = lastFourBytes << Byte.SIZE | Byte.toUnsignedInt(next);
            if (lastFourBytes == ROW || lastFourBytes == PREFIXED_ROW) {
                rowBytes = 0;
            } else if (lastFourBytes == END_OF_ROWS) {
                rowBytes = -1;
            } else if (rowBytes >= 0) {
                measureInRow(next);
            }
        }
    }

    private void measureInRow(byte next) throws IOException {
        digits = next >= '0' && next <= '9' ? digits + 1 : 0;
        if (lastFourBytes == ADDRESS || lastFourBytes == SINGLE_QUOTED_ADDRESS) {
            columnLetters = 0;
        } else {
            columnLetters = columnLetters >= 0 && next >= 'A' && next <= 'Z' ? columnLetters + 1 : -1;
        }
        if (++rowBytes > MAX_ROW_BYTES) {
            throw new IOException("has a row of more than " + (MAX_ROW_BYTES >> 20) + " MiB");
        }
        if (digits > MAX_DIGITS) {
            throw new IOException("has a cell with more than " + MAX_DIGITS + " digits in a row");
        }
        if (columnLetters > MAX_COLUMN_LETTERS) {
            throw new IOException("is a damaged workbook: a cell lies beyond the last column");
        }
    }

    private static int ascii(String fourCharacters) {
        return fourCharacters.chars().reduce(0, (packed, next) -> packed << Byte.SIZE | next);
    }
}
