/** The model's response, tabulated so that it keeps step with the clock, and inverted for what a laboratory measures. */
@NullMarked
package org.clocktwin.internal.estimation.table;

import org.jspecify.annotations.NullMarked;
