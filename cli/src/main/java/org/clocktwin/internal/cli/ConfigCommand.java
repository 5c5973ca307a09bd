package org.clocktwin.internal.cli;

import picocli.CommandLine.Command;

/** The commands that work on a configuration. */
@Command(
        name = "config",
        description = "Check a profile or a service's configuration.",
        subcommands = ConfigCheckCommand.class)
final class ConfigCommand {
    private ConfigCommand() {}
}
