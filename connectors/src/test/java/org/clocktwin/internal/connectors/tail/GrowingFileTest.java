package org.clocktwin.internal.connectors.tail;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class GrowingFileTest {

    @Property(tries = 150, seed = "1")
    void theLinesAreTheSameWhateverTheEncodingTheLineEndsAndThePiecesWritten(
            @ForAll("lines") List<String> lines,
            @ForAll("charsets") String charset,
            @ForAll("ends") String end,
            @ForAll long seed)
            throws IOException {
        byte[] bytes = ("\uFEFFtitle" + end
                        + lines.stream().map(line -> line + end).collect(Collectors.joining()))
                .getBytes(charset);
        Path path = Files.createTempFile("growing", ".txt");
        List<String> read = new ArrayList<>();
        Random random = new Random(seed);
        try (GrowingFile file = new GrowingFile(path, null);
                OutputStream out = Files.newOutputStream(path)) {
            int at = 0;
            while (at < bytes.length) {
                int length = Math.min(1 + random.nextInt(9), bytes.length - at);
                out.write(bytes, at, length);
                at += length;
                file.read(read::add);
            }
        } finally {
            Files.delete(path);
        }
        assertThat(read.remove(0)).isEqualTo("title");
        assertThat(read).isEqualTo(lines);
    }

    @Test
    void theHoleThatAWriterLeavesInACutFileIsNoPartOfALine() {
        List<String> read = new ArrayList<>();
        byte[] bytes = "\0\0\0\0001,2\n".getBytes(StandardCharsets.UTF_8);
        new LineCutter(StandardCharsets.UTF_8).cut(bytes, 0, bytes.length, read::add);
        assertThat(read).containsExactly("1,2");
    }

    /** With characters whose UTF-16 holds the byte of a line end. */
    @Provide
    Arbitrary<List<String>> lines() {
        return Arbitraries.strings()
                .withChars("a1, µ\u010a\u0a0d\u0100")
                .ofMaxLength(8)
                .list()
                .ofMaxSize(8);
    }

    @Provide
    Arbitrary<String> charsets() {
        return Arbitraries.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE");
    }

    @Provide
    Arbitrary<String> ends() {
        return Arbitraries.of("\n", "\r\n", "\r");
    }
}
