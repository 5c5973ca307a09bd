package org.clocktwin.internal.connectors.decode.mapping;

import java.util.Objects;
import org.clocktwin.internal.connectors.decode.record.Unit;
import org.clocktwin.internal.profile.Profile;
import org.jspecify.annotations.Nullable;

/**
 * What profiles say about how to read the records for them.
 *
 * @param signalUnit the voltage unit in which they count, if they agree on one
 */
public record ProfileHints(DepthUse depth, @Nullable Unit signalUnit) {
    public static final ProfileHints NONE = new ProfileHints(DepthUse.UNKNOWN, null);

    /** Only where a cycle's lattice depth is surely used can a bad or misspelt one be an error. */
    public enum DepthUse {
        USED,
        UNUSED,
        UNKNOWN
    }

    public static ProfileHints of(Profile profile) {
        Unit unit = Unit.parseBracketed(profile.detector().unit());
        return new ProfileHints(
                profile.hasDepth() ? DepthUse.USED : DepthUse.UNUSED, unit != null && unit.isVoltage() ? unit : null);
    }

    /** What both say. */
    ProfileHints agreedWith(ProfileHints other) {
        return new ProfileHints(
                depth == other.depth ? depth : DepthUse.UNKNOWN,
                Objects.equals(signalUnit, other.signalUnit) ? signalUnit : null);
    }

    public boolean usesDepth() {
        return depth == DepthUse.USED;
    }
}
