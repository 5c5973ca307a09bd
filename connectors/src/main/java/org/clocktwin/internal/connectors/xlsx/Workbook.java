package org.clocktwin.internal.connectors.xlsx;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.clocktwin.internal.connectors.decode.Cells;
import org.clocktwin.internal.connectors.decode.Mapping;
import org.clocktwin.internal.connectors.decode.Notes;
import org.clocktwin.internal.connectors.decode.Raw;
import org.clocktwin.internal.connectors.decode.RawReader;
import org.clocktwin.internal.connectors.decode.RawRecord;
import org.clocktwin.internal.text.InputException;
import org.dhatim.fastexcel.reader.ExcelReaderException;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** The cycles of an xlsx file: those on its one sheet that has any, or on the sheet that the mapping names. */
public final class Workbook implements RawReader, Closeable {
    /** Sheets are streamed, but the other parts are held in memory. */
    private static final long MOST_SHEET_BYTES = 2L << 30;

    private static final long MOST_OTHER_PART_BYTES = 64L << 20;

    private final ReadableWorkbook book;
    private final Mapping mapping;
    private final Notes notes;
    private @Nullable SheetReader sheet;

    public Workbook(Path file, Mapping mapping, Notes notes) throws IOException {
        checkParts(file);
        try {
            this.book = new ReadableWorkbook(file.toFile(), new ReadingOptions(true, true));
        } catch (ExcelReaderException | IllegalArgumentException broken) {
            throw damaged(broken);
        }
        this.mapping = mapping;
        this.notes = notes;
    }

    @Override
    public @Nullable Raw next() throws IOException {
        try {
            if (sheet == null) {
                sheet = new SheetReader(choose(), book.isDate1904(), mapping, notes);
            }
            return sheet.next();
        } catch (InputException noTable) {
            throw new IOException(noTable.getMessage(), noTable);
        } catch (ExcelReaderException | NoSuchElementException | IllegalArgumentException broken) {
            throw damaged(broken);
        }
    }

    @Override
    public void close() throws IOException {
        book.close();
    }

    private Sheet choose() throws IOException {
        List<Sheet> all = book.getSheets().toList();
        if (mapping.sheet() != null) {
            return book.findSheet(mapping.sheet())
                    .orElseThrow(() -> new IOException("has no such sheet; its sheets are " + namesOf(all)));
        }
        List<Sheet> withCycles = new ArrayList<>();
        for (Sheet candidate : all) {
            if (candidate.getVisibility() == SheetVisibility.VISIBLE && hasCycles(candidate)) {
                withCycles.add(candidate);
            }
        }
        if (withCycles.size() > 1) {
            throw new IOException("has cycles on the sheets " + namesOf(withCycles) + ". Choose one with --sheet NAME");
        }
        return withCycles.isEmpty() ? book.getFirstSheet() : withCycles.get(0);
    }

    private boolean hasCycles(Sheet candidate) throws IOException {
        try {
            SheetReader rows = new SheetReader(candidate, book.isDate1904(), mapping, Notes.unheard());
            Raw first = rows.next();
            while (first instanceof Raw.Unreadable) {
                first = rows.next();
            }
            return first instanceof RawRecord record && mapping.findsAtomsIn(record.columns());
        } catch (InputException noTable) {
            return false;
        }
    }

    private static String namesOf(List<Sheet> sheets) {
        return Notes.abridged(
                sheets.stream().map(each -> Cells.quote(each.getName())).toList());
    }

    private static IOException damaged(RuntimeException cause) {
        return new IOException("is a damaged workbook: " + cause.getMessage(), cause);
    }

    /** Unpacks each part to measure it, since the size that a zip file declares need not be true. */
    private static void checkParts(Path file) throws IOException {
        try (ZipFile zip = new ZipFile(file.toFile())) {
            if (zip.getEntry("[Content_Types].xml") == null) {
                throw new IOException("is a zip archive, but no xlsx workbook; unpack it, or save it as xlsx or CSV");
            }
            for (ZipEntry part : Collections.list(zip.entries())) {
                long most = part.getName().contains("/worksheets/") ? MOST_SHEET_BYTES : MOST_OTHER_PART_BYTES;
                try (InputStream in = zip.getInputStream(part)) {
                    if (part.getName().endsWith(".xml") && in.skip(most - 1) == most - 1) {
                        throw new IOException(
                                "unpacks to more than " + (most >> 20) + " MiB in one part; save it as CSV");
                    }
                }
            }
        }
    }
}
