/** HTML pages that stand alone in one file and print well. */
@NullMarked
package org.clocktwin.internal.dashboards.html;

import org.jspecify.annotations.NullMarked;
