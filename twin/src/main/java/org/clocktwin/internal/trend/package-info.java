/** Results cut down to what plots need, and the port by which a journal gives long stretches of them quickly. */
@NullMarked
package org.clocktwin.internal.trend;

import org.jspecify.annotations.NullMarked;
