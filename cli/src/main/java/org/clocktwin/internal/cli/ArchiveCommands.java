package org.clocktwin.internal.cli;

import java.util.List;

/** The archive commands, in the order of the help. */
final class ArchiveCommands {
    static final List<Class<?>> ALL = List.of(ReplayCommand.class, ExportCommand.class);

    private ArchiveCommands() {}
}
