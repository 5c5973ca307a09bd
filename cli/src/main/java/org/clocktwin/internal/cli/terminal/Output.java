package org.clocktwin.internal.cli.terminal;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.clocktwin.internal.text.InputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A command's two streams, and the choice between words for people and one JSON object for programs. */
public final class Output {
    @Spec(Spec.Target.MIXEE)
    private CommandLine.Model.@Nullable CommandSpec command;

    @Option(names = "--json", description = "Print one JSON object on standard output.")
    private boolean json;

    private @Nullable TerminalProgress progress;

    /** Runs the chosen command with its progress shown, so that none is silent for long, whatever it reports itself. */
    public static int executeWithProgress(CommandLine.ParseResult parsed) {
        List<CommandLine> chain = parsed.asCommandLineList();
        CommandLine chosen = chain.get(chain.size() - 1);
        String name = chosen.getCommandSpec().qualifiedName().replaceFirst("^clocktwin ", "");
        TerminalProgress progress = TerminalProgress.start(chosen.getErr(), name);
        try {
            for (Object mixin : chosen.getMixins().values()) {
                if (mixin instanceof Output output) {
                    output.progress = progress;
                }
            }
            return new CommandLine.RunLast().execute(parsed);
        } finally {
            progress.end();
        }
    }

    public static ObjectNode object() {
        return JsonNodeFactory.instance.objectNode();
    }

    /** For JSON that this program has written. */
    public static ObjectNode parse(String ownJson) {
        try {
            return (ObjectNode) Parser.MAPPER.readTree(ownJson);
        } catch (JsonProcessingException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    public boolean isJson() {
        return json;
    }

    public PrintWriter out() {
        return requireNonNull(command).commandLine().getOut();
    }

    public PrintWriter err() {
        return requireNonNull(command).commandLine().getErr();
    }

    /** The command's progress, which is shown until it answers. */
    public TerminalProgress progress() {
        return requireNonNull(progress);
    }

    /** Prints the command's answer in the form that was asked for. */
    public void answer(JsonNode forPrograms, String forPeople) {
        progress().end();
        out().println(
                        json
                                ? forPrograms.toString()
                                : FlagHints.addedTo(forPeople).stripTrailing());
        checkWritten();
    }

    /** A PrintWriter throws no IOException, so without this check a full disk would pass for success. */
    public void checkWritten() {
        if (out().checkError()) {
            throw new UncheckedIOException("standard output could not be written in full", new IOException());
        }
    }

    public static boolean isStandardOutput(@Nullable Path file) {
        return Path.of("-").equals(file) || Path.of("/dev/stdout").equals(file);
    }

    /** Takes the files that a command is to write; null for one that was not asked for. */
    public static void refuseSameName(@Nullable Path... files) {
        Set<Path> names = new HashSet<>();
        for (Path file : files) {
            if (file != null && !names.add(file.toAbsolutePath().normalize())) {
                throw new InputException(file + ": two outputs have the same name");
            }
        }
    }

    /** Without control characters: a refusal quotes its record, which must not be able to steer the terminal. */
    public static String printable(String text) {
        return text.replaceAll("\\p{Cc}", "?");
    }

    public void warn(String sentence) {
        progress().println("warning: " + sentence);
    }

    /** Made only when needed, since that takes a tenth of a second. */
    private static final class Parser {
        static final ObjectMapper MAPPER = new ObjectMapper();
    }
}
