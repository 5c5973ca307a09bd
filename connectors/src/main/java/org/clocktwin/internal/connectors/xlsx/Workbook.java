package org.clocktwin.internal.connectors.xlsx;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.clocktwin.internal.connectors.decode.mapping.Mapping;
import org.clocktwin.internal.connectors.decode.record.Cells;
import org.clocktwin.internal.connectors.decode.record.Notes;
import org.clocktwin.internal.connectors.decode.record.Raw;
import org.clocktwin.internal.connectors.decode.record.RawReader;
import org.clocktwin.internal.connectors.decode.record.RawRecord;
import org.clocktwin.internal.text.Heap;
import org.clocktwin.internal.text.InputException;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** The cycles of an xlsx file: those on its one sheet that has any, or on the sheet that the mapping names. */
public final class Workbook implements RawReader, Closeable {
    private final ReadableWorkbook book;
    private final Mapping mapping;
    private final Notes notes;
    private @Nullable SheetReader sheet;

    public Workbook(Path file, Mapping mapping, Notes notes) throws IOException {
        WorkbookParts.check(file);
        try {
            this.book = new ReadableWorkbook(file.toFile(), new ReadingOptions(true, true));
        } catch (RuntimeException | OutOfMemoryError failure) {
            throw unreadable(failure);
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
        } catch (RuntimeException | OutOfMemoryError failure) {
            throw unreadable(failure);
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

    /** On a damaged file the parser throws whatever its lists and casts do. */
    private static IOException unreadable(Throwable cause) {
        return new IOException(
                cause instanceof OutOfMemoryError ? Heap.tooSmall() : "is a damaged workbook: " + cause.getMessage(),
                cause);
    }
}
