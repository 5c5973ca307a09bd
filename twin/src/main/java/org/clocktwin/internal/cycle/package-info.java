/** The records that cross every boundary: a cycle, its result, and advice. */
@NullMarked
package org.clocktwin.internal.cycle;

import org.jspecify.annotations.NullMarked;
