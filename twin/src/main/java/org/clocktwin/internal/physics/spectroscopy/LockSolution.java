package org.clocktwin.internal.physics.spectroscopy;

import org.clocktwin.internal.physics.dynamics.SpinTimeSeries;
import org.clocktwin.internal.physics.lattice.Occupancy;
import org.clocktwin.internal.physics.problem.BeyondModelException;
import org.clocktwin.internal.physics.problem.Detection;
import org.clocktwin.internal.physics.problem.Problem;
import org.clocktwin.internal.physics.problem.StatePopulations;

/**
 * Where a lock has settled.
 *
 * @param counts at the lock points, for each loaded atom
 */
record LockSolution(double shiftHz, double samplingErrorHz, StatePopulations counts, LineShape line) {

    Prediction predict(Problem problem, Occupancy occupancy, SpinTimeSeries timeSeries, double contrast) {
        Detection detection = problem.detection();
        double detected = (counts.excited() + counts.ground()) * detection.countedFraction(counts.excitation());
        if (!Double.isFinite(shiftHz + contrast + timeSeries.meanExcitation() + counts.excitation())) {
            throw new BeyondModelException("No atoms outlast this sequence: check its times and the loss rates.");
        }
        return new Prediction(
                occupancy.atoms(),
                occupancy.atoms() * detected,
                occupancy.atoms() * timeSeries.meanAtoms(),
                shiftHz,
                samplingErrorHz,
                contrast,
                timeSeries.meanExcitation(),
                timeSeries.finalExcitation(),
                detection.readoutOf(counts.excitation()),
                line);
    }
}
