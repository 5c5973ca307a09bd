package org.clocktwin.internal.connectors.http;

import org.clocktwin.internal.connectors.listen.Intake;
import org.clocktwin.internal.connectors.metrics.Vitals;
import org.clocktwin.internal.pipeline.History;
import org.clocktwin.internal.pipeline.Pages;
import org.clocktwin.internal.pipeline.Suggestions;

/** Everything that is served over HTTP. */
public record Api(Intake intake, History history, Vitals vitals, Suggestions suggestions, Pages pages) {}
