/**
 * The twin as a library: start from {@link org.clocktwin.ClockTwin}. Only this package is public API; everything under
 * {@code org.clocktwin.internal} may change in any release.
 */
@NullMarked
package org.clocktwin;

import org.jspecify.annotations.NullMarked;
