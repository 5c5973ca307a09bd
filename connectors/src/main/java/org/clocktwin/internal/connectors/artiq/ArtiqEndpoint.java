package org.clocktwin.internal.connectors.artiq;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.clocktwin.internal.connectors.decode.mapping.Mapping;
import org.clocktwin.internal.connectors.decode.record.Notes;
import org.clocktwin.internal.connectors.source.Endpoint;
import org.clocktwin.internal.connectors.source.SourceUri;
import org.clocktwin.internal.connectors.source.Tap;
import org.jspecify.annotations.Nullable;

/** The datasets of an ARTIQ master: {@code artiq://HOST[:PORT][/PREFIX]}. */
public final class ArtiqEndpoint implements Endpoint {

    private static final int NOTIFY_PORT = 3250;
    private static final Duration MIN_SETTLE = Duration.ofMillis(10);

    private final SourceUri.Server server;
    private final DatasetSelection selection;
    private final @Nullable String last;
    private final Duration settle;

    public ArtiqEndpoint(SourceUri uri, Mapping mapping) {
        uri.allow("last", "settle");
        server = uri.server(NOTIFY_PORT, "artiq://HOST:3250/PREFIX");
        String prefix = server.path().replaceFirst("[./*]+$", "");
        selection = new DatasetSelection(prefix.isEmpty() ? "" : prefix + ".", mapping);
        last = uri.text("last")
                .map(name -> name.startsWith(selection.prefix()) ? name : selection.prefix() + name)
                .orElse(null);
        settle = Collections.max(List.of(uri.seconds("settle", 0.2), MIN_SETTLE));
    }

    @Override
    public String name() {
        return ("artiq://" + server.address() + "/" + selection.prefix()).replaceFirst("[./]$", "");
    }

    @Override
    public Tap open(JsonNode position, Notes notes) throws IOException {
        return new ArtiqTap(new Subscription(server), new CycleAssembler(selection, last, notes), position, settle);
    }
}
