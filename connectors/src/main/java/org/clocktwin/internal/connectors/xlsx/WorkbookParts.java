package org.clocktwin.internal.connectors.xlsx;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.clocktwin.internal.text.Heap;

/** Measures the parts of a workbook before its parser, which has no limits of its own, sees them. */
final class WorkbookParts {
    /** Sheets are streamed, but the other parts are held in memory. */
    private static final long MAX_SHEET_BYTES = 2L << 30;

    private static final long MAX_OTHER_PART_BYTES = Heap.limit(64L << 20, 8);

    /** Real sheets compress ten or twenty to one. Beyond this size, a far higher ratio is refused as a likely zip bomb. */
    private static final long ALWAYS_UNPACKED_BYTES = 256L << 20;

    private static final int MAX_PACKING_RATIO = 200;

    private WorkbookParts() {}

    static void check(Path file) throws IOException {
        try (ZipFile zip = new ZipFile(file.toFile())) {
            if (zip.getEntry("[Content_Types].xml") == null) {
                throw new IOException("is a zip archive, but no xlsx workbook; unpack it, or save it as xlsx or CSV");
            }
            List<? extends ZipEntry> parts = zip.stream()
                    .filter(part ->
                            part.getName().endsWith(".xml") || part.getName().endsWith(".rels"))
                    .toList();
            checkDeclaredSizes(parts, Files.size(file));
            for (ZipEntry part : parts) {
                try (InputStream in = zip.getInputStream(part)) {
                    checkContent(part, in);
                }
            }
        }
    }

    private static void checkDeclaredSizes(List<? extends ZipEntry> parts, long packedBytes) throws IOException {
        long bytes = 0;
        for (ZipEntry part : parts) {
            long most = isSheet(part) ? MAX_SHEET_BYTES : MAX_OTHER_PART_BYTES;
            if (part.getSize() > most) {
                throw new IOException("unpacks to more than " + (most >> 20) + " MiB in one part; save it as CSV");
            }
            bytes += part.getSize();
        }
        if (bytes > ALWAYS_UNPACKED_BYTES && bytes > MAX_PACKING_RATIO * packedBytes) {
            throw new IOException("unpacks to more than " + MAX_PACKING_RATIO + " times its size; save it as CSV");
        }
    }

    /** The size that a zip file declares need not be true. */
    private static void checkContent(ZipEntry part, InputStream in) throws IOException {
        SheetSizeCheck sizeCheck = new SheetSizeCheck();
        byte[] buffer = new byte[1 << 16];
        long bytes = 0;
        for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
            bytes += count;
            if (bytes > part.getSize()) {
                throw new IOException("is a damaged workbook: a part is larger than it says");
            }
            if (isSheet(part)) {
                sizeCheck.measure(buffer, count);
            }
        }
    }

    private static boolean isSheet(ZipEntry part) {
        return part.getName().contains("/worksheets/") && part.getName().endsWith(".xml");
    }
}
