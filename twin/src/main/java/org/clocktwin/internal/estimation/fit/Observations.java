package org.clocktwin.internal.estimation.fit;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.estimation.table.ResponseTable;
import org.clocktwin.internal.estimation.table.Solution;
import org.clocktwin.internal.physics.BeyondModelException;
import org.clocktwin.internal.profile.Profile;
import org.jspecify.annotations.Nullable;

/** The screened data of one round of the fit, and their comparison with the model. */
record Observations(List<Stretch> stretches, List<List<Point>> points, List<Single> singles, SetAside setAside) {

    static Observations screen(
            List<Row> rows, Profile profile, ResponseTable table, boolean isFitted, SetAside before) {
        SetAside setAside = before.copy();
        Map<Boolean, List<Row>> standsAlone = rows.stream()
                .collect(Collectors.partitioningBy(row ->
                        row.cycle().kind() == Cycle.Kind.MONITOR || row.cycle().measuredShift() != null));
        List<Stretch> stretches = Points.grouped(
                        requireNonNull(standsAlone.get(false)),
                        row -> Arrays.asList(row.run(), row.cycle().labels().setting()))
                .stream()
                .map(sharingLine -> Stretch.screen(sharingLine, profile, table, setAside))
                .toList();
        Observations observations = new Observations(
                stretches,
                stretches.stream().map(stretch -> Points.of(stretch, profile)).toList(),
                Singles.screen(requireNonNull(standsAlone.get(true)), profile, table, isFitted, setAside),
                setAside);
        setAside.add(
                "servo settling, or left over from a block",
                stretches.stream()
                                .mapToLong(stretch -> stretch.readings().size())
                                .sum()
                        - observations.used().lockCycles());
        return observations;
    }

    /** Null, and counted, where the model cannot be asked about this cycle. */
    static @Nullable Solution solve(Row row, ResponseTable table, SetAside setAside) {
        try {
            Solution solution = table.lookUp(row.query());
            if (row.cycle().kind() == Cycle.Kind.MONITOR || solution.contrast() >= ResponseTable.LEAST_CONTRAST) {
                return solution;
            }
            setAside.add("low contrast");
        } catch (BeyondModelException beyond) {
            setAside.add("beyond the model's range");
        }
        return null;
    }

    /** The same cycles as another model reads them. */
    Observations readAgain(Profile profile, ResponseTable table) {
        List<Stretch> again = stretches.stream()
                .map(stretch -> stretch.readAgain(profile, table))
                .toList();
        return new Observations(
                again,
                again.stream().map(stretch -> Points.of(stretch, profile)).toList(),
                singles,
                setAside);
    }

    FitResult.Used used() {
        long monitors = singles.stream().filter(Single::isMonitor).count();
        return new FitResult.Used(
                points.stream()
                        .flatMap(List::stream)
                        .mapToLong(point -> point.readings().size())
                        .sum(),
                monitors,
                singles.size() - monitors);
    }

    boolean isEmpty() {
        return singles.isEmpty() && points.stream().allMatch(List::isEmpty);
    }

    boolean comparesDensities() {
        return used().measuredShifts() > 0 || stretches.stream().anyMatch(Stretch::comparesDensities);
    }

    List<double[]> residualsHz(ResponseTable table) {
        return points.stream()
                .map(stretch -> stretch.stream()
                        .mapToDouble(
                                point -> columns(point, table)[table.varied().size()])
                        .toArray())
                .toList();
    }

    /** Hands on each observation's slopes and, last, its residual, made independent and of variance 1. */
    void whiten(ResponseTable table, Noise noise, double lockInflation, Consumer<double[]> sink) {
        int width = table.varied().size() + 1;
        double scale = 1 / Math.sqrt(lockInflation);
        for (List<Point> stretch : points) {
            noise.whiten(stretch, width, i -> columns(stretch.get(i), table), (point, innovation) -> {
                double[] whitened = new double[width];
                Arrays.setAll(whitened, column -> scale * innovation.whitened(column));
                sink.accept(whitened);
            });
        }
        singles.forEach(single -> sink.accept(single.whitened(table)));
    }

    /**
     * The line shape stays as it was read. What a parameter does to it enters to first order: it moves the readout at the
     * lock, and through the contrast it scales the wobble, which the servo has not followed.
     */
    private static double[] columns(Point point, ResponseTable table) {
        int last = table.varied().size();
        double[] columns = new double[last + 1];
        double weight = 1.0 / point.readings().size();
        for (Reading reading : point.readings()) {
            Solution solution = table.lookUp(reading.row().query());
            double hertzPerReadout = reading.measured().hertzPerReadout();
            double hertzPerContrast = point.wobbleHz() / reading.contrast();
            for (int i = 0; i < last; i++) {
                columns[i] += weight
                        * (solution.shiftSlopes().perParameter()[i]
                                + hertzPerReadout * solution.readoutSlopes().perParameter()[i]
                                + hertzPerContrast * solution.contrastSlopes().perParameter()[i]);
            }
            columns[last] += weight
                    * (reading.centreHz()
                            - solution.shiftHz()
                            - hertzPerReadout * (solution.readout() - reading.readout())
                            - hertzPerContrast * (solution.contrast() - reading.contrast()));
        }
        return columns;
    }
}
