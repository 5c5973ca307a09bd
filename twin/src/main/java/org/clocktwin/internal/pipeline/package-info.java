/** The way from a stream of cycles to a stream of results, and the ports that connectors plug into. */
@NullMarked
package org.clocktwin.internal.pipeline;

import org.jspecify.annotations.NullMarked;
