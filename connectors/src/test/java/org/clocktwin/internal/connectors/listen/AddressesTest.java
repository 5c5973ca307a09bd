package org.clocktwin.internal.connectors.listen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.clocktwin.internal.text.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressesTest {
    @ParameterizedTest
    @CsvSource({"8700, 127.0.0.1:8700", ":0, 127.0.0.1:0", "0.0.0.0:80, 0.0.0.0:80", "[::1]:5, [::1]:5"})
    void readsAnAddress(String text, String expected) {
        assertThat(Addresses.parse("--tcp", text).map(Addresses::toText)).contains(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "localhost", "65536", "http://localhost:80", "::1:5", "-1"})
    void namesTheOptionOfABadAddress(String text) {
        assertThatThrownBy(() -> Addresses.parse("--tcp", text))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("--tcp");
    }

    @Test
    void onlyLoopbackGoesWithoutAToken() {
        assertThatThrownBy(() -> new Port(Addresses.parse("--tcp", "0.0.0.0:0").orElseThrow(), Access.OPEN))
                .hasMessageContaining("needs a token");
    }

    @Property(tries = 200, seed = "1")
    void anyNumericAddressReadsBackFromItsText(
            @ForAll @Size(16) byte[] bytes, @ForAll boolean isVersion4, @ForAll @IntRange(max = 65_535) int port)
            throws UnknownHostException {
        InetSocketAddress address =
                new InetSocketAddress(InetAddress.getByAddress(Arrays.copyOf(bytes, isVersion4 ? 4 : 16)), port);

        assertThat(Addresses.parse("--tcp", Addresses.toText(address))).contains(address);
    }
}
