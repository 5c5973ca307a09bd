package org.clocktwin.internal.connectors.virtual;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimetableTest {
    private static final Instant NOW = Instant.parse("2026-01-01T12:00:00Z");

    @Test
    void anEndlessDemoHurriesUntilItReachesThePresent() {
        Timetable timetable = Timetable.of(null, null, NOW);
        assertThat(timetable.due(timetable.start().plusSeconds(500), NOW)).isEqualTo(NOW.plusSeconds(10));
        assertThat(timetable.due(NOW.plusSeconds(3600), NOW)).isEqualTo(NOW.plusSeconds(3600));
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "1, 1000", "4, 250"})
    void aRunOfKnownLengthEndsInThePresent(double speed, long realSeconds) {
        Timetable timetable = Timetable.of(speed, Duration.ofSeconds(1000), NOW);
        Instant end = timetable.start().plusSeconds(1000);
        assertThat(timetable.due(end, NOW)).isEqualTo(end).isEqualTo(NOW.plusSeconds(realSeconds));
    }
}
