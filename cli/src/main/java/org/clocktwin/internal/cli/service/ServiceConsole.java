package org.clocktwin.internal.cli.service;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.clocktwin.internal.cli.terminal.Output;
import org.clocktwin.internal.cli.terminal.StopSignal;
import org.clocktwin.internal.connectors.metrics.ServiceParts;
import org.clocktwin.internal.cycle.result.Advice;
import org.clocktwin.internal.cycle.result.Doubt;
import org.clocktwin.internal.cycle.result.Result;
import org.clocktwin.internal.cycle.result.Status;
import org.clocktwin.internal.cycle.result.Tracking;
import org.clocktwin.internal.cycle.result.Verdict;
import org.clocktwin.internal.pipeline.live.LiveCounters;
import org.clocktwin.internal.pipeline.live.LiveTwin;
import org.clocktwin.internal.pipeline.port.History;
import org.clocktwin.internal.pipeline.port.JournalException;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.text.Figures;

/** What a running service prints: where it listens, then its state whenever that has changed, and its advice. */
final class ServiceConsole {
    private static final int MAX_CLOCKS_SHOWN = 6;
    private static final int MAX_LOCKS_SHOWN = 4;
    private static final int MAX_ADVICE_SHOWN = 12;
    private static final int MAX_ADVICE_READ = 10_000;
    private static final Set<Advice.Kind> WARNINGS = EnumSet.of(Advice.Kind.REFIT, Advice.Kind.CHECK);
    private static final int RESULTS_AVERAGED = 240;
    private static final DateTimeFormatter TIME_OF_DAY = DateTimeFormatter.ofPattern("HH:mm:ss");

    private final Service service;
    private final Output output;
    private final LiveTwin live;
    private final PrintWriter out;
    private long advicePosition;
    private long recordsShown;
    private long refusalsShown;

    ServiceConsole(Service service, Output output) {
        this.service = service;
        this.output = output;
        live = service.parts().live();
        out = output.isJson() ? output.err() : output.out();
        advicePosition = service.history().lastAdvicePosition();
    }

    /** Returns when the service is asked to stop. Throws if only a restart can help, so that a supervisor gives one. */
    void watch(StopSignal stop, Duration interval) {
        live.death().subscribe(stop::fail);
        while (!stop.await(interval)) {
            try {
                report();
            } catch (JournalException unreadable) {
                output.warn(String.valueOf(unreadable.getMessage()));
            }
        }
    }

    void announce() {
        output.progress().end();
        for (String clock : live.clocks().stream().limit(MAX_CLOCKS_SHOWN).toList()) {
            Profile profile = live.profileOf(clock);
            out.printf(
                    "clock    %s (%s, model %s, profile %s, %s)%n",
                    clock,
                    profile.species().label(),
                    profile.model().label(),
                    profile.hash(),
                    profile.isCalibrated() ? "calibrated" : "not calibrated");
        }
        ServiceParts parts = service.parts();
        out.println("store    " + parts.store().toAbsolutePath() + (parts.simulated() ? " (simulated)" : ""));
        parts.sources().forEach(source -> out.println("source   " + source.name()));
        parts.publisher().ifPresent(publisher -> out.println("influx   " + publisher.destination()));
        service.tcpAddress().ifPresent(address -> out.println("tcp      " + address + " (one JSON cycle a line)"));
        service.httpUrl().ifPresent(url -> out.println("http     " + url + " (the live page; POST /api/v1/cycles)"));
        out.println("Listening. Ctrl-C stops.");
    }

    void say(String sentence) {
        out.println(sentence);
    }

    /** For programs: where the service is, and what it has done so far. */
    void printJson() {
        if (output.isJson()) {
            ObjectNode json = Output.object()
                    .put("store", service.parts().store().toAbsolutePath().toString());
            service.httpUrl().ifPresent(url -> json.put("http", url));
            service.tcpAddress().ifPresent(address -> json.put("tcp", address));
            output.answer(
                    json.put("cycles", live.counters().results())
                            .put("refused", live.counters().refusals()),
                    "");
        }
    }

    void report() {
        LiveCounters counters = live.counters();
        long records = counters.results() + counters.refusals() + counters.duplicates();
        if (records != recordsShown) {
            recordsShown = records;
            out.println(LocalTime.now(ZoneId.systemDefault()).format(TIME_OF_DAY) + "  " + totals());
            List<String> clocks = live.clocks();
            if (clocks.size() <= MAX_CLOCKS_SHOWN) {
                clocks.forEach(this::reportLocks);
            }
        }
        if (counters.refusals() != refusalsShown) {
            refusalsShown = counters.refusals();
            counters.lastRefusal().ifPresent(refusal -> out.println("  last refusal: " + Output.printable(refusal)));
        }
        reportAdvice();
    }

    /** Shows only the newest advice on each subject. Warnings come first. */
    private void reportAdvice() {
        Map<String, Advice> newest = new LinkedHashMap<>();
        for (History.Entry<Advice> entry : service.history().adviceAfter(advicePosition, MAX_ADVICE_READ)) {
            Advice advice = entry.value();
            advicePosition = entry.position();
            newest.put(subjectOf(advice) + (advice.kind() == Advice.Kind.CHECK ? advice.text() : ""), advice);
        }
        newest.values().stream()
                .sorted(Comparator.comparing(advice -> !WARNINGS.contains(advice.kind())))
                .limit(MAX_ADVICE_SHOWN)
                .forEach(advice -> out.println("  " + subjectOf(advice) + ": " + advice.text()));
        if (newest.size() > MAX_ADVICE_SHOWN) {
            out.println("  more advice is at /api/v1/advice");
        }
    }

    private static String subjectOf(Advice advice) {
        return "advice (" + advice.kind().label() + ") for " + advice.clock()
                + (advice.lock() == null ? "" : ", lock " + advice.lock());
    }

    String totals() {
        LiveCounters counters = live.counters();
        long empty = counters.results(Status.EMPTY);
        return counters.results()
                + (counters.results() == 1 ? " cycle" : " cycles")
                + unlessZero(empty, " empty")
                + unlessZero(counters.results() - counters.results(Status.OK) - empty, " without a correction")
                + unlessZero(counters.duplicates(), " sent again")
                + unlessZero(counters.refusals(), " refused");
    }

    private void reportLocks(String clock) {
        Map<String, List<Result>> recent = service.history().latestResults(clock, RESULTS_AVERAGED).stream()
                .map(History.Entry::value)
                .filter(result -> result.verdict().status() != Status.EMPTY)
                .collect(Collectors.groupingBy(
                        result -> result.cycle().labels().lock(), TreeMap::new, Collectors.toList()));
        recent.entrySet().stream()
                .limit(MAX_LOCKS_SHOWN)
                .forEach(lock ->
                        out.println("  " + clock + ", lock " + lock.getKey() + ": " + describe(lock.getValue())));
    }

    private static String describe(List<Result> results) {
        Result newest = results.get(results.size() - 1);
        Verdict verdict = newest.verdict();
        Doubt doubt = newest.doubt();
        Verdict.Correction correction = verdict.correction();
        String last = correction == null
                ? verdict.status().label()
                : "correction " + (correction.hertz() > 0 ? "+" : "")
                        + Figures.hertzWithSigma(correction.hertz(), correction.sigmaHz())
                        + (doubt == null ? "" : " (in doubt: " + doubt.label() + ")");
        double[] residualsHz = results.stream()
                .filter(result -> result.tracked().tracking() == Tracking.USED)
                .flatMap(result -> Stream.ofNullable(result.tracked().residualHz()))
                .mapToDouble(Double::doubleValue)
                .toArray();
        if (residualsHz.length == 0) {
            return last;
        }
        double meanHz = Arrays.stream(residualsHz).sum() / residualsHz.length;
        return last + ", mean of the last " + residualsHz.length + " residuals " + Figures.hertz(meanHz, 2);
    }

    private static String unlessZero(long count, String what) {
        return count == 0 ? "" : ", " + count + what;
    }
}
