package org.clocktwin.internal.cli.options;

import static org.clocktwin.internal.cli.options.OptionValues.environment;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.clocktwin.internal.connectors.listen.Access;
import org.clocktwin.internal.connectors.listen.Addresses;
import org.clocktwin.internal.connectors.listen.Token;
import org.clocktwin.internal.text.InputException;
import org.clocktwin.internal.text.Secrets;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where a service keeps its journal, where it listens, whom it admits, and what its advice aims for. */
public final class ServiceOptions {
    @Option(
            names = "--store",
            paramLabel = "DIR",
            description =
                    "The folder of the journal. By default ~/.local/share/clocktwin/store for run, and a temporary one for demo.")
    public @Nullable Path store;

    @Option(
            names = "--http",
            paramLabel = "ADDR",
            description = "HOST:PORT of the API and the live page, or off (127.0.0.1:8700). Port 0 picks a free one.")
    @Nullable
    String http;

    @Option(names = "--tcp", paramLabel = "ADDR", description = "HOST:PORT for JSON lines, or off (127.0.0.1:8701).")
    @Nullable
    String tcp;

    @Option(
            names = "--token-file",
            paramLabel = "FILE",
            description = "Holds the token that senders must show, in place of " + Access.TOKEN_VARIABLE
                    + ". Any address but loopback needs one.")
    @Nullable
    Path tokenFile;

    @Option(
            names = "--tls-cert",
            paramLabel = "FILE",
            description = "A PEM certificate chain: both ports then speak TLS.")
    @Nullable
    Path certificate;

    @Option(names = "--tls-key", paramLabel = "FILE", description = "Its private key, as unencrypted PKCS #8 in PEM.")
    @Nullable
    Path key;

    @Option(
            names = "--allow-host",
            paramLabel = "NAME",
            description = "A name by which browsers reach the service, such as that of a proxy.")
    List<String> hostNames = new ArrayList<>();

    @Mixin
    public final TargetOption target = new TargetOption();

    public static Path defaultStore() {
        Path data = environment("XDG_DATA_HOME")
                .map(Path::of)
                .orElseGet(
                        () -> Path.of(environment("HOME").orElse(System.getProperty("user.home")), ".local", "share"));
        return data.resolve("clocktwin").resolve("store");
    }

    public Optional<InetSocketAddress> httpAddress() {
        return Addresses.parse("--http", Objects.requireNonNullElse(http, "127.0.0.1:8700"));
    }

    public Optional<InetSocketAddress> tcpAddress() {
        return Addresses.parse("--tcp", Objects.requireNonNullElse(tcp, "127.0.0.1:8701"));
    }

    /** Throws an InputException for whatever is wrong with the addresses, the token or TLS. */
    public Access access() {
        if ((certificate == null) != (key == null)) {
            throw new InputException("TLS needs both --tls-cert and --tls-key");
        }
        Access access = new Access(
                token().orElse(null),
                certificate == null || key == null ? null : Access.tlsOf(certificate, key),
                Set.copyOf(hostNames));
        httpAddress().ifPresent(access::requireFitFor);
        tcpAddress().ifPresent(access::requireFitFor);
        return access;
    }

    private Optional<Token> token() {
        return tokenFile != null
                ? Optional.of(Token.of(Secrets.read(tokenFile, "the token file"), "the token file"))
                : environment(Access.TOKEN_VARIABLE).map(text -> Token.of(text, Access.TOKEN_VARIABLE));
    }
}
