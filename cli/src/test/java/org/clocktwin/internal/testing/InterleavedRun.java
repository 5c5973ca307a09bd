package org.clocktwin.internal.testing;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.clocktwin.internal.text.TextInput;

/** The simulated run of 9600 cycles among the test resources. */
public final class InterleavedRun {
    public static final Path CSV = Tools.ROOT.resolve("cli/src/test/resources/runs/interleaved.csv");

    private static final long LENGTH_SECONDS = 12_480;
    private static final Pattern WHOLE_SECONDS = Pattern.compile("(?<=\"time\": )\\d+");

    private InterleavedRun() {}

    /** So many cycles, for which the run is repeated as often as need be, each time later. */
    public static List<String> longer(int count) {
        List<String> once = jsonLines();
        return IntStream.range(0, count)
                .mapToObj(index -> later(once.get(index % once.size()), index / once.size() * LENGTH_SECONDS))
                .toList();
    }

    public static String later(String line, long seconds) {
        return WHOLE_SECONDS.matcher(line).replaceFirst(time -> String.valueOf(Long.parseLong(time.group()) + seconds));
    }

    /** Each cycle as a line of JSON, with the digits of the file. */
    public static List<String> jsonLines() {
        return TextInput.readString(CSV)
                .lines()
                .skip(1)
                .map(row ->
                        ("{\"time\": %s, \"lock\": \"%s\", \"state\": \"%s\", \"side\": \"%s\", \"pulse_area_pi\": %s,"
                                        + " \"probe_hz\": %s, \"atom_number\": %s, \"excitation_fraction\": %s}")
                                .formatted((Object[]) row.split(",", -1)))
                .toList();
    }
}
