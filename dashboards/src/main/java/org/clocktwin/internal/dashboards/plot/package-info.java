/** Plots as SVG, for files and printed pages. */
@NullMarked
package org.clocktwin.internal.dashboards.plot;

import org.jspecify.annotations.NullMarked;
