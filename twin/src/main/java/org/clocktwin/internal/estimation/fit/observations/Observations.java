package org.clocktwin.internal.estimation.fit.observations;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.clocktwin.internal.compute.Progress;
import org.clocktwin.internal.estimation.fit.cycles.Candidates;
import org.clocktwin.internal.estimation.fit.cycles.EmptyCycles;
import org.clocktwin.internal.estimation.fit.cycles.Grouping;
import org.clocktwin.internal.estimation.fit.cycles.SetAside;
import org.clocktwin.internal.estimation.fit.cycles.UsedCycles;
import org.clocktwin.internal.estimation.table.ResponseTable;
import org.clocktwin.internal.estimation.table.Solution;
import org.clocktwin.internal.profile.Profile;

/**
 * The screened data of one round of the fit.
 *
 * @param cells hold the queries to the model for all of the observations
 * @param screenedWith the model's answer to each cell when the cycles were screened
 * @param setAside how many cycles were not used, by reason
 * @param offeredLockCycles those that looked usable before they were compared with the model
 * @param readoutOffset the mean of the measured excitation less the model's, at the lock points
 */
public record Observations(
        List<Line> lines,
        List<DirectObservation> direct,
        EmptyCycles empty,
        List<Cell> cells,
        List<Solution> screenedWith,
        UsedCycles used,
        Map<String, Long> setAside,
        long offeredLockCycles,
        double readoutOffset) {
    private static final String TASK = "screening cycles";

    /** Points that share a laser and a light shift, in order of time. */
    public record Line(List<LinePoint> points, boolean comparesDensities) {}

    /**
     * Compares each selected cycle with the model, and keeps those that are sound.
     *
     * @param readoutFactor on the expected readout noise, as far as it has been learned
     * @param isFitted whether the profile has been fitted to these data already, so that the residuals show their scatter
     */
    public static Observations screen(
            Candidates candidates,
            Candidates.Selection selection,
            Profile profile,
            ResponseTable table,
            double readoutFactor,
            boolean isFitted,
            Progress progress) {
        SetAside setAside = candidates.setAside();
        CellGrid cells = new CellGrid(profile);
        UsedCycles used = new UsedCycles(candidates.cycles());
        LineScreening screening =
                new LineScreening(profile, table, candidates.typicalSignal(), readoutFactor, setAside);
        Map<Boolean, DoubleSummaryStatistics> readoutsBySide = new TreeMap<>();
        List<Line> lines = new ArrayList<>();
        for (int[] numbers : selection.lines()) {
            progress.report(TASK, lines.size(), selection.lines().size());
            List<LineReading> readings = screening.usable(
                    Arrays.stream(numbers).mapToObj(candidates::get).toList());
            boolean comparesDensities = Grouping.comparesDensities(
                    readings,
                    reading -> reading.row().lock(),
                    reading -> reading.row().density(profile));
            List<LineObservation> observed = LineObservations.of(readings, comparesDensities, profile);
            long kept = 0;
            for (LineObservation observation : observed) {
                observation.readings().forEach(reading -> used.add(reading.row()));
                kept += observation.readings().size();
                addReadout(observation.first(), readoutsBySide);
            }
            setAside.add("servo settling, or left over from a block", readings.size() - kept);
            lines.add(
                    new Line(observed.stream().map(each -> each.toPoint(cells)).toList(), comparesDensities));
        }
        progress.report(TASK, lines.size(), lines.size());
        List<DirectObservation> direct = new DirectObservations(candidates, profile, table, setAside)
                .screen(selection.direct(), isFitted, cells, used);
        return new Observations(
                lines,
                direct,
                candidates.empty(),
                cells.all(),
                cells.all().stream().map(cell -> table.lookUp(cell.query())).toList(),
                used,
                setAside.counts(),
                selection.lockCycles(),
                readoutsBySide.size() < 2
                        ? 0
                        : Grouping.mean(List.copyOf(readoutsBySide.values()), DoubleSummaryStatistics::getAverage));
    }

    public long lockCycles() {
        return lines.stream()
                .flatMap(line -> line.points().stream())
                .mapToLong(LinePoint::cycles)
                .sum();
    }

    public long monitorCycles() {
        return direct.stream().filter(DirectObservation::isMonitor).count();
    }

    public long measuredShifts() {
        return direct.size() - monitorCycles();
    }

    /** The fraction of the lock cycles that the screening has cost. */
    public double lostFraction() {
        return offeredLockCycles == 0 ? 0 : 1 - (double) lockCycles() / offeredLockCycles;
    }

    public boolean comparesDensities() {
        return measuredShifts() > 0 || lines.stream().anyMatch(Line::comparesDensities);
    }

    /** The two sides are averaged apart, so that a lock which lags does not count. */
    private static void addReadout(LineReading reading, Map<Boolean, DoubleSummaryStatistics> bySide) {
        Double excitation = reading.row().cycle().readout().excitationFraction();
        if (!reading.isServoValue() && excitation != null) {
            bySide.computeIfAbsent(reading.measured().hertzPerReadout() > 0, side -> new DoubleSummaryStatistics())
                    .accept(excitation - reading.readout());
        }
    }
}
