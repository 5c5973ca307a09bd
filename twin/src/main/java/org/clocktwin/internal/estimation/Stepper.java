package org.clocktwin.internal.estimation;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.result.Advice;
import org.clocktwin.internal.cycle.result.Provenance;
import org.clocktwin.internal.cycle.result.Result;
import org.clocktwin.internal.cycle.result.Tracked;
import org.clocktwin.internal.cycle.result.Tracking;
import org.clocktwin.internal.estimation.checks.InterleavingDetector;
import org.clocktwin.internal.estimation.checks.OpenAlarm;
import org.clocktwin.internal.estimation.checks.SetupCheckSample;
import org.clocktwin.internal.estimation.checks.SetupChecks;
import org.clocktwin.internal.estimation.checks.Verification;
import org.clocktwin.internal.estimation.correction.Assessment;
import org.clocktwin.internal.estimation.correction.Estimate;
import org.clocktwin.internal.estimation.tracking.LineCentreMeasurement;
import org.clocktwin.internal.estimation.tracking.RefitAlarm;
import org.clocktwin.internal.estimation.tracking.Tracker;
import org.clocktwin.internal.estimation.tracking.TrackerTuning;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.values.Parameter;
import org.clocktwin.internal.text.Figures;
import org.jspecify.annotations.Nullable;

/** Carries one clock's state over one cycle. */
final class Stepper {
    private final Profile profile;
    private final Provenance provenance;
    private final TrackerTuning tuning;
    private final Assessment assessment;
    private final Cycle cycle;
    private final Instant time;
    private final long cycleNumber;
    private final String setting;
    private final double depthEr;
    private final List<Advice> advice = new ArrayList<>(0);
    private SettingStates lines;
    private ClockState.@Nullable Origin origin;
    private SetupChecks checks;

    Stepper(Profile profile, Provenance provenance, TrackerTuning tuning, ClockState state, Assessment assessment) {
        this.profile = profile;
        this.provenance = provenance;
        this.tuning = tuning;
        this.assessment = assessment;
        this.cycle = assessment.cycle();
        this.time = cycle.timing().axis();
        this.cycleNumber = state.cycles() + 1;
        this.setting = Objects.requireNonNullElse(cycle.labels().setting(), "");
        this.depthEr = profile.depthEr(cycle.conditions());
        this.lines = state.lines();
        this.origin = state.origin();
        this.checks = state.checks();
        if (!state.profileHash().equals(provenance.profileHash())) {
            adoptProfile();
        }
    }

    Step step() {
        Tracked tracked = track();
        checks = checks.after(SetupCheckSample.of(profile, assessment, tracked), time, profile, this::announce);
        ClockState state = new ClockState(provenance.profileHash(), cycleNumber, origin, lines, checks);
        return new Step(state, new Result(cycle, assessment.verdict(), tracked, provenance, state.doubt()), advice);
    }

    /** Every alarm was about the old profile, and closes. */
    private void adoptProfile() {
        checks = SetupChecks.NONE;
        if (origin != null && origin.frequencyFactor() != profile.value(Parameter.FREQUENCY_FACTOR)) {
            // The old lines are in other units.
            origin = null;
            lines = SettingStates.NONE;
        }
        lines = new SettingStates(lines.all().stream()
                .map(line -> line.under(tuning, cycle.timing()))
                .toList());
    }

    private Tracked track() {
        Assessment.Centre centre = assessment.centre();
        if (centre == null) {
            return Tracked.NONE;
        }
        if (centre instanceof Assessment.Measured measured) {
            return follow(measured);
        }
        if (centre instanceof Assessment.Compared compared) {
            SettingState line = findOrStartLine();
            if (line != null) {
                lines = lines.with(line.with(line.densities().compared(cycleNumber, time)), depthEr);
            }
            return new Tracked(Tracking.NONE, compared.residualHz(), compared.sigmaHz(), null);
        }
        SettingState line = lines.find(setting, depthEr);
        if (line != null) {
            Tracker tracker = line.tracker().copy();
            tracker.miss();
            lines = lines.with(line.with(tracker), depthEr);
        }
        return new Tracked(Tracking.OUTLIER, null, null, null);
    }

    private Tracked follow(Assessment.Measured measured) {
        Estimate estimate = requireNonNull(assessment.estimate());
        if (origin == null) {
            origin = new ClockState.Origin(measured.nearestOriginHz(), profile.value(Parameter.FREQUENCY_FACTOR));
        }
        LineCentreMeasurement measurement = measured.lineCentre(profile, cycle, estimate.solution(), origin.hertz());
        double projectionNoiseHz =
                profile.setup().knowsAtomsPerCount() ? Math.sqrt(measured.readoutVarianceHz2()) : Double.NaN;
        Tracked.Line centre = new Tracked.Line(measurement.correctedHz(), origin.hertz(), projectionNoiseHz);
        SettingState line = findOrStartLine();
        if (line == null) {
            return new Tracked(Tracking.NONE, null, null, centre);
        }
        Tracker tracker = line.tracker().copy();
        Tracker.Outcome outcome = tracker.track(measurement, tuning);
        line = line.with(tracker);
        if (outcome.tracking() == Tracking.USED) {
            line = watch(line, measurement, estimate, outcome.startsAfresh());
        }
        lines = lines.with(line, depthEr);
        return new Tracked(outcome.tracking(), outcome.residualHz(), outcome.residualSigmaHz(), centre);
    }

    /** Gives a cycle that the tracker used to the interleaving detector and the refit alarm. */
    private SettingState watch(
            SettingState line, LineCentreMeasurement measurement, Estimate estimate, boolean startsAfresh) {
        double density = estimate.solution().detectedAtoms()
                * Objects.requireNonNullElse(cycle.conditions().densityScale(), 1.0);
        InterleavingDetector densities = (startsAfresh ? line.densities().afresh() : line.densities())
                .seeing(cycle.labels().lock(), density, cycleNumber, time);
        RefitAlarm alarm = line.alarm().copy();
        RefitAlarm.Signals signals =
                new RefitAlarm.Signals(estimate.solution().shiftSlopes().perParameter(), signedModelErrorHz(estimate));
        alarm.add(measurement, time, signals, tuning, line.tracker(), startsAfresh);
        RefitAlarm.Event event = alarm.weigh(
                time,
                tuning,
                provenance.calibrated(),
                densities.at(cycleNumber).kind() == Verification.Kind.INTERLEAVED);
        OpenAlarm refit = line.refit();
        if (event instanceof RefitAlarm.Changed changed) {
            refit = openRefit(changed);
        } else if (event instanceof RefitAlarm.Returned) {
            refit = null;
        } else if (event instanceof RefitAlarm.Informative informative && !isToldToFit()) {
            adviseFirstFit(informative);
        }
        return new SettingState(setting, line.depthEr(), line.tracker(), alarm, densities, refit);
    }

    private @Nullable SettingState findOrStartLine() {
        return lines.findOrStart(setting, depthEr, () -> SettingState.start(setting, depthEr, tuning, cycle.timing()));
    }

    /** Once is enough for all the depths of a setting. */
    private boolean isToldToFit() {
        return lines.all().stream()
                .anyMatch(line -> line.setting().equals(setting) && line.alarm().hasAdvisedFit());
    }

    /** A model error that is only stated, as a fraction of the shift, is absorbed by a fit at these conditions. */
    private double signedModelErrorHz(Estimate estimate) {
        return profile.model().statedRelativeError() > 0 ? 0 : estimate.budget().modelErrorHz();
    }

    private OpenAlarm openRefit(RefitAlarm.Changed changed) {
        String evidence = " (ln of the Bayes factor: " + Figures.of(changed.logBayesFactor(), 2) + ")";
        String text = provenance.calibrated()
                ? "Fit the profile again: the density shift left it about " + changed.cycles() + " cycles ago"
                        + evidence + ", and the corrections since may be off by more than they state."
                : "Fit this profile: the last " + changed.cycles() + " cycles contradict it" + evidence
                        + ", and the corrections may be off by more than they state.";
        OpenAlarm refit = new OpenAlarm(Advice.Kind.REFIT, changed.earliest(), text);
        if (lines.all().stream().anyMatch(line -> line.setting().equals(setting) && line.refit() != null)) {
            // Another depth has said so already.
            return refit;
        }
        announce(
                refit,
                List.of(
                        new Advice.Figure("cycles", (double) changed.cycles()),
                        new Advice.Figure("log_bayes_factor", changed.logBayesFactor()),
                        new Advice.Figure(
                                Advice.SINCE_UNIX_SECONDS,
                                LineCentreMeasurement.secondsBetween(Instant.EPOCH, changed.latest()))));
        return refit;
    }

    /** This casts no doubt: the corrections are as good as they state, and a fit would make them better. */
    private void adviseFirstFit(RefitAlarm.Informative informative) {
        advise(
                Advice.Kind.REFIT,
                "Fit this profile: it is not calibrated, and the last " + informative.cycles()
                        + " cycles measure the shift between densities about "
                        + Figures.of(informative.sigmaRatio(), 1) + " times better than it knows it.",
                List.of(
                        new Advice.Figure("cycles", informative.cycles()),
                        new Advice.Figure("sigma_ratio", informative.sigmaRatio())));
    }

    private void announce(OpenAlarm alarm, List<Advice.Figure> figures) {
        advise(alarm.kind(), alarm.text(), alarm.withSince(figures));
    }

    private void advise(Advice.Kind kind, String text, List<Advice.Figure> figures) {
        advice.add(
                new Advice(cycle.timing().time(), requireNonNull(cycle.labels().clock()), null, kind, text, figures));
    }
}
