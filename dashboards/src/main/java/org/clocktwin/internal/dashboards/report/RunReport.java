package org.clocktwin.internal.dashboards.report;

import static java.util.Objects.requireNonNull;

import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.clocktwin.internal.compute.SolverContext;
import org.clocktwin.internal.cycle.result.Advice;
import org.clocktwin.internal.cycle.result.Result;
import org.clocktwin.internal.cycle.result.Status;
import org.clocktwin.internal.cycle.result.Tracking;
import org.clocktwin.internal.dashboards.figures.BudgetTable;
import org.clocktwin.internal.dashboards.html.Figure;
import org.clocktwin.internal.dashboards.html.HtmlPage;
import org.clocktwin.internal.dashboards.html.Table;
import org.clocktwin.internal.dashboards.survey.DensityComparison;
import org.clocktwin.internal.dashboards.survey.DisplayUnit;
import org.clocktwin.internal.estimation.Twin;
import org.clocktwin.internal.estimation.checks.DoubtLog;
import org.clocktwin.internal.estimation.checks.Verification;
import org.clocktwin.internal.physics.problem.Species;
import org.clocktwin.internal.pipeline.replay.RunSummary;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.text.Figures;

/** The report of a replay. It takes the results as they come, keeps them on disk, and is written at the end. */
public final class RunReport implements AutoCloseable {
    static final String HOW_CAUSES_ADD =
            "The rows add in quadrature. Statistics shrink with a longer calibration; every other row is an assumption.";

    private static final int MAX_BUDGET_COLUMNS = 12;
    private static final int MAX_ADVICE = 200;
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss").withZone(ZoneOffset.UTC);

    private final Map<String, ClockRun> clocks = new TreeMap<>();
    private final DoubtLog doubts = new DoubtLog();

    public void accept(Result result) {
        doubts.add(result);
        clocks.computeIfAbsent(result.clock(), clock -> new ClockRun()).add(result);
    }

    /** Gives the page, with the summary of the same results. */
    public HtmlPage finish(RunSummary summary, RunManifest manifest, SolverContext solvers) {
        HtmlPage page = new HtmlPage("Density shift of " + manifest.subject());
        Map<String, Twin> twinsByHash = new HashMap<>();
        clocks.forEach((clock, run) -> {
            Profile profile = requireNonNull(summary.profiles().get(clock));
            List<RunSummary.Lock> locks = locksOf(clock, summary);
            page.heading("Clock " + clock);
            if (!profile.isCalibrated()) {
                page.warning(
                        "The profile is not calibrated: its values and sigmas are assumptions, and so are these corrections and their uncertainties. Fit it before publishing them.");
            }
            addDoubts(page, clock, summary);
            profile.warnings().forEach(page::warning);
            page.tableToCopy(corrections(locks, profile.species()));
            addBudget(page, locks, profile);
            addFacts(page, profile, run, locks);
            List<Figure> figures = new ArrayList<>(run.dataFigures(profile));
            Twin twin = twinsByHash.computeIfAbsent(profile.hash(), hash -> Twin.of(profile, solvers));
            figures.addAll(
                    Math.min(3, figures.size()),
                    Stream.concat(run.stability(profile).stream(), run.modelFigure(twin).stream())
                            .toList());
            page.figures(figures);
        });
        addAdviceAndCounts(page, summary);
        manifest.addTo(page, summary.profiles().values());
        return page;
    }

    @Override
    public void close() {
        clocks.values().forEach(ClockRun::close);
    }

    /** Of the clock that is named after this profile. */
    Optional<Figure> stabilityOf(Profile profile) {
        return Optional.ofNullable(clocks.get(profile.name())).flatMap(run -> run.stability(profile));
    }

    /** The data of a run, for a page that has the budget and the model already. */
    void addAsAppendix(HtmlPage page, RunSummary summary, String heading) {
        clocks.forEach((clock, run) -> {
            Profile profile = requireNonNull(summary.profiles().get(clock));
            List<RunSummary.Lock> locks = locksOf(clock, summary);
            page.heading(heading);
            addDoubts(page, clock, summary);
            page.table(corrections(locks, profile.species()));
            addFacts(page, profile, run, locks);
            page.figures(run.dataFigures(profile));
        });
        addAdviceAndCounts(page, summary);
    }

    private static List<RunSummary.Lock> locksOf(String clock, RunSummary summary) {
        return summary.locks().stream()
                .filter(lock -> lock.clock().equals(clock))
                .toList();
    }

    private void addDoubts(HtmlPage page, String clock, RunSummary summary) {
        List<String> sentences = DoubtLog.inWords(doubts.periodsOf(clock), summary.advice());
        if (!sentences.isEmpty()) {
            page.warning("In doubt. " + String.join(" ", sentences) + " The means below include those corrections.");
        }
        locksOf(clock, summary)
                .forEach(lock -> lock.extrapolated().inWords(lock.lock()).ifPresent(text -> page.warning(text + ".")));
    }

    private static void addFacts(HtmlPage page, Profile profile, ClockRun run, List<RunSummary.Lock> locks) {
        addVerification(page, profile, run, locks);
        List<Map.Entry<String, String>> facts = new ArrayList<>(run.facts());
        facts.add(Map.entry(
                "Model", profile.model().label() + " for " + profile.species().label()));
        page.facts(facts);
    }

    private static void addBudget(HtmlPage page, List<RunSummary.Lock> locks, Profile profile) {
        List<BudgetTable.Column> columns = new ArrayList<>();
        locks.forEach(lock -> lock.rows().forEach((name, row) -> {
            RunSummary.MeanCorrection mean = row.correction();
            if (mean != null && columns.size() < MAX_BUDGET_COLUMNS) {
                columns.add(new BudgetTable.Column(name, mean.hertz(), mean.sigmaHz(), mean.budgetByCauseHz()));
            }
        }));
        if (!columns.isEmpty()) {
            page.tableToCopy(BudgetTable.of(
                    "Uncertainty of the mean correction, as a fraction of the clock frequency. "
                            + (profile.fit().isPresent() ? HOW_CAUSES_ADD : "The rows add in quadrature."),
                    columns,
                    profile.species()));
        }
    }

    private static Table corrections(List<RunSummary.Lock> locks, Species species) {
        double[] sizesHz = locks.stream()
                .flatMap(lock -> lock.rows().values().stream())
                .flatMap(row -> Stream.ofNullable(row.correction()))
                .mapToDouble(mean -> Math.max(Math.abs(mean.hertz()), mean.sigmaHz()))
                .toArray();
        DisplayUnit hertz = DisplayUnit.hertzFor(sizesHz);
        DisplayUnit fraction = DisplayUnit.fractionFor(species, sizesHz);
        Table table = new Table(
                "Mean corrections, over complete rounds, to be added to the measured frequency. The uncertainty is systematic.",
                "Lock",
                "Cycles in the mean",
                "Correction (" + hertz.symbol() + ")",
                "Correction (" + fraction.symbol() + ")",
                "Residual rms (" + hertz.symbol() + ")",
                "Verification");
        locks.forEach(lock -> lock.rows().forEach((name, row) -> {
            RunSummary.MeanCorrection mean = Objects.requireNonNullElse(
                    row.correction(), new RunSummary.MeanCorrection(0, Double.NaN, Double.NaN, Map.of(), Map.of()));
            RunSummary.Residuals residuals = row.residuals();
            table.row(
                    name,
                    Long.toString(mean.cycles()),
                    hertz.numbers(mean.hertz(), mean.sigmaHz()),
                    fraction.numbers(mean.hertz(), mean.sigmaHz()),
                    residuals == null ? "—" : Figures.of(residuals.rmsHz() / hertz.sizeHz(), 3),
                    lock.verification().label());
        }));
        return table;
    }

    private static void addAdviceAndCounts(HtmlPage page, RunSummary summary) {
        addAdvice(page, summary.advice());
        page.subheading("Cycles").table(counts(summary));
    }

    private static void addVerification(HtmlPage page, Profile profile, ClockRun run, List<RunSummary.Lock> locks) {
        if (locks.stream().noneMatch(lock -> lock.verification().kind() == Verification.Kind.INTERLEAVED)) {
            page.warning(
                    "These data do not check the correction: that takes frequencies at two interleaved densities, or measured shifts.");
            return;
        }
        for (DensityComparison comparison : DensityComparison.allOf(run.samples(), profile)) {
            String sentence = "After correction, the residual at high density minus that at low density is "
                    + comparison.inWords() + ".";
            if (comparison.isSignificant()) {
                page.warning(sentence + " The profile does not describe these data.");
            } else {
                page.paragraph(sentence);
            }
        }
    }

    private static void addAdvice(HtmlPage page, List<Advice> advice) {
        if (advice.isEmpty()) {
            return;
        }
        int leftOut = Math.max(0, advice.size() - MAX_ADVICE);
        Table table = new Table(
                leftOut == 0 ? "" : "The first " + leftOut + " are left out.",
                "Time (UTC)",
                "Clock and lock",
                "Kind",
                "Advice");
        advice.stream()
                .skip(leftOut)
                .forEach(one -> table.row(
                        one.time() == null ? "" : TIME.format(one.time()),
                        one.clock() + (one.lock() == null ? "" : ", " + one.lock()),
                        one.kind().label(),
                        one.text()));
        page.subheading("Advice").table(table);
    }

    private static Table counts(RunSummary summary) {
        Table table = new Table("Only the status ok has a correction.", "Status", "Cycles");
        for (Status status : Status.values()) {
            table.row(
                    status.label(), summary.statuses().getOrDefault(status, 0L).toString());
        }
        table.total("All with a result", Long.toString(summary.cycles()));
        for (Tracking tracking : List.of(Tracking.OUTLIER, Tracking.LATE, Tracking.ACQUIRING)) {
            table.total(
                    "of these, tracked as " + tracking.label(),
                    summary.trackings().getOrDefault(tracking, 0L).toString());
        }
        return table.total("Records refused", Long.toString(summary.refused()));
    }
}
