package org.clocktwin.internal.dashboards.html;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.clocktwin.internal.dashboards.plot.Plot;

/** A plot with the sentences that say how to read it. */
public record Figure(Plot plot, String caption) {
    public ObjectNode toJson() {
        return plot.toJson().put("caption", caption);
    }
}
