/** Subscribes to the datasets of an ARTIQ master, and finds the cycles in their changes. */
@NullMarked
package org.clocktwin.internal.connectors.artiq;

import org.jspecify.annotations.NullMarked;
