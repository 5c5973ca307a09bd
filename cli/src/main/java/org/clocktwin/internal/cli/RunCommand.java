package org.clocktwin.internal.cli;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The live service. */
@Command(name = "run", description = "Run the live twin: cycles in, corrections out.", sortOptions = false)
final class RunCommand implements Runnable {
    private static final Duration STATUS_INTERVAL = Duration.ofSeconds(10);

    @Mixin
    private final ProfileOptions profiles = new ProfileOptions();

    @Mixin
    private final ServiceOptions options = new ServiceOptions();

    @Mixin
    private final InfluxOptions influx = new InfluxOptions();

    @Mixin
    private final MappingOptions mapping = new MappingOptions();

    @Mixin
    private final Output output = new Output();

    @Override
    public void run() {
        Service.Plan plan = new Service.Plan(
                profiles.clocks(),
                profiles.workbench(),
                mapping.mapping(),
                List.of(),
                Objects.requireNonNullElseGet(options.store, ServiceOptions::defaultStore),
                false);
        try (StopSignal stop = new StopSignal();
                Service service = new Service(plan, options, influx)) {
            ServiceConsole console = new ServiceConsole(service, output);
            console.announce();
            console.printJson();
            service.feed().subscribe(nothing -> {}, stop::fail);
            console.watch(stop, STATUS_INTERVAL);
            service.stop();
            console.say("Stopped after " + console.totals() + ".");
        }
    }
}
