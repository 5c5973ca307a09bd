/** The figures that the live page and the reports share. */
@NullMarked
package org.clocktwin.internal.dashboards.figures;

import org.jspecify.annotations.NullMarked;
