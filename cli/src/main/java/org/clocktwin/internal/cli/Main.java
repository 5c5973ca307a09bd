package org.clocktwin.internal.cli;

import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Supplier;
import org.clocktwin.internal.cli.model.AdviseCommand;
import org.clocktwin.internal.cli.model.InitCommand;
import org.clocktwin.internal.cli.model.PredictCommand;
import org.clocktwin.internal.cli.model.ScanCommand;
import org.clocktwin.internal.cli.model.SimulateCommand;
import org.clocktwin.internal.cli.model.ValidateCommand;
import org.clocktwin.internal.cli.options.OptionValues;
import org.clocktwin.internal.cli.runs.ExportCommand;
import org.clocktwin.internal.cli.runs.FitCommand;
import org.clocktwin.internal.cli.runs.ReplayCommand;
import org.clocktwin.internal.cli.service.ConfigCommand;
import org.clocktwin.internal.cli.service.DemoCommand;
import org.clocktwin.internal.cli.service.RunCommand;
import org.clocktwin.internal.cli.service.StoreCommand;
import org.clocktwin.internal.cli.session.SessionCommand;
import org.clocktwin.internal.cli.terminal.ExitStatus;
import org.clocktwin.internal.cli.terminal.Logs;
import org.clocktwin.internal.cli.terminal.Output;
import org.clocktwin.internal.cli.terminal.Version;
import org.clocktwin.internal.physics.problem.BeyondModelException;
import org.clocktwin.internal.text.InputException;
import org.clocktwin.internal.text.Secrets;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import reactor.core.Exceptions;

/** The entry point: it names the commands, and turns every failure into a sentence and an exit status. */
@Command(
        name = "clocktwin",
        description = "A streaming digital twin of an optical lattice clock.",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        versionProvider = Version.class,
        sortOptions = false,
        usageHelpAutoWidth = true)
public final class Main implements Supplier<CommandLine> {

    private static final List<Class<?>> COMMANDS = List.of(
            DemoCommand.class,
            InitCommand.class,
            RunCommand.class,
            StoreCommand.class,
            ReplayCommand.class,
            ExportCommand.class,
            PredictCommand.class,
            SimulateCommand.class,
            FitCommand.class,
            AdviseCommand.class,
            ScanCommand.class,
            ValidateCommand.class,
            ConfigCommand.class,
            SessionCommand.class);

    private Main() {}

    public static void main(String[] arguments) {
        Logs.toStandardError();
        try {
            System.exit(commandLine(neededFor(arguments)).execute(arguments));
        } catch (OutOfMemoryError full) {
            System.err.println("clocktwin: out of memory; give Java more, as with CLOCKTWIN_JAVA_OPTS=-Xmx4g");
            System.exit(ExitStatus.FAILED);
        }
    }

    /** A fresh set of commands, of which a session needs one for each request. */
    @Override
    public CommandLine get() {
        return commandLine();
    }

    static CommandLine commandLine() {
        return commandLine(COMMANDS);
    }

    /** Reading every command's options would take a good part of a short command's time. */
    private static List<Class<?>> neededFor(String[] arguments) {
        List<Class<?>> named = COMMANDS.stream()
                .filter(command -> arguments.length > 0
                        && command.getAnnotation(Command.class).name().equals(arguments[0]))
                .toList();
        return named.isEmpty() ? COMMANDS : named;
    }

    private static CommandLine commandLine(List<Class<?>> commands) {
        CommandLine root = new CommandLine(new Main());
        commands.forEach(root::addSubcommand);
        return OptionValues.registerWith(root)
                .setOut(new PrintWriter(System.out, true, StandardCharsets.UTF_8))
                .setErr(new PrintWriter(System.err, true, StandardCharsets.UTF_8))
                .setExpandAtFiles(false)
                .setExecutionStrategy(Output::executeWithProgress)
                .setParameterExceptionHandler((failure, arguments) -> explainUsage(failure, List.of(arguments)))
                .setExecutionExceptionHandler((failure, command, parsed) -> explain(failure, command.getErr()));
    }

    private static int explainUsage(CommandLine.ParameterException failure, List<String> arguments) {
        CommandLine command = failure.getCommandLine();
        if (command.getParent() == null && !(failure instanceof CommandLine.UnmatchedArgumentException)) {
            command.usage(command.getErr());
            return ExitStatus.BAD_INPUT;
        }
        command.getErr().println("clocktwin: " + Secrets.masked(String.valueOf(failure.getMessage()), arguments));
        CommandLine.UnmatchedArgumentException.printSuggestions(failure, command.getErr());
        command.getErr().println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        return ExitStatus.BAD_INPUT;
    }

    private static int explain(Exception wrapped, PrintWriter err) {
        Throwable failure = Exceptions.unwrap(wrapped);
        err.println("clocktwin: " + Logs.describe(failure));
        return failure instanceof InputException || failure instanceof BeyondModelException
                ? ExitStatus.BAD_INPUT
                : ExitStatus.FAILED;
    }
}
