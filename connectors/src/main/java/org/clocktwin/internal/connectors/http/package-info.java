/** The HTTP API, and the door through which the live page is served. */
@NullMarked
package org.clocktwin.internal.connectors.http;

import org.jspecify.annotations.NullMarked;
