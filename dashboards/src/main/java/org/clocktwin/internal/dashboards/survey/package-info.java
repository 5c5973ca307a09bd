/** What a stretch of one clock's results holds: its locks, their rounds and their densities. */
@NullMarked
package org.clocktwin.internal.dashboards.survey;

import org.jspecify.annotations.NullMarked;
