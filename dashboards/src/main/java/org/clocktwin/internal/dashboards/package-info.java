/** The live page, HTML reports and plots. */
@NullMarked
package org.clocktwin.internal.dashboards;

import org.jspecify.annotations.NullMarked;
