package org.clocktwin.internal.estimation.fit.observations;

import java.util.Comparator;
import java.util.List;
import org.clocktwin.internal.estimation.correction.Assessment;
import org.clocktwin.internal.estimation.fit.cycles.FitCycle;
import org.clocktwin.internal.estimation.fit.cycles.Grouping;

/**
 * One observation of the line: a cycle, or the mean of a block of a servo's values.
 *
 * <p>The loading fluctuates, and the shift with it. That carries real information on the slope, but it is read through
 * the fringe's contrast, or through a servo that damps it. So its size gets a coefficient of its own, which the fit
 * marginalises.
 *
 * @param centreHz the line centre, with any servo's memory taken out
 * @param count the likeliest true count, given the detector's noise
 * @param shiftHz predicted at that count
 * @param fluctuationHz the predicted shift less its neighbours' mean, where it is read through the fringe
 * @param untrustedFluctuationHz the same, where its coefficient is left entirely free
 * @param fromLockMeanHz the predicted shift less its lock's mean, which also holds the slow drifts of the loading
 * @param steadyCount the count without that fluctuation
 */
record LineObservation(
        List<LineReading> readings,
        double seconds,
        double centreHz,
        double count,
        double shiftHz,
        double fluctuationHz,
        double untrustedFluctuationHz,
        double fromLockMeanHz,
        double steadyCount) {

    static final Comparator<LineObservation> IN_ORDER = Comparator.<LineObservation>comparingInt(
                    point -> point.first().epoch())
            .thenComparingDouble(LineObservation::seconds);

    /** A reading whose fluctuation, if any, must not inform the slope. */
    static LineObservation untrusted(
            LineReading reading, double fluctuationHz, double fromLockMeanHz, double steadyCount) {
        FitCycle row = reading.row();
        return new LineObservation(
                List.of(reading),
                row.seconds(),
                reading.centreHz(),
                row.count(),
                reading.shiftHz(),
                0,
                fluctuationHz,
                fromLockMeanHz,
                steadyCount);
    }

    /** @param reliability the fraction of the count's scatter that is real, and not the detector's noise */
    static LineObservation trusted(
            LineReading reading, double fluctuationHz, double fromLockMeanHz, double steadyCount, double reliability) {
        FitCycle row = reading.row();
        return new LineObservation(
                List.of(reading),
                row.seconds(),
                reading.centreHz(),
                steadyCount + reliability * (row.count() - steadyCount),
                reading.shiftHz() - (1 - reliability) * fluctuationHz,
                reliability * fluctuationHz,
                0,
                fromLockMeanHz,
                steadyCount);
    }

    /** @param lagHz by how much the mean of their centres trails the line that they were measuring */
    static LineObservation meanOf(List<LineObservation> points, double lagHz) {
        return new LineObservation(
                points.stream().map(LineObservation::first).toList(),
                Grouping.mean(points, LineObservation::seconds),
                Grouping.mean(points, LineObservation::centreHz) + lagHz,
                Grouping.mean(points, LineObservation::count),
                Grouping.mean(points, LineObservation::shiftHz),
                Grouping.mean(points, LineObservation::fluctuationHz),
                Grouping.mean(points, LineObservation::untrustedFluctuationHz),
                Grouping.mean(points, LineObservation::fromLockMeanHz),
                Grouping.mean(points, LineObservation::steadyCount));
    }

    LineReading first() {
        return readings.get(0);
    }

    LinePoint toPoint(CellGrid cells) {
        Assessment.Measured measured = first().measured();
        return new LinePoint(
                cells.add(first().row(), count, readings.size()),
                first().state(),
                (short) first().epoch(),
                (short) readings.size(),
                seconds,
                centreHz - (float) shiftHz,
                (float) shiftHz,
                (float) measured.hertzPerReadout(),
                (float) measured.readoutVarianceHz2(),
                (float) measured.countingVarianceHz2(),
                (float) fluctuationHz,
                (float) untrustedFluctuationHz,
                (float) fromLockMeanHz,
                (float) steadyCount);
    }
}
