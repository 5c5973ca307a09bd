package org.clocktwin.internal.estimation.fit.observations;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.clocktwin.internal.estimation.fit.cycles.ConditionGroup;
import org.clocktwin.internal.estimation.fit.cycles.FitCycle;
import org.clocktwin.internal.estimation.table.Query;
import org.jspecify.annotations.Nullable;

/**
 * Cycles of one lock whose queries to the model are nearly the same. Each cycle is compared with the model once,
 * exactly, when it is screened. How that comparison changes with the parameters is then computed once for the whole
 * cell, so a step of the fit costs a few hundred look-ups however long the run is.
 */
public final class Cell {
    private final int index;
    private final FitCycle first;
    private double countSum;
    private double excitationSum;
    private long cycles;

    Cell(int index, FitCycle first) {
        this.index = index;
        this.first = first;
    }

    void add(double count, @Nullable Double meanExcitation, int more) {
        countSum += more * count;
        excitationSum += meanExcitation == null ? 0 : more * meanExcitation;
        cycles += more;
    }

    /** Its place among the cells of one round. */
    public int index() {
        return index;
    }

    public ConditionGroup group() {
        return first.group();
    }

    public String lock() {
        return first.lock();
    }

    public long cycles() {
        return cycles;
    }

    /** The mean, as logged. */
    public double count() {
        return countSum / cycles;
    }

    /** At the mean count and excitation, under the conditions of the first cycle. */
    public Query query() {
        Query query = first.queryAt(count());
        return query.meanExcitation() == null
                ? query
                : new Query(query.atoms(), query.conditions(), excitationSum / cycles, query.kind());
    }

    public static long cyclesOf(List<Cell> cells) {
        return cells.stream().mapToLong(Cell::cycles).sum();
    }

    /** Weighted by cycles, and taken about the first value, so that the mean of equal values is exactly that value. */
    public static double mean(List<Cell> cells, ToDoubleFunction<Cell> value) {
        double first = value.applyAsDouble(cells.get(0));
        return first
                + cells.stream()
                                .mapToDouble(cell -> cell.cycles() * (value.applyAsDouble(cell) - first))
                                .sum()
                        / cyclesOf(cells);
    }
}
