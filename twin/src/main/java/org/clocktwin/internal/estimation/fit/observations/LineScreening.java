package org.clocktwin.internal.estimation.fit.observations;

import java.util.ArrayList;
import java.util.List;
import org.clocktwin.internal.estimation.correction.Assessment;
import org.clocktwin.internal.estimation.correction.Readouts;
import org.clocktwin.internal.estimation.fit.cycles.FitCycle;
import org.clocktwin.internal.estimation.fit.cycles.SetAside;
import org.clocktwin.internal.estimation.table.ResponseTable;
import org.clocktwin.internal.estimation.table.Solution;
import org.clocktwin.internal.estimation.tracking.LineCentreMeasurement;
import org.clocktwin.internal.estimation.tracking.Tracker;
import org.clocktwin.internal.estimation.tracking.TrackerTuning;
import org.clocktwin.internal.profile.Profile;

/** Passes one line's cycles through the tracker, so that the fit and the live twin agree on outliers and lost locks. */
final class LineScreening {
    /** The tracker needs a few cycles to notice that it has lost the line, and may use some of them. */
    private static final int DOUBTFUL_BEFORE_LOSS = 6;

    private static final String FINDING = "finding the line: start, jump or lost lock";

    private final Profile profile;
    private final ResponseTable table;
    private final TrackerTuning tuning;
    private final double typicalSignal;
    private final double readoutFactor;
    private final SetAside setAside;

    /** @param readoutFactor on the expected readout noise, as far as it has been learned */
    LineScreening(Profile profile, ResponseTable table, double typicalSignal, double readoutFactor, SetAside setAside) {
        this.typicalSignal = typicalSignal;
        this.readoutFactor = readoutFactor;
        this.profile = profile;
        this.table = table;
        this.tuning = TrackerTuning.of(profile, table.varied());
        this.setAside = setAside;
    }

    List<LineReading> usable(List<FitCycle> rows) {
        Tracker tracker = null;
        long originHz = 0;
        int epoch = 0;
        List<LineReading> readings = new ArrayList<>();
        for (FitCycle row : rows) {
            Solution solution = row.lookUp(table, setAside);
            Assessment.Centre centre = solution == null ? null : Readouts.centre(profile, row.cycle(), solution);
            if (solution == null || !(centre instanceof Assessment.Measured asRead)) {
                if (centre != null && tracker != null) {
                    tracker.miss();
                }
                if (solution != null) {
                    setAside.add(centre == null ? "probe_hz without a side" : "readout beyond the fringe");
                }
                continue;
            }
            // An uncalibrated detector does not give the size of the projection noise, but it still falls with the
            // signal.
            Assessment.Measured measured = profile.setup().knowsAtomsPerCount()
                    ? asRead
                    : withReadoutVarianceTimes(
                            asRead,
                            typicalSignal / (row.count() - profile.detector().offset()));
            if (tracker == null) {
                tracker = new Tracker(tuning, row.cycle().timing().trackingTime());
                originHz = measured.nearestOriginHz();
            }
            LineCentreMeasurement measurement = withReadoutVarianceTimes(measured, readoutFactor * readoutFactor)
                    .lineCentre(profile, row.cycle(), solution, originHz);
            Tracker.Outcome outcome = tracker.track(measurement, tuning);
            if (outcome.startsAfresh()) {
                List<LineReading> doubtful =
                        readings.subList(Math.max(0, readings.size() - DOUBTFUL_BEFORE_LOSS), readings.size());
                setAside.add(FINDING, doubtful.size());
                doubtful.clear();
                epoch++;
            }
            switch (outcome.tracking()) {
                case USED ->
                    readings.add(new LineReading(
                            row,
                            epoch,
                            measurement.correctedHz() + solution.shiftHz(),
                            measured,
                            solution.shiftHz(),
                            solution.readout()));
                case OUTLIER -> setAside.add("outlier");
                case LATE -> setAside.add("time out of order");
                case ACQUIRING -> setAside.add(FINDING);
                case NONE -> setAside.add("too many Zeeman states");
            }
        }
        return readings;
    }

    private static Assessment.Measured withReadoutVarianceTimes(Assessment.Measured measured, double factor) {
        return new Assessment.Measured(
                measured.loggedHz(),
                measured.beyondLoggedHz(),
                measured.hertzPerReadout(),
                factor * measured.readoutVarianceHz2(),
                measured.countingVarianceHz2());
    }
}
