/** The Allan deviation of a lock, or of the difference between two, over complete rounds. */
@NullMarked
package org.clocktwin.internal.dashboards.stability;

import org.jspecify.annotations.NullMarked;
