package org.clocktwin.internal.connectors.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.clocktwin.internal.connectors.config.SourceSpec;
import org.clocktwin.internal.connectors.decode.mapping.Mapping;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.Received;
import org.clocktwin.internal.cycle.Refusal;
import org.clocktwin.internal.pipeline.port.Reply;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.Profiles;
import org.clocktwin.internal.testing.ArtiqMaster;
import org.clocktwin.internal.testing.Await;
import org.clocktwin.internal.testing.MosquittoServer;
import org.clocktwin.internal.testing.MqttPublisher;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.Disposable;
import reactor.core.Disposables;

/** An adoption from mV to V overtakes the second cycle of a source that cannot be read again from its bookmark. */
class AdoptionIT {
    private static final Profile IN_MILLIVOLTS = countingIn("mV");
    private static final Profile IN_VOLTS = countingIn("V");

    @TempDir
    Path store;

    private final List<Cycle> stored = new CopyOnWriteArrayList<>();
    private final Disposable.Swap running = Disposables.swap();
    private volatile Profile inForce = IN_MILLIVOLTS;

    @AfterEach
    void stop() {
        running.dispose();
    }

    @Test
    void thePartOfAMessageThatIsStoredDoesNotComeAgain() {
        String cycle = "{\"atom_number [mV]\": %d, \"exc\": 0.5}";
        try (MosquittoServer broker = new MosquittoServer();
                MqttPublisher lab = new MqttPublisher(broker)) {
            follow("mqtt://127.0.0.1:" + broker.port() + "/lab");
            lab.publish("lab", ("[" + cycle + ", " + cycle + ", " + cycle + "]").formatted(1000, 2000, 3000));
            lab.publish("lab", cycle.formatted(4000));

            Await.until("four cycles are stored", () -> stored.size() >= 4);
            assertThat(stored).map(each -> each.readout().atomNumber()).containsExactly(1000.0, 2.0, 3.0, 4.0);
            assertThat(stored).map(each -> each.timing().elapsedSeconds()).containsExactly(0.0, 1.0, 2.0, 3.0);
        }
    }

    @Test
    void singleValuesOfAMasterAreNotLost() throws IOException {
        try (ArtiqMaster master = new ArtiqMaster()) {
            Feeder feeder = follow("artiq://127.0.0.1:" + master.port() + "/sr?last=excitation_fraction");
            for (int cycle = 1; cycle <= 3; cycle++) {
                master.set("sr.atom_number [mV]", 1000 * cycle);
                master.set("sr.excitation_fraction", 0.5);
            }
            Await.until(
                    "the adoption is over",
                    () -> inForce.equals(IN_VOLTS) && feeder.health().connected());
            master.set("sr.atom_number [mV]", 4000);
            master.set("sr.excitation_fraction", 0.5);

            Await.until(
                    "the last cycle is stored",
                    () -> stored.stream().anyMatch(each -> each.readout().atomNumber() == 4));
            assertThat(stored).map(each -> each.readout().atomNumber()).containsExactly(1000.0, 2.0, 3.0, 4.0);
        }
    }

    private Feeder follow(String uri) {
        Mapping mapping = Mapping.builder()
                .profiles(List.of(IN_MILLIVOLTS))
                .cycleTime("1")
                .build();
        mapping.profiles().follow(clock -> Optional.of(inForce));
        Feeder feeder = new Feeder(SourceSpec.feedsOf(List.of(SourceSpec.ofOption(uri, mapping)), Map.of(), store)
                .get(0));
        running.update(feeder.feed(records -> records.map(this::commit), null).subscribe());
        Await.until("the source is connected", () -> feeder.health().connected());
        return feeder;
    }

    private Reply commit(Received record) {
        Received.Decoded decoded = (Received.Decoded) record;
        if (stored.size() == 1) {
            inForce = IN_VOLTS;
        }
        if (decoded.isStale().getAsBoolean()) {
            return new Reply.Failed(new Refusal(Refusal.Code.UNAVAILABLE, "stale", null, 1, null));
        }
        stored.add(decoded.cycle());
        return new Reply.Pending(decoded.cycle(), false);
    }

    private static Profile countingIn(String unit) {
        return Profiles.load("sr87-ramsey", List.of("detection.count_unit=" + unit));
    }
}
