/** One package for each protocol or file format. */
@NullMarked
package org.clocktwin.internal.connectors;

import org.jspecify.annotations.NullMarked;
