package org.clocktwin.internal.connectors.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.clocktwin.internal.connectors.listen.LiveFixture;
import org.clocktwin.internal.cycle.result.Advice;
import org.clocktwin.internal.pipeline.live.Cycles;
import org.clocktwin.internal.pipeline.port.History;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoredAlarmsTest {

    @Test
    void aCheckThatCastsNoDoubtIsNotTakenForOneOfTheFirstVersion(@TempDir Path store) {
        try (LiveFixture twin = new LiveFixture(store)) {
            twin.live.submit(Cycles.records(0, 8)).blockLast();
            Advice check = new Advice(
                    Cycles.START.plusSeconds(7),
                    LiveFixture.PROFILE.name(),
                    null,
                    Advice.Kind.CHECK,
                    "Cycles without a time arrive milliseconds apart",
                    List.of());
            twin.journal.commit(changes -> changes.addAdvice(check));

            StoredAlarms alarms = new StoredAlarms(twin.journal, twin.journal.adoptions());

            assertThat(twin.journal.resultsAfter(0, 8))
                    .map(History.Entry::value)
                    .hasSize(8)
                    .allSatisfy(
                            result -> assertThat(alarms.mark(result).doubt()).isEqualTo(result.doubt()));
            assertThat(alarms.advice()).isEmpty();
        }
    }
}
