package org.clocktwin.internal.cli;

import java.util.List;

/** The service commands, in the order of the help. */
final class ServiceCommands {
    static final List<Class<?>> ALL = List.of(DemoCommand.class, RunCommand.class, StoreCommand.class);

    private ServiceCommands() {}
}
