package org.clocktwin.internal.pipeline.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.Field;
import org.clocktwin.internal.cycle.FieldValues;
import org.clocktwin.internal.cycle.Timing;
import org.junit.jupiter.api.Test;

class DuplicateDetectorTest {
    private static final Instant ARRIVAL = Instant.parse("2026-06-01T00:00:00Z");

    @Test
    void aStampedCycleIsKnownByItsElapsedTime() {
        DuplicateDetector detector = new DuplicateDetector();
        Cycle cycle = new FieldValues()
                .with(Field.ATOM_NUMBER, 1000)
                .with(Field.EXCITATION_FRACTION, 0.5)
                .toCycle();

        assertThat(detector.isRepeat(cycle.withTiming(new Timing(ARRIVAL, 1.0, true))))
                .isFalse();
        assertThat(detector.isRepeat(cycle.withTiming(new Timing(ARRIVAL.plusSeconds(60), 1.0, true))))
                .isTrue();
        assertThat(detector.isRepeat(cycle.withTiming(new Timing(ARRIVAL, 2.0, true))))
                .isFalse();
    }
}
