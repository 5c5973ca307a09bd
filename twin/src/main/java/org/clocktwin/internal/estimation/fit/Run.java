package org.clocktwin.internal.estimation.fit;

import java.util.List;
import org.clocktwin.internal.cycle.Cycle;

/** One clock's cycles from one input, in their order. The laser is not assumed to carry over from run to run. */
public record Run(String source, List<Cycle> cycles) {}
