package org.clocktwin.internal.connectors.listen;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.clocktwin.internal.compute.Progress;
import org.clocktwin.internal.connectors.archive.Archive;
import org.clocktwin.internal.connectors.archive.TimeRange;
import org.clocktwin.internal.connectors.decode.mapping.Mapping;
import org.clocktwin.internal.connectors.decode.record.Notes;
import org.clocktwin.internal.connectors.json.JsonRecords;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.pipeline.port.Reply;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;

/** Times that are counted, for senders that come and go. */
class IntakeTest {
    private static final String CYCLE = "{\"atom_number\": 1000, \"excitation_fraction\": 0.5%s}";

    @TempDir
    Path store;

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void eachClockIsCountedThroughRequestsAndRestarts(boolean hasStart) {
        Mapping.Builder builder = Mapping.builder().cycleTime("1.3");
        Mapping mapping = (hasStart ? builder.start("1970-01-01T00:00:00Z") : builder).build();

        assertThat(sendOneByOne(mapping, "", "", ", \"clock\": \"other\"", ", \"clock\": \"sr87-ramsey\""))
                .containsExactly("0", "1300", "0", "2600");
        assertThat(sendOneByOne(mapping, ", \"id\": \"a\"", ", \"id\": \"a\"")).containsExactly("3900", "3900 again");
    }

    @Test
    void anotherStartBeginsAnotherCount() {
        sendOneByOne(
                Mapping.builder().cycleTime("2").start("1970-01-01T00:00:11Z").build(), "", "");

        assertThat(sendOneByOne(
                        Mapping.builder()
                                .cycleTime("2")
                                .start("1970-01-01T00:00:02Z")
                                .build(),
                        ""))
                .containsExactly("2000");
    }

    @Test
    void aStoreOfArrivalsCanBeGivenItsCycleTimeAfterwards() {
        String other = ", \"clock\": \"other\"";
        sendOneByOne(Mapping.NONE, "", other, "", other, "");
        Mapping mapping = Mapping.builder().cycleTime("2").build();
        Notes notes = Notes.unheard();
        Archive archive =
                new Archive(Archive.find(store.toString(), mapping, notes), mapping, new TimeRange(null, null), notes);

        assertThat(archive.read(Progress.SILENT).toIterable())
                .map(record -> ((Received.Decoded) record)
                        .cycle()
                        .timing()
                        .trackingTime()
                        .getEpochSecond())
                .containsExactly(0L, 0L, 2L, 2L, 4L);
    }

    /** The milliseconds that each cycle is tracked at. */
    private List<String> sendOneByOne(Mapping mapping, String... moreFields) {
        try (LiveFixture twin = new LiveFixture(store)) {
            Intake intake = new Intake(twin.live, mapping, Notes.unheard());
            return Stream.of(moreFields)
                    .map(more -> intake.decoder("http").decode(JsonRecords.parse(CYCLE.formatted(more), 1)))
                    .map(records -> (Reply.Done) intake.submit(Flux.fromIterable(records), Access.OPEN)
                            .blockLast())
                    .map(done -> done.result().cycle().timing().trackingTime().toEpochMilli()
                            + (done.duplicate() ? " again" : ""))
                    .toList();
        }
    }
}
