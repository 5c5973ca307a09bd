package org.clocktwin.internal.pipeline.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.AbstractList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.clocktwin.internal.connectors.sqlite.SqliteJournal;
import org.clocktwin.internal.cycle.result.Advice;
import org.clocktwin.internal.pipeline.port.ClockUpdate;
import org.clocktwin.internal.pipeline.port.JournalException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whatever befalls the journal's thread, every task is answered and the health says so. */
class JournalWriterTest {
    private static final Duration DEADLINE = Duration.ofMinutes(1);
    private static final List<Advice> ADVICE =
            List.of(new Advice(Instant.EPOCH, "sr", null, Advice.Kind.REFIT, "Fit again.", List.of()));

    @TempDir
    Path store;

    @Test
    void anErrorInsideACommitFailsThatCommitOnly() {
        List<Advice> failsHalfWay = new AbstractList<>() {
            @Override
            public Advice get(int index) {
                if (index > 0) {
                    throw new StackOverflowError();
                }
                return ADVICE.get(0);
            }

            @Override
            public int size() {
                return 2;
            }
        };
        try (SqliteJournal journal = SqliteJournal.open(store, false);
                JournalWriter writer = new JournalWriter(journal, DEADLINE, new LiveCounters(), updates -> {})) {
            writer.start();

            assertThat(raise(writer, failsHalfWay))
                    .failsWithin(DEADLINE)
                    .withThrowableThat()
                    .withCauseInstanceOf(JournalException.class);
            assertThat(writer.fault().orElseThrow()).contains("StackOverflowError");

            assertThat(raise(writer, ADVICE)).succeedsWithin(DEADLINE);
            assertThat(writer.fault()).isEmpty();
            assertThat(journal.adviceAfter(0, 9)).hasSize(1);
        }
    }

    @Test
    void aThreadThatHasDiedTurnsEverythingBackAndAsksForARestart() {
        Consumer<List<ClockUpdate>> fatal = updates -> {
            throw new NoClassDefFoundError("a jar was replaced");
        };
        try (SqliteJournal journal = SqliteJournal.open(store, false);
                JournalWriter writer = new JournalWriter(journal, DEADLINE, new LiveCounters(), fatal)) {
            writer.start();
            assertThat(raise(writer, ADVICE)).succeedsWithin(DEADLINE);

            assertThat(raise(writer, ADVICE))
                    .failsWithin(DEADLINE)
                    .withThrowableThat()
                    .withCauseInstanceOf(JournalException.class);

            assertThat(writer.fault().orElseThrow()).contains("must be restarted", "a jar was replaced");
            assertThat(writer.death()).succeedsWithin(DEADLINE);
            assertThat(journal.adviceAfter(0, 9)).hasSize(1);
        }
    }

    private static CompletableFuture<Boolean> raise(JournalWriter writer, List<Advice> advice) {
        CompletableFuture<Boolean> stored = new CompletableFuture<>();
        writer.add(new JournalTask.StoreAdvice(advice, stored));
        return stored;
    }
}
