package org.clocktwin.internal.estimation;

import static java.util.Objects.requireNonNull;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.clocktwin.internal.estimation.tracking.Bytes;
import org.clocktwin.internal.profile.Profile;
import org.jspecify.annotations.Nullable;

/**
 * Gathers cycles into windows and runs every {@link SetupCheck} on each, raising a finding once an episode. Immutable.
 *
 * @param newest the open window, as a list that shares its tail with earlier states
 * @param quietWindowsNeeded for each check that has been raised, the clean windows still to pass before it may be again
 */
record Checks(@Nullable Link newest, Map<SetupCheck, Integer> quietWindowsNeeded) {
    static final Checks NONE = new Checks(null, Map.of());

    private static final int WINDOW_CYCLES = 64;
    private static final int WINDOWS_BETWEEN_EPISODES = 32;

    record Link(Glimpse glimpse, @Nullable Link older, int length) {}

    Checks after(Glimpse glimpse, Profile profile, Consumer<SetupCheck.Finding> raise) {
        Checks grown = new Checks(prepend(glimpse, newest), quietWindowsNeeded);
        if (requireNonNull(grown.newest).length() < WINDOW_CYCLES) {
            return grown;
        }
        List<Glimpse> window = grown.window();
        Map<SetupCheck, Integer> needed = new EnumMap<>(SetupCheck.class);
        for (SetupCheck check : SetupCheck.values()) {
            int left = quietWindowsNeeded.getOrDefault(check, 0);
            SetupCheck.Finding finding = check.examine(window, profile);
            if (finding != null && left == 0) {
                raise.accept(finding);
            }
            if (finding != null || left > 1) {
                needed.put(check, finding == null ? left - 1 : WINDOWS_BETWEEN_EPISODES);
            }
        }
        return new Checks(null, needed);
    }

    /** Oldest first. */
    List<Glimpse> window() {
        List<Glimpse> window = new ArrayList<>(WINDOW_CYCLES);
        for (Link link = newest; link != null; link = link.older()) {
            window.add(link.glimpse());
        }
        Collections.reverse(window);
        return window;
    }

    void writeTo(DataOutput out) throws IOException {
        List<Glimpse> window = window();
        out.writeInt(window.size());
        for (Glimpse glimpse : window) {
            glimpse.writeTo(out);
        }
        out.writeInt(quietWindowsNeeded.size());
        for (Map.Entry<SetupCheck, Integer> raised : quietWindowsNeeded.entrySet()) {
            out.writeUTF(raised.getKey().name());
            out.writeInt(raised.getValue());
        }
    }

    static Checks readFrom(DataInput in) throws IOException {
        Link newest = null;
        for (int left = Bytes.readCount(in); left > 0; left--) {
            newest = prepend(Glimpse.readFrom(in), newest);
        }
        Map<SetupCheck, Integer> needed = new EnumMap<>(SetupCheck.class);
        for (int left = Bytes.readCount(in); left > 0; left--) {
            needed.put(SetupCheck.valueOf(in.readUTF()), in.readInt());
        }
        return new Checks(newest, needed);
    }

    private static Link prepend(Glimpse glimpse, @Nullable Link older) {
        return new Link(glimpse, older, older == null ? 1 : older.length() + 1);
    }
}
