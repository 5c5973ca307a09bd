/** Follows the interaction-free line from cycle to cycle, and watches for data that have left the profile. */
@NullMarked
package org.clocktwin.internal.estimation.tracking;

import org.jspecify.annotations.NullMarked;
