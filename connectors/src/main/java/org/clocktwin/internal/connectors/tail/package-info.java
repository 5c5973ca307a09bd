/** Follows a text file as it grows, through rotation and truncation. */
@NullMarked
package org.clocktwin.internal.connectors.tail;

import org.jspecify.annotations.NullMarked;
