package org.clocktwin.internal.connectors.http;

import org.clocktwin.internal.connectors.listen.Intake;
import org.clocktwin.internal.connectors.metrics.ServiceParts;
import org.clocktwin.internal.pipeline.port.History;
import org.clocktwin.internal.pipeline.port.Pages;
import org.clocktwin.internal.pipeline.port.Suggestions;

/** Everything that is served over HTTP. */
public record Api(Intake intake, History history, ServiceParts parts, Suggestions suggestions, Pages pages) {}
