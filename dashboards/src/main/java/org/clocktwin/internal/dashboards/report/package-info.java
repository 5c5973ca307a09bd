/** The reports of a replay and of a fit: one HTML file each, for the lab book. */
@NullMarked
package org.clocktwin.internal.dashboards.report;

import org.jspecify.annotations.NullMarked;
