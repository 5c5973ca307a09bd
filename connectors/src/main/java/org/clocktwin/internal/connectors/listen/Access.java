package org.clocktwin.internal.connectors.listen;

import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import javax.net.ssl.SSLException;
import org.clocktwin.internal.text.InputException;
import org.clocktwin.internal.text.Secrets;
import org.jspecify.annotations.Nullable;

/**
 * Who may reach the listeners, and how.
 *
 * @param token null to admit everyone, which only loopback allows
 * @param tls null for plain text
 * @param hostNames by which browsers may address the service, beside localhost and any IP address
 */
public record Access(@Nullable Token token, @Nullable SslContext tls, Set<String> hostNames) {
    public static final String TOKEN_VARIABLE = "CLOCKTWIN_TOKEN";
    public static final Access OPEN = new Access(null, null, Set.of());

    public Access {
        hostNames =
                hostNames.stream().map(name -> name.toLowerCase(Locale.ROOT)).collect(Collectors.toUnmodifiableSet());
    }

    /** Reads a certificate chain and its unencrypted PKCS #8 key, both in PEM. */
    public static SslContext tlsOf(Path certificate, Path key) {
        InputStream chain = streamOf(Secrets.read(certificate, "the TLS certificate file"));
        InputStream privateKey = streamOf(Secrets.read(key, "the TLS key file"));
        try {
            return SslContextBuilder.forServer(chain, privateKey).build();
        } catch (SSLException | IllegalArgumentException unusable) {
            throw new InputException(
                    "TLS needs a PEM certificate and an unencrypted PKCS #8 key (BEGIN PRIVATE KEY): "
                            + unusable.getMessage(),
                    unusable);
        }
    }

    /** Refuses an address that other machines could reach without a token. */
    public void requireFitFor(InetSocketAddress address) {
        if (token == null && !address.getAddress().isLoopbackAddress()) {
            throw new InputException("listening on " + Addresses.toText(address)
                    + " needs a token, since it is not loopback: set " + TOKEN_VARIABLE + ", or give --token-file");
        }
    }

    private static InputStream streamOf(String pem) {
        return new ByteArrayInputStream(pem.getBytes(StandardCharsets.UTF_8));
    }
}
