package org.clocktwin.internal.cli;

import java.util.List;

/** The config commands, in the order of the help. */
final class ConfigCommands {
    static final List<Class<?>> ALL = List.of(ConfigCommand.class);

    private ConfigCommands() {}
}
