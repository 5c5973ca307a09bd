package org.clocktwin.internal.connectors.http;

import io.netty.channel.ChannelFutureListener;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.ssl.SslContext;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.clocktwin.internal.connectors.listen.Access;
import org.clocktwin.internal.connectors.listen.Port;
import org.clocktwin.internal.connectors.metrics.HealthReport;
import org.clocktwin.internal.connectors.metrics.Metrics;
import org.clocktwin.internal.connectors.metrics.ServiceParts;
import org.clocktwin.internal.pipeline.live.LiveTwin;
import org.clocktwin.internal.pipeline.port.Pages;
import org.clocktwin.internal.text.Spelling;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.netty.channel.AbortedException;
import reactor.netty.http.server.HttpServer;
import reactor.netty.http.server.HttpServerRequest;
import reactor.netty.http.server.HttpServerResponse;

/** Listens for HTTP, and sends each request past the guard to its route. Whatever may block runs off the event loop. */
public final class HttpListener {
    private static final Logger LOG = LoggerFactory.getLogger(HttpListener.class);
    private static final Duration IDLE_TIME = Duration.ofMinutes(10);

    private final Port port;
    private final Guard guard;
    private final Pages pages;
    private final Map<String, Map<String, Route>> routes = new HashMap<>();

    @FunctionalInterface
    private interface Route {
        Mono<Void> serve(Request request, Body body, HttpServerResponse response);
    }

    private HttpListener(Port port, Guard guard, Access access, Api api) {
        this.port = port;
        this.guard = guard;
        pages = api.pages();
        LiveTwin live = api.parts().live();
        JournalRoutes journal = new JournalRoutes(live, api.history());
        ProfileRoutes profiles = new ProfileRoutes(live, api.suggestions());

        add(
                "POST",
                "/api/v1/cycles",
                (request, body, response) -> new CyclePost(api.intake(), access).answer(body, response));
        add("GET", "/api/v1/cycles", reading(journal::cycles));
        add("GET", "/api/v1/latest", reading(journal::latest));
        add("GET", "/api/v1/advice", reading(journal::advice));
        add(
                "GET",
                "/api/v1/events",
                reading(request -> EventStream.open(live, api.history(), request, port.closing())));
        add("GET", "/api/v1/profile", reading(profiles::inForce));
        add("PUT", "/api/v1/profile", writing(profiles::adopt));
        add("GET", "/api/v1/profile/suggested", reading(profiles::suggested));
        add("POST", Guard.SESSION_PATH, writing(guard::signIn));
        add("GET", "/health", reading(request -> health(api.parts())));
        add(
                "GET",
                "/metrics",
                reading(request -> Answer.text("text/plain; version=0.0.4", Metrics.scrape(api.parts()))));
    }

    /** Closing the port ends the event streams, and lets the requests under way finish. */
    public static Port open(InetSocketAddress address, Access access, Api api) {
        Port port = new Port(address, access);
        Guard guard = new Guard(access, address.getAddress().isLoopbackAddress());
        HttpServer server =
                HttpServer.create().idleTimeout(IDLE_TIME).handle(new HttpListener(port, guard, access, api)::handle);
        SslContext tls = access.tls();
        port.open(tls == null ? server : server.secure(spec -> spec.sslContext(tls)), "--http");
        return port;
    }

    private void add(String method, String path, Route route) {
        routes.computeIfAbsent(path, any -> new TreeMap<>()).put(method, route);
    }

    private Mono<Void> handle(HttpServerRequest http, HttpServerResponse response) {
        return port.finishing(Mono.defer(() -> serve(Request.of(http), response))
                .onErrorResume(failure -> {
                    if (!response.hasSentHeaders()) {
                        return HttpFault.of(failure).answer().sendTo(response);
                    }
                    if (!AbortedException.isConnectionReset(failure) && !(failure instanceof AbortedException)) {
                        LOG.warn("the answer to {} broke off", http.path(), failure);
                    }
                    // The client learns from the missing last chunk that it did not get everything.
                    response.withConnection(connection ->
                            connection.channel().close().addListener(ChannelFutureListener.FIRE_EXCEPTION_ON_FAILURE));
                    return Mono.never();
                }));
    }

    private Mono<Void> serve(Request request, HttpServerResponse response) {
        if (port.isCrowded()) {
            response.keepAlive(false);
            throw HttpFault.unavailable(Port.CROWDED);
        }
        guard.checkSite(request);
        Route route = routeOf(request);
        return Mono.using(() -> new Body(request), body -> route.serve(request, body, response));
    }

    private Route routeOf(Request request) {
        String method = request.method().equals("HEAD") ? "GET" : request.method();
        boolean signsIn = method.equals("POST") && request.path().equals(Guard.SESSION_PATH);
        Optional<Answer> challenge = signsIn ? Optional.empty() : guard.challenge(request);
        if (challenge.isPresent()) {
            return fixed(challenge.get());
        }
        Map<String, Route> methods = routes.get(request.path());
        if (methods == null) {
            return reading(this::page);
        }
        Route route = methods.get(method);
        if (route != null) {
            return route;
        }
        String allowed = String.join(", ", methods.keySet());
        return fixed(new HttpFault(HttpResponseStatus.METHOD_NOT_ALLOWED, request.path() + " takes " + allowed)
                .answer()
                .withHeader(HttpHeaderNames.ALLOW, allowed));
    }

    private Answer page(Request request) {
        boolean reads = Set.of("GET", "HEAD").contains(request.method());
        return (reads ? pages.get(request.path(), request.query()) : Optional.<Pages.Page>empty())
                .map(Answer::of)
                .orElseThrow(() -> new HttpFault(
                        HttpResponseStatus.NOT_FOUND,
                        "there is no " + request.method() + " " + request.path() + "; the nearest route is "
                                + (reads
                                        ? Spelling.nearest(request.path(), routes.keySet())
                                                .orElseThrow()
                                        : "POST /api/v1/cycles")));
    }

    private static Answer health(ServiceParts parts) {
        Answer report = Answer.json(HealthReport.of(parts).toString());
        return parts.live().fault().isPresent() ? report.withStatus(HttpResponseStatus.SERVICE_UNAVAILABLE) : report;
    }

    private static Route fixed(Answer answer) {
        return (request, body, response) -> answer.sendTo(response);
    }

    private static Route reading(Function<Request, Answer> blocking) {
        return writing((request, body) ->
                Mono.fromCallable(() -> blocking.apply(request)).subscribeOn(Schedulers.boundedElastic()));
    }

    private static Route writing(BiFunction<Request, Body, Mono<Answer>> answerer) {
        return (request, body, response) -> answerer.apply(request, body).flatMap(answer -> answer.sendTo(response));
    }
}
