package org.clocktwin.internal.cli.session;

import com.github.benmanes.caffeine.cache.Cache;
import org.clocktwin.internal.cli.options.ProfileOptions;
import org.clocktwin.internal.compute.Caches;
import org.clocktwin.internal.compute.Progress;
import org.clocktwin.internal.estimation.Twin;
import org.clocktwin.internal.profile.Profile;

/** The twins of the profiles in use, so that a second curve finds its tables built. */
final class TwinCache {
    private static final int MAX_TWINS = 8;

    private final Cache<String, Twin> byYaml = Caches.ofEntries(MAX_TWINS);

    Twin of(Profile profile) {
        return byYaml.get(profile.toYaml(), yaml -> Twin.of(profile, ProfileOptions.context(Progress.SILENT)));
    }
}
