/** The live page: its files, and the data that it asks for. */
@NullMarked
package org.clocktwin.internal.dashboards.live;

import org.jspecify.annotations.NullMarked;
