package org.clocktwin.internal.cli.service;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.clocktwin.internal.cli.options.InfluxOptions;
import org.clocktwin.internal.cli.options.ServiceOptions;
import org.clocktwin.internal.compute.SolverContext;
import org.clocktwin.internal.connectors.decode.mapping.Mapping;
import org.clocktwin.internal.connectors.decode.record.Notes;
import org.clocktwin.internal.connectors.http.Api;
import org.clocktwin.internal.connectors.http.HttpListener;
import org.clocktwin.internal.connectors.influx.InfluxPublisher;
import org.clocktwin.internal.connectors.listen.Access;
import org.clocktwin.internal.connectors.listen.Addresses;
import org.clocktwin.internal.connectors.listen.Intake;
import org.clocktwin.internal.connectors.listen.Port;
import org.clocktwin.internal.connectors.metrics.ServiceParts;
import org.clocktwin.internal.connectors.metrics.ThreadFailures;
import org.clocktwin.internal.connectors.sqlite.SqliteJournal;
import org.clocktwin.internal.connectors.sqlite.SqliteTrends;
import org.clocktwin.internal.connectors.tcp.TcpListener;
import org.clocktwin.internal.dashboards.live.LivePages;
import org.clocktwin.internal.pipeline.advice.LiveAdvisor;
import org.clocktwin.internal.pipeline.live.LiveTwin;
import org.clocktwin.internal.pipeline.port.ClockProfiles;
import org.clocktwin.internal.pipeline.port.History;
import org.clocktwin.internal.pipeline.port.Pages;
import org.clocktwin.internal.pipeline.port.Source;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.text.InputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;

/**
 * The live service, wired together. Its parts close in the reverse of their order, so that no accepted record is
 * dropped.
 */
final class Service implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Service.class);

    private final Deque<Runnable> closers = new ArrayDeque<>();
    private final SqliteJournal journal;
    private final ServiceParts parts;
    private final boolean tls;
    private final Optional<InetSocketAddress> http;
    private final Optional<InetSocketAddress> tcp;

    /**
     * What a service is to run.
     *
     * @param mapping for the records that come over TCP and HTTP
     */
    record Plan(
            ClockProfiles clocks,
            SolverContext solvers,
            Mapping mapping,
            List<Source> sources,
            Path store,
            boolean simulated) {}

    Service(Plan plan, ServiceOptions options, InfluxOptions influx) {
        Access access = options.access();
        tls = access.tls() != null;
        // Refuses bad options before the store is opened.
        influx.isGiven();
        double targetFractional = options.target.fractional();
        try {
            ThreadFailures failures = new ThreadFailures();
            closers.push(failures.watch()::dispose);
            journal = SqliteJournal.open(plan.store(), plan.simulated());
            closers.push(journal::close);
            Optional<InfluxPublisher> publisher = influx.publish(journal, plan.simulated() ? "demo" : "live");
            publisher.ifPresent(opened -> closers.push(opened::close));
            LiveTwin live = LiveTwin.start(journal, plan.clocks(), plan.solvers());
            closers.push(live::close);
            publisher.ifPresent(opened -> opened.follow(live.commitTicks()));
            plan.mapping().profiles().follow(clock -> profileInForce(live, clock));
            LiveAdvisor advisor = LiveAdvisor.start(live, journal, targetFractional);
            closers.push(advisor::close);
            parts = new ServiceParts(
                    live, plan.simulated(), plan.store(), plan.sources(), publisher, failures, advisor::faults);

            Intake intake = new Intake(live, plan.mapping(), Notes.logged());
            Pages pages = new LivePages(live, journal, new SqliteTrends(journal), advisor::suggested, targetFractional);
            Api api = new Api(intake, journal, parts, advisor, pages);
            http = options.httpAddress().map(address -> keep(HttpListener.open(address, access, api)));
            tcp = options.tcpAddress().map(address -> keep(TcpListener.open(address, access, intake)));
        } catch (RuntimeException failure) {
            close();
            throw failure;
        }
    }

    /** Starts the sources, each from its bookmark. The signal comes if all of them end, as only a demo's does. */
    Mono<Void> feed() {
        Sinks.Empty<Void> ended = Sinks.empty();
        Disposable feeding = Flux.fromIterable(parts.sources())
                .flatMap(this::feedFrom, Integer.MAX_VALUE)
                .subscribe(nothing -> {}, ended::tryEmitError, ended::tryEmitEmpty);
        closers.push(feeding::dispose);
        return ended.asMono();
    }

    /** Completes once no cycle is pending. */
    Mono<Void> settled() {
        LiveTwin live = parts.live();
        return live.commitTicks()
                .filter(tick -> live.clocks().stream()
                        .allMatch(clock -> live.viewOf(clock).pending() == 0))
                .next()
                .then();
    }

    ServiceParts parts() {
        return parts;
    }

    History history() {
        return journal;
    }

    Optional<String> httpUrl() {
        return http.map(address -> (tls ? "https://" : "http://") + Addresses.toText(address));
    }

    Optional<String> tcpAddress() {
        return tcp.map(Addresses::toText);
    }

    @Override
    public void close() {
        stop();
    }

    /** Stops taking records, and answers, stores and publishes those that were taken. */
    void stop() {
        while (!closers.isEmpty()) {
            try {
                closers.pop().run();
            } catch (RuntimeException failure) {
                LOG.warn("a part of the service did not close cleanly", failure);
            }
        }
    }

    private static Optional<Profile> profileInForce(LiveTwin live, String clock) {
        try {
            return Optional.of(live.profileOf(clock));
        } catch (InputException noCycleYet) {
            return Optional.empty();
        }
    }

    private Mono<Void> feedFrom(Source source) {
        return Mono.defer(() -> source.feed(
                        parts.live(), journal.bookmark(source.name()).orElse(null)))
                .subscribeOn(Schedulers.boundedElastic());
    }

    private InetSocketAddress keep(Port port) {
        closers.push(port::close);
        return port.address();
    }
}
