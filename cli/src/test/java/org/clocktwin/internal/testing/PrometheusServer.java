package org.clocktwin.internal.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** A real Prometheus on loopback, which scrapes one service. */
public final class PrometheusServer implements AutoCloseable {
    private final String command = Tools.command("prometheus");
    private final ServerProcess process = new ServerProcess("prometheus");
    private final String address = "127.0.0.1:" + ServerProcess.freePort();

    public PrometheusServer(ServiceProcess service, Path tokenFile) {
        String configuration = """
                scrape_configs:
                  - job_name: clocktwin
                    scrape_interval: 2s
                    authorization: {credentials_file: "%s"}
                    static_configs: [{targets: ["127.0.0.1:%d"]}]
                """.formatted(tokenFile, service.httpPort());
        process.start(
                configuration,
                () -> !query("1").isMissingNode(),
                command,
                "--web.listen-address=" + address,
                "--storage.tsdb.path=" + process.folder().resolve("data"),
                "--config.file");
    }

    /** Of the first series; NaN where there is none. */
    public double valueOf(String promQl) {
        return query(promQl).at("/0/value/1").asDouble(Double.NaN);
    }

    public JsonNode query(String promQl) {
        String encoded = URLEncoder.encode(promQl, StandardCharsets.UTF_8);
        try (InputStream answer = URI.create("http://" + address + "/api/v1/query?query=" + encoded)
                .toURL()
                .openStream()) {
            return new ObjectMapper().readTree(answer).at("/data/result");
        } catch (IOException notReady) {
            return MissingNode.getInstance();
        }
    }

    @Override
    public void close() {
        process.close();
    }
}
