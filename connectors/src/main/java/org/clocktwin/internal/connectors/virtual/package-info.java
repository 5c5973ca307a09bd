/** The virtual clock as a live source. */
@NullMarked
package org.clocktwin.internal.connectors.virtual;

import org.jspecify.annotations.NullMarked;
