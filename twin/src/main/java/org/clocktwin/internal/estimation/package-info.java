/** From a cycle to its result: the correction and its budget, the tracker, and the checks on both. */
@NullMarked
package org.clocktwin.internal.estimation;

import org.jspecify.annotations.NullMarked;
