package org.clocktwin.internal.estimation;

import java.util.List;
import org.clocktwin.internal.cycle.Advice;
import org.clocktwin.internal.cycle.Result;

/** One cycle's outcome. The state is to be kept only once the result is safely stored. */
public record Step(ClockState state, Result result, List<Advice> advice) {}
