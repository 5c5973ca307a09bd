/** The plot of a scan, and the page that holds the models against the paper. */
@NullMarked
package org.clocktwin.internal.dashboards.validation;

import org.jspecify.annotations.NullMarked;
