package org.clocktwin.internal.pipeline.advice;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.clocktwin.internal.compute.Progress;
import org.clocktwin.internal.compute.SolverContext;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.result.Advice;
import org.clocktwin.internal.cycle.result.Result;
import org.clocktwin.internal.estimation.Twin;
import org.clocktwin.internal.estimation.fit.Fit;
import org.clocktwin.internal.estimation.fit.FitResult;
import org.clocktwin.internal.estimation.fit.Run;
import org.clocktwin.internal.pipeline.port.History;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.shift.ShiftModel;
import org.clocktwin.internal.profile.values.Parameter;
import org.clocktwin.internal.profile.values.Uncertain;

/** Fits a clock's newest cycles in the journal. */
final class JournalFitter implements Refits.Fitter {

    private static final int MAX_CYCLES = 20_000;
    private static final int ADVICE_TO_SEARCH = 512;

    private final History history;

    JournalFitter(History history) {
        this.history = history;
    }

    @Override
    public Optional<RefitRequest> lastRequest(String clock) {
        return history.latestAdvice(clock, ADVICE_TO_SEARCH).stream()
                .map(History.Entry::value)
                .filter(advice -> advice.kind() == Advice.Kind.REFIT && advice.time() != null)
                .reduce((older, newer) -> newer)
                .flatMap(advice -> {
                    Instant time = requireNonNull(advice.time());
                    return history.resultsBetween(clock, time, time.plusSeconds(1), 0, 1).stream()
                            .map(raisedBy -> RefitRequest.of(advice, raisedBy.value()))
                            .findFirst();
                });
    }

    @Override
    public Refits.Refit fit(RefitRequest request, Twin twin) {
        List<Cycle> cycles = history.latestResults(request.clock(), MAX_CYCLES).stream()
                .map(History.Entry::value)
                .filter(result -> result.provenance().profileHash().equals(request.profileHash())
                        && !result.cycle().timing().axis().isBefore(request.since()))
                .map(Result::cycle)
                .toList();
        if (cycles.size() < Refits.MIN_CYCLES) {
            return new Refits.Refit(cycles.size(), null);
        }
        FitResult fit = Fit.of(
                List.of(new Run("journal of " + request.clock(), cycles)),
                withWidenedPriors(twin.profile()),
                List.of(),
                new SolverContext(twin.context().cacheDirectory(), Progress.SILENT));
        return new Refits.Refit(cycles.size(), fit.profile().withName(request.clock()));
    }

    /**
     * Priors that the data have just contradicted would drag the refit back, and leave it too sure of itself. So the
     * parameters that set the size of the shift are always free, and may move by a fifth.
     */
    private static Profile withWidenedPriors(Profile profile) {
        Profile priors = profile.beforeFit();
        ShiftModel model = priors.shiftModel();
        for (Parameter parameter : model.watched()) {
            double minSigma = model.scaleOf(parameter) / 5;
            if (priors.sigma(parameter) < minSigma / 2) {
                priors = priors.with(parameter, new Uncertain(priors.value(parameter), minSigma));
            }
        }
        return priors;
    }
}
