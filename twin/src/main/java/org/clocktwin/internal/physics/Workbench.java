package org.clocktwin.internal.physics;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * What a slow solver may use beside its problem. Neither part changes a result.
 *
 * @param cacheDirectory where to keep work for the next start; null to keep none
 */
public record Workbench(@Nullable Path cacheDirectory, Progress progress) {
    public static final Workbench BARE = new Workbench(null, Progress.SILENT);
}
