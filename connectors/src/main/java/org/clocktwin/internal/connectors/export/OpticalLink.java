package org.clocktwin.internal.connectors.export;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.regex.Pattern;
import org.clocktwin.internal.connectors.decode.record.Cells;
import org.clocktwin.internal.connectors.output.OutputFile;
import org.clocktwin.internal.text.InputException;
import org.jspecify.annotations.Nullable;

/**
 * The European format for comparing clocks over optical links. A correction is the comparison of the corrected clock B
 * with the uncorrected clock A, at a nominal ratio of 1 and in fractional units.
 */
public final class OpticalLink {
    private static final Pattern NAME = Pattern.compile("\\p{Alnum}+_\\w+-\\p{Alnum}+_\\w+");

    private OpticalLink() {}

    /** Throws an {@link InputException} unless readers of the format can split this name. */
    public static void checkName(String name) {
        if (!NAME.matcher(name).matches()) {
            throw new InputException(
                    "--name must be like INST_Sr1corrected-INST_Sr1, of letters, digits and underscores, not "
                            + Cells.quote(name));
        }
    }

    /**
     * Writes the link's folder inside the given one, unless that already has the link's name.
     *
     * @param givenName null for one made of the clock's and the lock's
     * @return the link's folder
     */
    public static Path write(LockSeries series, Path parent, @Nullable String givenName, List<Path> inputs) {
        String parentName = String.valueOf(parent.getFileName());
        String oscillator = "LAB_" + (series.clock() + "_" + series.lock()).replaceAll("\\W", "");
        String name = givenName != null
                ? givenName
                : NAME.matcher(parentName).matches() ? parentName : oscillator + "_corrected-" + oscillator;
        Path folder = name.equals(parentName) ? parent : parent.resolve(name);
        try {
            Files.createDirectories(folder);
        } catch (IOException failure) {
            throw new InputException(folder + ": cannot be made a folder: " + failure.getMessage(), failure);
        }
        LocalDate firstDay =
                LocalDate.ofInstant(series.points().iterator().next().time(), ZoneOffset.UTC);
        try (OutputFile data = OutputFile.create(folder.resolve(firstDay + "_" + name + ".dat"), inputs);
                OutputFile constants = OutputFile.create(folder.resolve(name + ".yml"), inputs)) {
            try {
                writeData(series, data.writer());
            } catch (IOException failure) {
                throw data.failed(failure);
            }
            constants.write(constants(series, name));
            data.commit();
            constants.commit();
        }
        return folder;
    }

    /** An interval is tagged with its start, which survives the readers' rounding to whole seconds. */
    private static void writeData(LockSeries series, Writer out) throws IOException {
        series.writeHeader(
                out,
                "Value and systematic uncertainty are fractional. Flag 1 marks an uncalibrated profile or a simulation.",
                "mjd\tcorrection\tflag\tuncertainty");
        Duration toStart = series.interval().orElse(Duration.ZERO).dividedBy(2);
        for (ExportRow point : series.points()) {
            ExportRow.Mean mean = point.mean();
            String values = mean == null
                    ? "nan\t0\tnan"
                    : LockSeries.number(mean.correctionHz() / series.transitionHz())
                            + "\t" + (!point.isGood() ? 0 : mean.calibrated() && !series.isSimulated() ? 2 : 1) + "\t"
                            + LockSeries.number(mean.sigmaHz() / series.transitionHz());
            out.write(LockSeries.mjd(point.time().minus(toStart)) + "\t" + values + "\n");
        }
    }

    private static String constants(LockSeries series, String name) {
        String hertz = new BigDecimal(LockSeries.number(series.transitionHz()))
                .setScale(1, RoundingMode.HALF_EVEN)
                .toPlainString();
        String averaging = series.interval()
                .map(interval -> "  interval: " + LockSeries.seconds(interval) + "\n  lag: 0.0\n  weighting: pi\n")
                .orElse("");
        return """
                # The density correction only, to be added to the measured frequency. A is the uncorrected clock.
                - name: %1$s
                  numrhoBA: '1'
                  denrhoBA: '1'
                  sB: %2$s
                  nu0A: '%2$s'
                """.formatted(name, hertz) + averaging;
    }
}
