package org.clocktwin.internal.connectors.virtual;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PaceTest {
    private static final Instant NOW = Instant.parse("2026-01-01T12:00:00Z");

    @Test
    void anEndlessDemoHurriesUntilItReachesThePresent() {
        Pace pace = Pace.of(null, null, NOW);
        assertThat(pace.due(pace.start().plusSeconds(500), NOW)).isEqualTo(NOW.plusSeconds(10));
        assertThat(pace.due(NOW.plusSeconds(3600), NOW)).isEqualTo(NOW.plusSeconds(3600));
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "1, 1000", "4, 250"})
    void aRunOfKnownLengthEndsInThePresent(double speed, long realSeconds) {
        Pace pace = Pace.of(speed, Duration.ofSeconds(1000), NOW);
        Instant end = pace.start().plusSeconds(1000);
        assertThat(pace.due(end, NOW)).isEqualTo(end).isEqualTo(NOW.plusSeconds(realSeconds));
    }
}
