package org.clocktwin.internal.cli.service;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.clocktwin.internal.cli.options.InfluxOptions;
import org.clocktwin.internal.cli.options.ProfileOptions;
import org.clocktwin.internal.cli.options.ServiceOptions;
import org.clocktwin.internal.cli.options.SourceOptions;
import org.clocktwin.internal.cli.terminal.Output;
import org.clocktwin.internal.connectors.config.Configuration;
import org.clocktwin.internal.connectors.influx.InfluxCredentials;
import org.clocktwin.internal.connectors.source.Feed;
import org.clocktwin.internal.connectors.source.Sampling;
import org.clocktwin.internal.connectors.source.SourceUri;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.Profiles;
import org.clocktwin.internal.text.InputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Checks all that {@code run} would, and shows each source's first cycles without storing or acknowledging any. */
@Command(
        name = "check",
        description =
                "Check a profile or a configuration. Show the shift that it implies, and the first cycles of its sources.",
        sortOptions = false)
final class ConfigCheckCommand implements Callable<Integer> {

    private static final int MAX_CYCLES = 1000;
    private static final int MAX_WAIT_SECONDS = 3600;

    @Parameters(
            arity = "0..1",
            paramLabel = "FILE",
            description = "A configuration, a profile, or a shipped profile's name.")
    private @Nullable String file;

    @Option(
            names = "--cycles",
            paramLabel = "N",
            description = "How many to show of each source (5). With 0, none is opened.")
    private int cycles = 5;

    @Option(names = "--wait", paramLabel = "SECONDS", description = "How long to wait for them (5).")
    private double waitSeconds = 5;

    @Mixin
    private final SourceOptions sources = new SourceOptions();

    @Mixin
    private final Output output = new Output();

    @Override
    public Integer call() {
        if (cycles < 0 || cycles > MAX_CYCLES || !(waitSeconds >= 0 && waitSeconds <= MAX_WAIT_SECONDS)) {
            throw new InputException(
                    "--cycles must be from 0 to " + MAX_CYCLES + ", and --wait from 0 to " + MAX_WAIT_SECONDS);
        }
        chooseFile();
        ServiceOptions service = new ServiceOptions();
        InfluxOptions influx = new InfluxOptions();
        SourceOptions.Setup setup = sources.setUp(service, influx);
        if (sources.configuration != null) {
            service.access();
            if (influx.isGiven()) {
                InfluxCredentials.find(System.getenv(), influx.tokenFile);
            }
        }
        CheckReport report = new CheckReport(setup.clocks(), ProfileOptions.context(output.progress()));
        sample(setup.feeds(), report);
        output.answer(report.json(), report.text());
        return report.exitStatus();
    }

    private void chooseFile() {
        if (file == null) {
            if (sources.configuration == null && !sources.profiles.isGiven()) {
                throw new InputException("name the configuration or the profile to check");
            }
            return;
        }
        if (sources.configuration != null) {
            throw new InputException("give either FILE or --config, not both");
        }
        Path path = SourceUri.resolve(Path.of(""), file);
        if (Files.isRegularFile(path) && Configuration.isOne(path)) {
            sources.configuration = Path.of(file);
        } else if (sources.profiles.isGiven()) {
            throw new InputException("give either FILE or --profile, not both");
        } else {
            Profile profile = Profiles.load(file, sources.profiles.overrides());
            profile.warnings().forEach(output::warn);
            sources.profile = profile;
        }
    }

    /** All at once, since each may wait. */
    private void sample(List<Feed> feeds, CheckReport report) {
        if (cycles == 0) {
            feeds.forEach(report::addUnopened);
            return;
        }
        Duration timeout = Duration.ofMillis(Math.round(waitSeconds * 1000));
        Flux.fromIterable(feeds)
                .flatMapSequential(feed -> Mono.fromSupplier(() -> Map.entry(feed, Sampling.of(feed, cycles, timeout)))
                        .subscribeOn(Schedulers.boundedElastic()))
                .toIterable()
                .forEach(sampled -> report.add(sampled.getKey(), sampled.getValue()));
    }
}
