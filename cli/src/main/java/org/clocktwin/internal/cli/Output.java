package org.clocktwin.internal.cli;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A command's two streams, and the choice between words for people and one JSON object for programs. */
final class Output {
    @Spec(Spec.Target.MIXEE)
    private CommandLine.Model.@Nullable CommandSpec command;

    @Option(names = "--json", description = "Print one JSON object on standard output.")
    private boolean json;

    static ObjectNode object() {
        return JsonNodeFactory.instance.objectNode();
    }

    boolean isJson() {
        return json;
    }

    PrintWriter out() {
        return requireNonNull(command).commandLine().getOut();
    }

    PrintWriter err() {
        return requireNonNull(command).commandLine().getErr();
    }

    /** Prints the command's answer in the form that was asked for. */
    void answer(JsonNode forPrograms, String forPeople) {
        out().println(json ? forPrograms.toString() : forPeople.stripTrailing());
        out().flush();
    }

    void warn(String sentence) {
        err().println("warning: " + sentence);
    }
}
