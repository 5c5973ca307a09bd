/** One lock's corrections in the formats that laboratories exchange. */
@NullMarked
package org.clocktwin.internal.connectors.export;

import org.jspecify.annotations.NullMarked;
