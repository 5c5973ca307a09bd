package org.clocktwin.internal.physics;

/**
 * Where a lock has settled.
 *
 * @param counts at the lock points, for each loaded atom
 */
record Locked(double shiftHz, double samplingErrorHz, Counts counts, LineShape line) {

    Prediction predict(Problem problem, Occupancy occupancy, Course course, double contrast) {
        Detection detection = problem.detection();
        double detected = (counts.excited() + counts.ground()) * detection.countedShare(counts.excitation());
        if (!Double.isFinite(shiftHz + contrast + course.meanExcitation() + counts.excitation())) {
            throw new BeyondModelException("No atoms outlast this sequence: check its times and the loss rates.");
        }
        return new Prediction(
                occupancy.atoms(),
                occupancy.atoms() * detected,
                occupancy.atoms() * course.meanAtoms(),
                shiftHz,
                samplingErrorHz,
                contrast,
                course.meanExcitation(),
                course.finalExcitation(),
                detection.readoutOf(counts.excitation()),
                line);
    }
}
