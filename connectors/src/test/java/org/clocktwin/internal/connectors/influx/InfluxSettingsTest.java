package org.clocktwin.internal.connectors.influx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import org.clocktwin.internal.text.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InfluxSettingsTest {
    @Test
    void aDefaultRunNameFollowsItsRecipe() {
        // SHA-256 of "abc" starts with these digits (FIPS 180-2).
        assertThat(RunName.of(null, "night.2.csv.gz", "abc").tag()).isEqualTo("night.2-ba7816bf");
        assertThat(RunName.of(null, "a\\b\n", "abc").tag()).isEqualTo("a_b_-ba7816bf");
    }

    @ParameterizedTest
    @ValueSource(strings = {"live", "demo", "a\\b", " "})
    void refusesTheRunName(String name) {
        assertThatThrownBy(() -> RunName.of(name, "a.csv", "abc")).isInstanceOf(InputException.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"http://me:secret@127.0.0.1:8086", "http://127.0.0.1:8086?p=secret", "me:secret@127.0.0.1"})
    void refusesAnAddressWithoutRepeatingIt(String url) {
        assertThatThrownBy(() -> Destination.of(url, "lab", null))
                .isInstanceOf(InputException.class)
                .hasMessageNotContaining("secret");
    }

    @Test
    void findsCredentials(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("token"), "\uFEFFfiled\r\n");
        assertThat(InfluxCredentials.find(Map.of("INFLUX_TOKEN", "a"), file).authorization())
                .contains("Token filed");
        assertThat(InfluxCredentials.find(Map.of("INFLUX_TOKEN_FILE", file.toString()), null)
                        .authorization())
                .contains("Token filed");
        assertThat(InfluxCredentials.find(Map.of("INFLUX_TOKEN", "a", "CLOCKTWIN_INFLUX_TOKEN", "b"), null)
                        .authorization())
                .contains("Token b");
        assertThat(InfluxCredentials.find(Map.of(), null).authorization()).isEmpty();
        assertThatThrownBy(() -> InfluxCredentials.find(Map.of("INFLUX_PASSWORD", "p"), null))
                .hasMessageContaining("together");
        assertThatThrownBy(() -> InfluxCredentials.find(Map.of("INFLUX_TOKEN", "secret\nX: y"), null))
                .isInstanceOf(InputException.class)
                .hasMessageNotContaining("secret");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "7 | 7",
                "Sat, 01 Mar 2025 00:00:30 GMT | 30",
                "Fri, 28 Feb 2025 00:00:00 GMT | 0",
                "soon | 0",
                "999999999 | 3600"
            })
    void readsRetryAfter(String header, long seconds) {
        assertThat(Diagnosis.retryAfter(header, Instant.parse("2025-03-01T00:00:00Z")))
                .hasSeconds(seconds);
    }
}
