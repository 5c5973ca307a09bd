/** The virtual clock: simulated cycles whose true shifts are known. */
@NullMarked
package org.clocktwin.internal.simulation;

import org.jspecify.annotations.NullMarked;
