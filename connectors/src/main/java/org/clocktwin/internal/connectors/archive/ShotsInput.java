package org.clocktwin.internal.connectors.archive;

import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import org.clocktwin.internal.connectors.decode.Raw;
import org.clocktwin.internal.cycle.Received;
import reactor.core.publisher.Flux;

/** The shots of one folder, read as one source. */
record ShotsInput(String name, List<Shot> shots) implements Input {
    @Override
    public List<Path> files() {
        return shots.stream().flatMap(shot -> shot.files().stream()).toList();
    }

    @Override
    public long size() {
        return shots.stream().mapToLong(ShotsInput::sizeOf).sum();
    }

    @Override
    public Flux<Received> read(Reading reading) {
        return Flux.defer(() -> {
            Iterator<Shot> rest = shots.iterator();
            return reading.decoder(name).decodeAll(() -> rest.hasNext() ? read(rest.next(), reading) : null);
        });
    }

    private static Raw read(Shot shot, Reading reading) {
        reading.advance().accept(sizeOf(shot));
        return shot.read(reading.mapping());
    }

    private static long sizeOf(Shot shot) {
        return shot.files().stream().mapToLong(file -> file.toFile().length()).sum();
    }
}
