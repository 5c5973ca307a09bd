package org.clocktwin.internal.cli;

import java.util.List;

/** The estimation commands, in the order of the help. */
final class EstimationCommands {
    static final List<Class<?>> ALL =
            List.of(PredictCommand.class, SimulateCommand.class, FitCommand.class, AdviseCommand.class);

    private EstimationCommands() {}
}
