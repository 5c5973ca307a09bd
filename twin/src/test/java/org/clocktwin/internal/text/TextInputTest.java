package org.clocktwin.internal.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextInputTest {
    private static final String TEXT = "time,Zähler (µV)\n1,2\n";

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void followsAndDropsAByteOrderMark(String charset) {
        byte[] bytes = ("\uFEFF" + TEXT).getBytes(Charset.forName(charset));
        assertThat(TextInput.decode(bytes, StandardCharsets.ISO_8859_1)).isEqualTo(TEXT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252"})
    void recognisesTextWithoutAMark(String charset) {
        assertThat(TextInput.decode(TEXT.getBytes(Charset.forName(charset)), null))
                .isEqualTo(TEXT);
    }

    @Test
    void readsAWindowsByteThatComesLateOrLast() {
        String text = "1,2\n".repeat(10_000) + "5 € é";
        assertThat(TextInput.decode(text.getBytes(Charset.forName("windows-1252")), null))
                .isEqualTo(text);
    }

    @Test
    void obeysADeclaredCodePage() {
        Charset cyrillic = Charset.forName("windows-1251");
        assertThat(TextInput.decode("часы".getBytes(cyrillic), cyrillic)).isEqualTo("часы");
    }

    @Test
    void namesAFileThatIsMissing(@TempDir Path folder) {
        assertThatThrownBy(() -> TextInput.readString(folder.resolve("none.yaml")))
                .isInstanceOf(InputException.class)
                .hasMessageEndingWith("none.yaml: no such file or folder");
    }

    @Property(tries = 50, seed = "1")
    void keepsCharactersThatStraddleItsBuffer(@ForAll byte padding) {
        String text = "x".repeat(8192 + padding) + "−π𝜒".repeat(100);
        assertThat(TextInput.decode(text.getBytes(StandardCharsets.UTF_8), null))
                .isEqualTo(text);
    }

    @Property(tries = 500, seed = "2")
    void anyBytesBetweenTwoWordsLeaveThemWhole(@ForAll @Size(max = 12) byte[] noise) {
        byte[] word = "µ-word-−".getBytes(StandardCharsets.UTF_8);
        byte[] bytes = ByteBuffer.allocate(2 * word.length + noise.length)
                .put(word)
                .put(noise)
                .put(word)
                .array();

        assertThat(TextInput.decode(bytes, null)).startsWith("µ-word-−").endsWith("µ-word-−");
    }
}
