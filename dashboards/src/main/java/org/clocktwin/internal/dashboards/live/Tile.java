package org.clocktwin.internal.dashboards.live;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.clocktwin.internal.cycle.result.Status;
import org.clocktwin.internal.dashboards.survey.DisplayUnit;
import org.clocktwin.internal.dashboards.survey.Survey;
import org.clocktwin.internal.profile.FittedRanges;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.text.Figures;
import org.clocktwin.internal.trend.Quantity;
import org.clocktwin.internal.trend.Sample;

/**
 * One lock in large type: its correction over its last round of sides and states.
 *
 * @param sigma with the unit, such as "± 0.014 Hz"
 * @param conditions such as "412 mV, 50 Er"
 * @param notes why the number is missing, or not to be trusted
 */
record Tile(
        String lock,
        int pen,
        String correction,
        String sigma,
        String fraction,
        String conditions,
        Heartbeat heartbeat,
        List<String> notes) {

    private static final int SURVEYED_CYCLES = 256;
    /** A round is looked for among this many of the lock's last cycles for each side and state. */
    private static final int CYCLES_SEARCHED = 8;

    /** One lock's recent samples, and those of them that make its last round under the profile in force. */
    private record Round(List<Sample> samples, Collection<Sample> cycles) {
        static Round of(List<Sample> samples, String profile) {
            List<Sample> recent = tail(samples, SURVEYED_CYCLES);
            String setting = recent.get(recent.size() - 1).tags().setting();
            double depthEr = recent.stream()
                    .filter(sample -> sample.tags().status() == Status.OK)
                    .mapToDouble(Sample::depthEr)
                    .reduce(0, (earlier, later) -> later);
            List<Sample> alike = recent.stream()
                    .filter(sample -> sample.isAt(setting, depthEr))
                    .toList();
            Set<String> slots = Survey.of(alike::forEach).locks().stream()
                    .flatMap(lock -> lock.slots().stream())
                    .collect(Collectors.toSet());
            Map<String, Sample> bySlot = new HashMap<>();
            tail(alike, CYCLES_SEARCHED * slots.size()).stream()
                    .filter(sample -> sample.tags().status() == Status.OK
                            && sample.tags().profile().equals(profile))
                    .filter(sample -> slots.contains(sample.tags().slot()))
                    .forEach(sample -> bySlot.put(sample.tags().slot(), sample));
            return new Round(samples, bySlot.size() == slots.size() ? bySlot.values() : List.of());
        }

        Sample last() {
            return samples.get(samples.size() - 1);
        }

        double mean(Quantity quantity) {
            return cycles.stream()
                    .mapToDouble(sample -> sample.get(quantity))
                    .average()
                    .orElse(Double.NaN);
        }

        private static List<Sample> tail(List<Sample> samples, int count) {
            return samples.subList(Math.max(0, samples.size() - count), samples.size());
        }
    }

    /**
     * All tiles get one unit, so that they can be compared at a glance.
     *
     * @param pens the locks, in the order of their colours
     * @param doubts the kinds of the open alarms
     */
    static List<Tile> allOf(
            Collection<List<Sample>> byLock, Profile profile, List<String> pens, List<String> doubts, Instant now) {
        String hash = profile.hash();
        List<Round> rounds =
                byLock.stream().map(samples -> Round.of(samples, hash)).toList();
        double[] sizesHz = rounds.stream()
                .flatMapToDouble(round ->
                        DoubleStream.of(round.mean(Quantity.CORRECTION), round.mean(Quantity.CORRECTION_SIGMA)))
                .toArray();
        DisplayUnit unit = DisplayUnit.hertzFor(sizesHz);
        DisplayUnit fraction = DisplayUnit.fractionFor(profile.species(), sizesHz);
        return rounds.stream()
                .map(round -> {
                    String lock = round.last().tags().lock();
                    double hertz = round.mean(Quantity.CORRECTION);
                    double sigmaHz = round.mean(Quantity.CORRECTION_SIGMA);
                    return new Tile(
                            lock,
                            pens.indexOf(lock),
                            (hertz > 0 ? "+" : "") + unit.number(hertz, sigmaHz),
                            Double.isNaN(sigmaHz) ? "" : "± " + unit.number(sigmaHz, sigmaHz) + " " + unit.symbol(),
                            fraction.of(hertz, sigmaHz),
                            conditionsOf(round, profile),
                            Heartbeat.of(round.samples(), now),
                            notesOf(round, profile, doubts));
                })
                .toList();
    }

    private static String conditionsOf(Round round, Profile profile) {
        if (round.cycles().isEmpty()) {
            return "the next complete round";
        }
        double depthEr = round.mean(Quantity.DEPTH);
        String setting = round.last().tags().setting();
        return profile.detector().describe(Figures.rounded(round.mean(Quantity.ATOMS), 3))
                + (Double.isNaN(depthEr) ? "" : ", " + Figures.of(depthEr, 2) + " Er")
                + (setting.isEmpty() ? "" : ", setting " + setting);
    }

    private static List<String> notesOf(Round round, Profile profile, List<String> doubts) {
        List<String> notes = new ArrayList<>(doubts);
        Status status = round.last().tags().status();
        if (status != Status.OK && status != Status.MONITOR) {
            notes.add("last cycle: " + status.label().replace('_', ' '));
        }
        if (round.mean(Quantity.EXTRAPOLATED) > 0) {
            notes.add(FittedRanges.EXTRAPOLATED);
        }
        if (!profile.isCalibrated()) {
            notes.add("uncalibrated");
        }
        return notes;
    }
}
