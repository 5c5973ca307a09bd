package org.clocktwin.internal.estimation;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.clocktwin.internal.cycle.Timing;
import org.clocktwin.internal.estimation.checks.InterleavingDetector;
import org.clocktwin.internal.estimation.checks.OpenAlarm;
import org.clocktwin.internal.estimation.tracking.RefitAlarm;
import org.clocktwin.internal.estimation.tracking.Tracker;
import org.clocktwin.internal.estimation.tracking.TrackerTuning;
import org.jspecify.annotations.Nullable;

/**
 * What is remembered of the locks that share one line: those of one setting at one lattice depth. The tracker and the
 * alarm are copied before any change.
 *
 * @param setting an empty text for cycles that name none
 * @param depthEr the running mean of the cycles' depths; 0 where the profile has no depth
 */
record SettingState(
        String setting,
        double depthEr,
        Tracker tracker,
        RefitAlarm alarm,
        InterleavingDetector densities,
        @Nullable OpenAlarm refit) {

    static SettingState start(String setting, double depthEr, TrackerTuning tuning, Timing timing) {
        return new SettingState(
                setting,
                depthEr,
                new Tracker(tuning, timing.trackingTime()),
                new RefitAlarm(tuning, timing),
                InterleavingDetector.EMPTY,
                null);
    }

    SettingState under(TrackerTuning tuning, Timing timing) {
        return new SettingState(
                setting, depthEr, tracker.under(tuning), new RefitAlarm(tuning, timing), densities, null);
    }

    SettingState withDepth(double otherEr) {
        return new SettingState(setting, otherEr, tracker, alarm, densities, refit);
    }

    SettingState with(Tracker other) {
        return new SettingState(setting, depthEr, other, alarm, densities, refit);
    }

    SettingState with(InterleavingDetector other) {
        return new SettingState(setting, depthEr, tracker, alarm, other, refit);
    }

    void writeTo(DataOutput out) throws IOException {
        out.writeUTF(setting);
        out.writeDouble(depthEr);
        tracker.writeTo(out);
        alarm.writeTo(out);
        densities.writeTo(out);
        OpenAlarm.write(out, refit);
    }

    static SettingState readFrom(DataInput in, int version) throws IOException {
        return new SettingState(
                in.readUTF(),
                version == 1 ? 0 : in.readDouble(),
                Tracker.readFrom(in),
                RefitAlarm.readFrom(in, version),
                InterleavingDetector.readFrom(in),
                version == 1 ? null : OpenAlarm.read(in));
    }
}
