package org.clocktwin.internal.estimation.fit;

import java.time.Instant;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.clocktwin.internal.estimation.tracking.Sighting;

/**
 * One observation of the line: a cycle, or the mean of a block of a servo's values.
 *
 * <p>The loading fluctuates, and the shift with it. That carries real information on the slope, but through the
 * fringe's contrast, or through a servo that damps it; so its size gets a coefficient of its own to marginalise.
 *
 * @param wobbleHz the predicted shift's departure from its neighbours', where it is read through the fringe
 * @param doubtfulWobbleHz the same where it is not to be believed at all
 * @param steadyCount the atom number without that fluctuation
 */
record Point(List<Reading> readings, Instant time, double wobbleHz, double doubtfulWobbleHz, double steadyCount) {

    static Point meanOf(List<Point> points) {
        Instant first = points.get(0).time();
        double seconds = mean(points, point -> Sighting.secondsBetween(first, point.time()));
        return new Point(
                points.stream().map(Point::first).toList(),
                first.plusNanos(Math.round(seconds * 1e9)),
                mean(points, Point::wobbleHz),
                mean(points, Point::doubtfulWobbleHz),
                mean(points, Point::steadyCount));
    }

    Reading first() {
        return readings.get(0);
    }

    double mean(ToDoubleFunction<Reading> value) {
        return mean(readings, value);
    }

    static <T> double mean(List<T> items, ToDoubleFunction<T> value) {
        double sum = 0;
        for (T item : items) {
            sum += value.applyAsDouble(item);
        }
        return sum / items.size();
    }
}
