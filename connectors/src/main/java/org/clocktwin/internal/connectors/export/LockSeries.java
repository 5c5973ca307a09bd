package org.clocktwin.internal.connectors.export;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.StreamSupport;
import org.clocktwin.internal.cycle.result.Provenance;

/**
 * One lock's corrections, ready to be written, with what a reader must know about them.
 *
 * @param doubts sentences on the periods that are in doubt, and why
 * @param extrapolation a sentence on the corrections that lie outside the fitted conditions
 * @param interval that each row is the mean over; empty for a row for each round
 */
public record LockSeries(
        String clock,
        String lock,
        List<Provenance> provenances,
        boolean isSimulated,
        List<String> doubts,
        Optional<String> extrapolation,
        Optional<Duration> interval,
        Iterable<ExportRow> points) {
    private static final BigDecimal MJD_OF_1970 = BigDecimal.valueOf(40_587);
    private static final BigDecimal DAY_NANOS =
            BigDecimal.valueOf(Duration.ofDays(1).toNanos());
    private static final int MJD_DECIMALS = 10;

    public boolean isCalibrated() {
        return provenances.stream().allMatch(Provenance::calibrated);
    }

    public long rows() {
        return StreamSupport.stream(points.spliterator(), false).count();
    }

    public long validRows() {
        return StreamSupport.stream(points.spliterator(), false)
                .filter(ExportRow::isGood)
                .count();
    }

    /** Rows that have a value, and are not valid because an alarm concerns them. */
    public long doubtedRows() {
        return StreamSupport.stream(points.spliterator(), false)
                .filter(point -> point.mean() != null && !point.isGood())
                .count();
    }

    double transitionHz() {
        return provenances.get(0).species().transitionHz();
    }

    /** Writes the comment lines that every format starts with. They hold no comma, so a spreadsheet shows each whole. */
    void writeHeader(Writer out, String... ofTheFormat) throws IOException {
        List<String> lines = new ArrayList<>(List.of(
                "Density correction of clock " + plain(clock) + " in lock " + plain(lock) + " (written by clocktwin)",
                "This is the density correction only and not a total: it is to be added to the measured frequency."));
        if (isSimulated) {
            lines.add("SIMULATED: these cycles come from a virtual clock.");
        }
        if (!isCalibrated()) {
            lines.add("NOT CALIBRATED: computed with a profile that has not been fitted to this clock.");
        }
        if (!doubts.isEmpty()) {
            lines.add("IN DOUBT: " + doubtedRows() + " rows keep their value but are flagged 0.");
            doubts.forEach(sentence -> lines.add(withoutCommas(sentence)));
        }
        extrapolation().ifPresent(sentence -> lines.add("EXTRAPOLATED: " + withoutCommas(sentence)));
        provenances.forEach(used ->
                lines.add(plain(used.species().label() + " profile " + used.profileHash() + " model " + used.model()
                        + " engine " + used.engine() + (used.calibrated() ? " calibrated" : " not calibrated"))));
        lines.add(
                interval.isEmpty()
                        ? "Each row is the mean of one complete round of sides and states at its mean time."
                        : "Each row is the mean of the complete rounds in " + seconds(interval.get()) + " s.");
        lines.add("Gaps and failed cycles and lost locks are flagged 0 and have no value. Times are UTC.");
        lines.addAll(List.of(ofTheFormat));
        for (String line : lines) {
            out.write("# " + line + "\n");
        }
    }

    static String mjd(Instant time) {
        BigDecimal nanos =
                BigDecimal.valueOf(Duration.between(Instant.EPOCH, time).toNanos());
        return nanos.divide(DAY_NANOS, MJD_DECIMALS, RoundingMode.HALF_EVEN)
                .add(MJD_OF_1970)
                .toPlainString();
    }

    static String number(double value) {
        return Double.isNaN(value) ? "nan" : NumberOutput.toString(value, true);
    }

    static String seconds(Duration duration) {
        return BigDecimal.valueOf(duration.toNanos(), 9).stripTrailingZeros().toPlainString();
    }

    private static String withoutCommas(String sentence) {
        return plain(sentence.replaceAll("[,;] ", " - "));
    }

    /** Without anything that could end the comment, or start a new cell with a formula. */
    private static String plain(String label) {
        return label.replaceAll("[,;\"|\\p{Cc}\\p{Zl}\\p{Zp}]", "_");
    }
}
