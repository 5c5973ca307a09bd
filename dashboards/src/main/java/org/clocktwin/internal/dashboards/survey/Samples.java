package org.clocktwin.internal.dashboards.survey;

import java.util.function.Consumer;
import org.clocktwin.internal.trend.Sample;

/** One clock's results in order, which can be gone through more than once. */
@FunctionalInterface
public interface Samples {
    void forEach(Consumer<Sample> action);
}
