package org.clocktwin.internal.dashboards.live;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.clocktwin.internal.dashboards.figures.ProfileTable;
import org.clocktwin.internal.profile.Profile;
import org.jspecify.annotations.Nullable;

/**
 * One clock at this moment, as the top of the page shows it.
 *
 * @param doubts the kinds of the open alarms
 * @param heartbeat null before the first cycle
 */
record ClockStatus(
        String species,
        double transitionHz,
        String sequence,
        String model,
        String profile,
        boolean calibrated,
        List<String> doubts,
        @Nullable Heartbeat heartbeat,
        ShiftVerdict verdict,
        List<Tile> tiles,
        List<AdviceLine> advice,
        @Nullable Offer offer) {

    /**
     * A fitted profile. The page gets its YAML too, so that it adopts this very fit even if a newer one is on offer by
     * then.
     */
    record Offer(String profile, String yaml, JsonNode table) {
        static Offer of(Profile inForce, Profile fitted) {
            return new Offer(
                    fitted.hash(),
                    fitted.toYaml(),
                    ProfileTable.of("", "In force", inForce, "Suggested", fitted)
                            .toJson());
        }
    }
}
