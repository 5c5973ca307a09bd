/** Cycles over TCP: one JSON object a line, and one line back for each. */
@NullMarked
package org.clocktwin.internal.connectors.tcp;

import org.jspecify.annotations.NullMarked;
