package org.clocktwin.internal.cli;

import java.util.List;

/** The physics commands, in the order of the help. */
final class PhysicsCommands {
    static final List<Class<?>> ALL = List.of(ScanCommand.class, ValidateCommand.class);

    private PhysicsCommands() {}
}
